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
import { type QueryPlan, withoutSieve } from "../run/query_plan.ts";
import { runWork, runWorkSync } from "../run/run_work.ts";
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

/** The interval's candidates, or undefined if it has none. */
function stretchOf<Spec>(job: Job<Spec>, spec: Spec, { start, stop }: Interval): LongStretch | undefined {
  const tuples = longJobOf(job).tuples(spec, stop);
  const first = start + mod(tuples.residue - start, tuples.modulus);
  if (first > stop) return undefined;
  return {
    selections: sievedSelections(tuples),
    first,
    candidates: (stop - first) / tuples.modulus + 1n,
    descending: false,
  };
}

/** The job's assignment, and a function that turns each of its events into those of the interval. */
function openLongJob<Spec>(
  job: Job<Spec>,
  spec: Spec,
  interval: Interval,
  stretch: LongStretch,
  context: SieveContext,
): [Assignment<LongSetup, LongPart>, (event: WorkEvent<LongPart>) => WorkEvent<Interval>[]] {
  const assignment = assignStretch(stretch, context);
  let { start } = interval;
  return [assignment, ({ unit: part, piece }) => {
    if (!piece) return [];
    const { tuples, decided } = assignment.read(part, piece);
    const unit = { start, stop: min(interval.stop, stretch.first + stretch.selections[0].modulus * decided - 1n) };
    start = unit.stop + 1n;
    const found = tuples.length > 0 ? [{ unit, piece: longJobOf(job).write(spec, tuples, unit.start) }] : [];
    // A piece that decides nothing new is no gain for a checkpoint.
    return unit.stop < unit.start ? found : [...found, { unit }];
  }];
}

/** Does what `runJob` does for short numbers. */
export async function* runLongJob<Spec>(
  job: Job<Spec>,
  spec: Spec,
  interval: Interval,
  context: SieveContext,
): AsyncGenerator<WorkEvent<Interval>, void, void> {
  const stretch = stretchOf(job, spec, interval);
  if (!stretch) return interval.start <= interval.stop ? yield { unit: interval } : undefined;
  const [assignment, translate] = openLongJob(job, spec, interval, stretch, context);
  for await (const event of runWork(assignment, context)) yield* translate(event);
}

/** Like `runLongJob`, on the calling thread alone and with no turn of the event loop. */
export function* runLongJobSync<Spec>(
  job: Job<Spec>,
  spec: Spec,
  interval: Interval,
  context: SieveContext,
): Generator<WorkEvent<Interval>, void, void> {
  const stretch = stretchOf(job, spec, interval);
  if (!stretch) return;
  const [assignment, translate] = openLongJob(job, spec, interval, stretch, { ...context, threads: 1 });
  for (const event of runWorkSync(assignment, context)) yield* translate(event);
}

export function explainLongJob<Spec>(job: Job<Spec>, spec: Spec, interval: Interval, context: SieveContext): QueryPlan {
  const stretch = stretchOf(job, spec, interval);
  return stretch ? explainSolutions(stretch, context) : withoutSieve("nothing to sieve");
}
