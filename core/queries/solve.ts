/** Answers a query, or one shard of it, with or without a checkpoint. */

import { fold } from "../intervals/fold.ts";
import type { Settings } from "../intervals/schedule.ts";
import type { Summary } from "../jobs/job.ts";
import { CHECKPOINT_PART_NS } from "../sieve/tuning.ts";
import type { Excerpt } from "../store/ledger.ts";
import { type Query, type ResultOf, type Shard, sliceOf } from "../store/query.ts";

export interface SolveOptions extends Settings {
  shard?: Shard;
  checkpoint?: string;
  /** Where the summary keeps its gaps, if not in the result. */
  list?: Excerpt;
}

export async function solve<Q extends Query>(
  summary: Summary<NoInfer<Q>, ResultOf<Q>>,
  query: Q,
  { shard = { index: 1, count: 1 }, checkpoint: path, list, ...settings }: SolveOptions,
): Promise<ResultOf<Q>> {
  settings.signal?.throwIfAborted();
  const fresh = summary.open(query, sliceOf(query, shard));
  if (path === undefined) return await fold(summary, query, fresh, settings);

  const { Checkpoint } = await import("../store/checkpoint.ts");
  const checkpoint = new Checkpoint(path, query, shard, list);
  const state = checkpoint.resume(fresh);
  const left = Number(state.rest.stop - state.rest.start + 1n) / Number(fresh.rest.stop - fresh.rest.start + 1n);
  const onProgress = settings.onProgress && ((fraction: number) => settings.onProgress!(1 - left + left * fraction));
  // An abort may be the last thing that happens, so it saves at once. A failure shows at the save below.
  const saveOnAbort = (): void => {
    try {
      checkpoint.save();
    } catch { /* see above */ }
  };
  settings.signal?.addEventListener("abort", saveOnAbort);
  try {
    const saving = { ...settings, onProgress, partNs: CHECKPOINT_PART_NS };
    return await fold(summary, query, state, saving, (reached) => checkpoint.reach(reached));
  } finally {
    settings.signal?.removeEventListener("abort", saveOnAbort);
    checkpoint.save();
  }
}
