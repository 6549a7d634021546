/**
 * Runs the jobs that count, list and find gaps over an interval that passes 2^128. Their output is just what the sieve
 * of short numbers gives, so checkpoints, shards and printers treat both alike.
 */

import { min, mod } from "../arithmetic/integers.ts";
import type { SieveContext } from "../intervals/schedule.ts";
import type { GapSpec } from "../jobs/gaps.ts";
import type { Interval, Job } from "../jobs/job.ts";
import type { ListSpec } from "../jobs/list.ts";
import { punctuation, writeTuples } from "../jobs/printer.ts";
import { primesUpTo, sievedSelections, type TupleSpec } from "../jobs/tuples.ts";
import type { QueryPlan } from "../run/query_plan.ts";
import { type Assignment, pieceOf, type WorkEvent } from "../run/work.ts";
import type { LongStretch } from "./schedule.ts";
import { assignStretch, explainSolutions } from "./solutions.ts";
import type { LongPart, LongSetup } from "./work.ts";

/** For each job: what it looks for, and its output for the tuples that start in a stretch from `start` on. */
interface LongJob<Spec> {
  tuples(spec: Spec, stop: bigint): TupleSpec;
  write(spec: Spec, tuples: bigint[][], start: bigint): Uint8Array;
}

const LONG_JOBS = {
  count: { tuples: (spec) => spec, write: (_spec, tuples) => pieceOf([tuples.length]) } as LongJob<TupleSpec>,
  list: {
    tuples: (spec) => spec,
    write: ({ format }, tuples) => writeTuples(punctuation(format, tuples[0].length), tuples),
  } as LongJob<ListSpec>,
  gaps: {
    tuples: (_spec, stop) => primesUpTo(stop),
    write({ min }, tuples, start) {
      const places = tuples.map(([p]) => Number(p - start));
      const gaps = places.slice(1).map((place, i) => [places[i], place - places[i]]);
      return pieceOf([places[0], places.at(-1)!, ...gaps.filter(([, gap]) => gap >= (min ?? 0)).flat()]);
    },
  } as LongJob<GapSpec>,
};

function longJobOf<Spec>({ name }: Job<Spec>): LongJob<Spec> {
  return LONG_JOBS[name as keyof typeof LONG_JOBS] as LongJob<Spec>;
}

function stretchOf<Spec>(job: Job<Spec>, spec: Spec, { start, stop }: Interval): LongStretch {
  const tuples = longJobOf(job).tuples(spec, stop);
  const first = start + mod(tuples.residue - start, tuples.modulus);
  const candidates = first > stop ? 0n : (stop - first) / tuples.modulus + 1n;
  return { selections: sievedSelections(tuples), first, candidates, descending: false };
}

/** The assignment whose items are like the events of `runJob` for short numbers. */
export function assignLongJob<Spec>(
  job: Job<Spec>,
  spec: Spec,
  interval: Interval,
  context: SieveContext,
): Assignment<LongSetup, LongPart, WorkEvent<Interval>> | undefined {
  const stretch = stretchOf(job, spec, interval);
  let { start } = interval;
  return assignStretch(stretch, context, ({ tuples, decided }): WorkEvent<Interval>[] => {
    const unit = { start, stop: min(interval.stop, stretch.first + stretch.selections[0].modulus * decided - 1n) };
    start = unit.stop + 1n;
    const found = tuples.length > 0 ? [{ unit, piece: longJobOf(job).write(spec, tuples, unit.start) }] : [];
    // A piece that decides nothing new is no gain for a checkpoint.
    return unit.stop < unit.start ? found : [...found, { unit }];
  });
}

export function explainLongJob<Spec>(job: Job<Spec>, spec: Spec, interval: Interval, context: SieveContext): QueryPlan {
  return explainSolutions(stretchOf(job, spec, interval), context);
}
