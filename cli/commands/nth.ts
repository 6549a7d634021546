/** `circlesieve nth`: finds the N-th prime. */

import { COUNTING_VARIANTS } from "../input/options.ts";
import { questionOptions, readQuestion } from "../input/questions.ts";
import type { Command, CommandContext } from "./common/context.ts";
import { printNth, SEARCH_OPTIONS } from "./common/nth_primes.ts";

async function run(context: CommandContext): Promise<number | void> {
  if (context.inputs.has("estimate")) {
    return await (await import("./common/estimates.ts")).printEstimate(context, "nth");
  }
  return await printNth(context, readQuestion(context.inputs, "nth"));
}

export const NTH_COMMAND: Command = {
  operands: "N",
  summary: "find the N-th prime",
  details: "N starts at 1. With --after or --before, X itself is not counted.",
  options: [...questionOptions("nth"), "estimate", ...SEARCH_OPTIONS],
  variants: COUNTING_VARIANTS,
  examples: ["1e6", "1000 --after 1e18", "5 --before 100"],
  run,
};
