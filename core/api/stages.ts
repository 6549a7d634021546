/** Makes one sequence out of jobs that run one after another. */

import { runPieces, runPiecesSync } from "../intervals/run.ts";
import type { Settings } from "../intervals/schedule.ts";
import type { Interval, Job } from "../jobs/job.ts";
import { LIST, type ListSpec, openList } from "../jobs/list.ts";

type Items<T> = ArrayLike<T> & Iterable<T>;

export interface Stage<T> {
  /** Pieces that come before the job's. */
  head: Uint8Array[];
  job: Job<unknown>;
  spec: unknown;
  interval: Interval;
  /** What a piece holds. It must not refer to the piece. */
  items(piece: Uint8Array): Items<T>;
}

export function listStages<T>(spec: ListSpec, start: bigint, items: Stage<T>["items"]): Stage<T>[] {
  const { head, tasks } = openList(spec, start);
  return tasks.map((task, index) => ({ ...task, head: index === 0 ? head : [], job: LIST, items }));
}

export function sequence<T>(
  settings: Settings,
  stages: () => Stage<T>[],
): Generator<T, void, undefined> & AsyncIterable<T> {
  function* alone(): Generator<T, void, undefined> {
    settings.signal?.throwIfAborted();
    for (const { head, job, spec, interval, items } of stages()) {
      for (const piece of head) yield* items(piece);
      for (const piece of runPiecesSync(job, spec, interval, settings)) {
        // V8 runs this much quicker than yield*.
        for (let all = items(piece), i = 0; i < all.length; i++) yield all[i];
      }
    }
  }
  async function* threaded(): AsyncGenerator<T, void, undefined> {
    settings.signal?.throwIfAborted();
    for (const { head, job, spec, interval, items } of stages()) {
      for (const piece of head) yield* items(piece);
      for await (const piece of runPieces(job, spec, interval, settings)) yield* items(piece);
    }
  }
  return Object.assign(alone(), { [Symbol.asyncIterator]: threaded });
}
