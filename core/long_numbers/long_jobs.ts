/**
 * Runs the jobs that count, list and find gaps over an interval that passes 2^128. Their output is just what the sieve
 * of short numbers gives, so checkpoints, shards and printers treat both alike.
 */

import { min, mod } from "../arithmetic/integers.ts";
import type { Engine } from "../intervals/engine.ts";
import type { IntervalSettings } from "../intervals/schedule.ts";
import type { GapSpec } from "../jobs/gaps.ts";
import type { Interval, Job } from "../jobs/job.ts";
import type { ListSpec } from "../jobs/list.ts";
import { punctuation } from "../jobs/printer.ts";
import { primesUpTo, sievedSelections, type TupleSpec } from "../jobs/tuples.ts";
import { withoutSieve } from "../run/explanation.ts";
import { pieceOf, type WorkEvent } from "../run/work.ts";
import type { LongStretch } from "./schedule.ts";
import { checkLongMethod, explainSolutions, findSolutions, findSolutionsSync } from "./solutions.ts";

/** For each job: what it looks for, and its output for the tuples that start in a stretch from `start` on. */
interface LongJob<Spec> {
  tuples(spec: Spec, stop: bigint): TupleSpec;
  write(spec: Spec, tuples: bigint[][], start: bigint): Uint8Array;
}

const LONG_JOBS = {
  count: { tuples: (spec) => spec, write: (_spec, tuples) => pieceOf([tuples.length]) } as LongJob<TupleSpec>,
  list: {
    tuples: (spec) => spec,
    write({ format }, tuples) {
      const [opening, separator, closing] = punctuation(format, tuples[0].length);
      return new TextEncoder().encode(tuples.map((tuple) => opening + tuple.join(separator) + closing).join(""));
    },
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

async function* runLongJob<Spec>(
  job: Job<Spec>,
  spec: Spec,
  interval: Interval,
  settings: IntervalSettings,
): AsyncGenerator<WorkEvent<Interval>, void, void> {
  const { signal, onProgress } = settings;
  signal?.throwIfAborted();
  const stretch = stretchOf(job, spec, interval);
  let { start } = interval;
  if (!stretch) return start <= interval.stop ? yield { unit: interval } : undefined;
  const { first, candidates, selections: [{ modulus }] } = stretch;
  const watch = onProgress && ((done: number) => onProgress(Math.min(1, done / Number(candidates))));
  for await (const { tuples, decided } of findSolutions(stretch, settings, watch)) {
    const unit = { start, stop: min(interval.stop, first + modulus * decided - 1n) };
    if (tuples.length > 0) yield { unit, piece: longJobOf(job).write(spec, tuples, start) };
    yield { unit };
    start = unit.stop + 1n;
  }
}

/** The output of a job, on the calling thread alone and with no turn of the event loop. */
export function* runLongJobSync<Spec>(
  job: Job<Spec>,
  spec: Spec,
  interval: Interval,
  settings: IntervalSettings,
): Generator<Uint8Array, void, void> {
  settings.signal?.throwIfAborted();
  const stretch = stretchOf(job, spec, interval);
  for (const { tuples, decided } of stretch ? findSolutionsSync(stretch, settings) : []) {
    if (tuples.length > 0) yield longJobOf(job).write(spec, tuples, interval.start);
    settings.onProgress?.(Number(decided) / Math.min(Number.MAX_VALUE, Number(stretch!.candidates)));
  }
}

export const LONG_ENGINE: Engine = {
  check: (_job, _spec, _interval, settings) => checkLongMethod(settings),
  explain(job, spec, interval, settings) {
    checkLongMethod(settings);
    const stretch = stretchOf(job, spec, interval);
    return stretch ? explainSolutions(stretch, settings) : withoutSieve("nothing to sieve");
  },
  run: runLongJob,
};
