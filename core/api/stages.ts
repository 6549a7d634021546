/** Makes one sequence out of jobs that run one after another. */

import { min } from "../arithmetic/integers.ts";
import { runPieces, runPiecesSync } from "../intervals/run_job.ts";
import { checkMethod, type IntervalSettings } from "../intervals/schedule.ts";
import type { Interval, Job } from "../jobs/job.ts";
import { LIST, type ListSpec, openList } from "../jobs/list.ts";
import { takesSmallWay } from "../queries/answer.ts";
import { isSmall, listSmall } from "../sieve/small_interval.ts";
import { RAMP_FACTOR, RAMP_START } from "../sieve/tuning.ts";
import { itemsOf } from "./iterators.ts";

/** A job, or none, and pieces that come before its own. */
export interface Stage<T> {
  head(): Uint8Array[];
  work?: { job: Job<unknown>; spec: unknown; interval: Interval };
  /** What a piece holds. It must not refer to the piece. */
  items(piece: Uint8Array): ArrayLike<T>;
}

function smallWords(start: bigint, stop: bigint): Uint8Array[] {
  const primes = listSmall(start, stop);
  const halves = new Uint32Array(2 * primes.length);
  for (let i = 0; i < primes.length; i++) halves[2 * i] = primes[i];
  return primes.length > 0 ? [new Uint8Array(halves.buffer)] : [];
}

/** For a format other than JSON. Small primes come with no plan, and so do the first of a longer listing. */
export function listStages<T>(
  spec: ListSpec,
  start: bigint,
  settings: IntervalSettings,
  items: Stage<T>["items"],
): Stage<T>[] {
  if (start > spec.stop) return [];
  const near = isSmall(start, spec.stop) ? spec.stop : min(spec.stop, start + BigInt(RAMP_START * RAMP_FACTOR));
  if (spec.format !== "u64" || !takesSmallWay(spec, { start, stop: near }, settings)) {
    return sievedStages(spec, start, items);
  }
  const head = (): Uint8Array[] => {
    if (near === spec.stop) settings.onProgress?.(1);
    return smallWords(start, near);
  };
  return [{ head, items }, ...near < spec.stop ? sievedStages(spec, near + 1n, items) : []];
}

function sievedStages<T>(spec: ListSpec, start: bigint, items: Stage<T>["items"]): Stage<T>[] {
  const { head, tasks: [task] } = openList(spec, start);
  return [{ head, work: { job: LIST, ...task }, items }];
}

/** Throws now if the method cannot do a stage. */
export function sequence<T>(
  settings: IntervalSettings,
  stages: Stage<T>[],
): Generator<T, void, undefined> & AsyncIterable<T> {
  for (const { work } of stages) if (work) checkMethod(work.job, work.spec, work.interval, settings);
  return itemsOf(alone(settings, stages), () => threaded(settings, stages));
}

function* alone<T>(settings: IntervalSettings, stages: Stage<T>[]): Generator<ArrayLike<T>, void, void> {
  settings.signal?.throwIfAborted();
  for (const { head, work, items } of stages) {
    yield* head().map(items);
    if (work) { for (const piece of runPiecesSync(work.job, work.spec, work.interval, settings)) yield items(piece); }
  }
}

async function* threaded<T>(settings: IntervalSettings, stages: Stage<T>[]): AsyncGenerator<ArrayLike<T>, void, void> {
  settings.signal?.throwIfAborted();
  for (const { head, work, items } of stages) {
    yield* head().map(items);
    if (work) { for await (const piece of runPieces(work.job, work.spec, work.interval, settings)) yield items(piece); }
  }
}
