/** Reads what `count`, `sum` and `mertens` are asked to add up. */

import { MAX_SUMMED_POWER, type Measure } from "../../core/engines/jobs/tally/measure.ts";
import { MAX_CLASSES, primesUpTo } from "../../core/engines/jobs/tuples.ts";
import { InputError } from "../../core/errors.ts";
import { MAX_NUMBER } from "../../core/foundation/arithmetic/integers.ts";
import { quote } from "../../core/surface/api/numbers.ts";
import type { Queries } from "../../core/surface/queries/query.ts";
import type { Inputs } from "./inputs.ts";

type TallyQuery = Queries["tally"];

function tallyOf(inputs: Inputs, tuples: Omit<Queries["count"], "command">, measure: Measure): TallyQuery {
  return { command: "tally", ...tuples, ...measure, step: inputs.number("step", 1n, MAX_NUMBER) ?? null };
}

export function countTally(inputs: Inputs): TallyQuery {
  const classes = inputs.isByClass ? Number(inputs.number("mod", 1, MAX_CLASSES)) : 1;
  const tuples = inputs.tuplesIn(inputs.interval(), inputs.isByClass ? {} : undefined);
  return tallyOf(inputs, tuples, { of: "count", classes });
}

function summedMeasure(inputs: Inputs): Measure {
  inputs.refuseBoth("of", "power");
  const of = inputs.text("of")?.trim();
  if (of === undefined) {
    return { of: "power", classes: 1, power: Number(inputs.number("power", 0, MAX_SUMMED_POWER) ?? 1) };
  }
  if (of === "reciprocal" || of === "log") return { of, classes: 1 };
  throw new InputError(`--of ${quote(of)} is unknown: give reciprocal or log, or --power for a power`);
}

export function sumTally(inputs: Inputs): TallyQuery {
  return tallyOf(inputs, inputs.tuplesInInterval(), summedMeasure(inputs));
}

export function mertensTally(inputs: Inputs, x: bigint): TallyQuery {
  return tallyOf(inputs, { start: 0n, ...primesUpTo(x) }, { of: "moebius", classes: 1 });
}
