/** `circlesieve sum`: adds up the primes of an interval, their powers, their reciprocals or their logarithms. */

import { COUNTING_VARIANTS, RESUMABLE_OPTIONS, TUPLE_OPTIONS } from "../input/options.ts";
import { sumTally } from "../input/tallies.ts";
import type { Command } from "./common/context.ts";
import { printTally } from "./common/tallies.ts";

export const SUM_COMMAND: Command = {
  operands: "[START] STOP",
  summary: "sum the primes in an interval",
  details: "The sum is exact. Both ends are included. With a pattern, every member of each tuple counts.",
  options: [...TUPLE_OPTIONS, "power", "of", "step", "verify", ...RESUMABLE_OPTIONS],
  variants: { ...COUNTING_VARIANTS, power: { help: "sum the K-th powers, K up to 4 (default: 1)" } },
  examples: ["2e6", "1e13", "1e9 --tuplet 2 --of reciprocal", "1e9 --of log --step 1e8"],
  run: (context) => printTally(context, sumTally(context.inputs)),
};
