/**
 * Runs a job over an interval that passes 2^128. Its output is just what the sieve of short numbers gives, so
 * checkpoints, shards and printers treat both alike.
 */

import { min, mod } from "../../../foundation/arithmetic/integers.ts";
import type { SieveContext } from "../../intervals/schedule.ts";
import type { Interval, IntervalJob } from "../../jobs/job.ts";
import { sievedSelections } from "../../jobs/tuples.ts";
import type { QueryPlan } from "../../../foundation/run/query_plan.ts";
import type { Assignment, WorkEvent } from "../../../foundation/run/work.ts";
import type { LongStretch } from "./schedule.ts";
import { assignStretch, explainSolutions } from "./solutions.ts";
import type { LongPart, LongSetup } from "./work.ts";

function stretchOf<Spec>({ job, spec, interval: { start, stop } }: IntervalJob<Spec>): LongStretch {
  const tuples = job.long!.tuples(spec, stop);
  const first = start + mod(tuples.residue - start, tuples.modulus);
  const candidates = first > stop ? 0n : (stop - first) / tuples.modulus + 1n;
  return { selections: sievedSelections(tuples), first, candidates, descending: false };
}

/** The assignment whose items are like the events of `runJob` for short numbers. */
export function assignLongJob<Spec>(
  asked: IntervalJob<Spec>,
  context: SieveContext,
): Assignment<LongSetup, LongPart, WorkEvent<Interval>> | undefined {
  const { job, spec, interval } = asked;
  const stretch = stretchOf(asked);
  let { start } = interval;
  return assignStretch(stretch, context, ({ tuples, decided }): WorkEvent<Interval>[] => {
    const unit = { start, stop: min(interval.stop, stretch.first + stretch.selections[0].modulus * decided - 1n) };
    start = unit.stop + 1n;
    const found = tuples.length > 0 ? [{ unit, piece: job.long!.write(spec, tuples, unit.start) }] : [];
    // A piece that decides nothing new is no gain for a checkpoint.
    return unit.stop < unit.start ? found : [...found, { unit }];
  });
}

export function explainLongJob<Spec>(asked: IntervalJob<Spec>, context: SieveContext): QueryPlan {
  return explainSolutions(stretchOf(asked), context);
}
