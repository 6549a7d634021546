/** `circlesieve nth`: finds the N-th prime. */

import { COUNTING_VARIANTS, SIEVING_OPTIONS } from "../input/options.ts";
import type { Command, CommandContext } from "./common/context.ts";
import { printNthPrime } from "./common/prime_search.ts";

function run(context: CommandContext): Promise<number | void> {
  const { n, from, direction } = context.inputs.nthSearch();
  return printNthPrime(context, n, from, direction);
}

export const NTH_COMMAND: Command = {
  operands: "N",
  summary: "find the N-th prime",
  details: "N starts at 1. With --after or --before, X itself is not counted.",
  options: ["hex", "after", "before", "mod", "residue", "prove", "verify", ...SIEVING_OPTIONS],
  variants: COUNTING_VARIANTS,
  examples: ["1e6", "1000 --after 1e18", "5 --before 100"],
  run,
};
