/** `circlesieve nth`: finds the N-th prime. */

import { COUNTING_VARIANTS, SEARCH_OPTIONS } from "../input/options.ts";
import type { Command, CommandContext } from "./common/context.ts";
import { printNthPrime } from "./common/prime_search.ts";

async function run(context: CommandContext): Promise<number | void> {
  if (context.inputs.has("estimate")) {
    return await (await import("./common/estimates.ts")).printEstimate(context, "nth");
  }
  const { n, from, direction } = context.inputs.nthSearch();
  return await printNthPrime(context, n, from, direction);
}

export const NTH_COMMAND: Command = {
  operands: "N",
  summary: "find the N-th prime",
  details: "N starts at 1. With --after or --before, X itself is not counted.",
  options: ["hex", "after", "before", "estimate", "verify", ...SEARCH_OPTIONS],
  variants: COUNTING_VARIANTS,
  examples: ["1e6", "1000 --after 1e18", "5 --before 100"],
  run,
};
