/** Answers a query, or one shard of it, with or without a checkpoint. */

import { fold } from "../intervals/fold.ts";
import { checkMethod, type IntervalSettings } from "../intervals/schedule.ts";
import type { FoldingJob } from "../jobs/job.ts";
import { CHECKPOINT_PART_NS } from "../sieve/tuning.ts";
import type { Excerpt } from "../store/ledger.ts";
import { type Query, type ResultOf, type Shard, sliceOf, WHOLE_JOB } from "../store/query.ts";

/** A summary that stands in for the usual one, and keeps its gaps in `list` and not in the result. */
export interface Listing {
  summary: FoldingJob<Query, ResultOf<Query>>;
  list: Excerpt;
}

export interface SolveOptions extends IntervalSettings {
  shard?: Shard;
  checkpoint?: string;
  listing?: Listing;
  /** Finds a count twice, and hears the two routes once they agree. */
  verify?: (routes: string) => void;
}

export async function solve<Q extends Query>(
  summary: FoldingJob<NoInfer<Q>, ResultOf<Q>>,
  query: Q,
  { shard = WHOLE_JOB, checkpoint: path, listing, ...settings }: SolveOptions,
): Promise<ResultOf<Q>> {
  settings.signal?.throwIfAborted();
  const slice = sliceOf(query, shard);
  const fresh = summary.open(query, slice);
  checkMethod(summary, query, fresh.rest, settings);
  if (path === undefined) return await fold(summary, query, fresh, settings);

  const { Checkpoint } = await import("../store/checkpoint.ts");
  const checkpoint = new Checkpoint(path, query, shard, listing?.list);
  const saved = checkpoint.resume(fresh, slice.start);
  // An earlier release may have stopped among the numbers that this one decides without a sieve.
  const reopened = saved.rest.start < fresh.rest.start ? summary.open(query, saved.rest) : undefined;
  const state = reopened ? { result: summary.join(query, saved.result, reopened.result), rest: reopened.rest } : saved;
  const left = Number(state.rest.stop - state.rest.start + 1n) / Number(fresh.rest.stop - fresh.rest.start + 1n);
  const onProgress = settings.onProgress && ((fraction: number) => settings.onProgress!(1 - left + left * fraction));
  const saving = { ...settings, onProgress, partNs: CHECKPOINT_PART_NS };
  return await checkpoint.during(
    settings.signal,
    () => fold(summary, query, state, saving, (reached) => checkpoint.reach(reached)),
  );
}
