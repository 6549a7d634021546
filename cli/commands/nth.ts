/** `circlesieve nth`: finds the N-th prime. */

import { MAX_NUMBER, MAX_U128 } from "../../core/arithmetic/integers.ts";
import { SIEVING_OPTIONS } from "../input/options.ts";
import type { Command, CommandContext } from "./common/context.ts";
import { printNthPrime } from "./common/prime_search.ts";

function run(context: CommandContext): Promise<number | void> {
  const { inputs } = context;
  inputs.refuseBoth("after", "before");
  const n = inputs.operand("N", 1n, MAX_U128);
  const before = inputs.number("before", 0n, MAX_NUMBER);
  return before === undefined
    ? printNthPrime(context, n, inputs.number("after", 0n, MAX_NUMBER) ?? 0n, 1n)
    : printNthPrime(context, n, before, -1n);
}

export const NTH_COMMAND: Command = {
  operands: "N",
  summary: "find the N-th prime",
  details: "N starts at 1. With --after or --before, X itself is not counted.",
  options: ["after", "before", "mod", "residue", "prove", "verify", ...SIEVING_OPTIONS],
  examples: ["1e6", "1000 --after 1e18", "5 --before 100"],
  run,
};
