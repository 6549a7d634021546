/** `circlesieve sum`: adds up the primes of an interval, their powers, their reciprocals or their logarithms. */

import { quote } from "../../core/api/numbers.ts";
import { InputError } from "../../core/errors.ts";
import { MAX_SUMMED_POWER, type Measure } from "../../core/jobs/tally/measure.ts";
import type { Inputs } from "../input/inputs.ts";
import { COUNTING_VARIANTS, RESUMABLE_OPTIONS, TUPLE_OPTIONS } from "../input/options.ts";
import type { Command } from "./common/context.ts";
import { printTally } from "./common/tallies.ts";

function measureOf(inputs: Inputs): Measure {
  inputs.refuseBoth("of", "power");
  const of = inputs.text("of")?.trim();
  if (of === undefined) {
    return { of: "power", classes: 1, power: Number(inputs.number("power", 0, MAX_SUMMED_POWER) ?? 1) };
  }
  if (of === "reciprocal" || of === "log") return { of, classes: 1 };
  throw new InputError(`--of ${quote(of)} is unknown: give reciprocal or log, or --power for a power`);
}

export const SUM_COMMAND: Command = {
  operands: "[START] STOP",
  summary: "sum the primes in an interval",
  details: "The sum is exact. Both ends are included. With a pattern, every member of each tuple counts.",
  options: [...TUPLE_OPTIONS, "power", "of", "step", "verify", ...RESUMABLE_OPTIONS],
  variants: { ...COUNTING_VARIANTS, power: { help: "sum the K-th powers, K up to 4 (default: 1)" } },
  examples: ["2e6", "1e13", "1e9 --tuplet 2 --of reciprocal", "1e9 --of log --step 1e8"],
  run(context) {
    const interval = context.inputs.interval();
    return printTally(context, { ...interval, ...context.inputs.tuples(interval.stop) }, measureOf(context.inputs));
  },
};
