/** Runs a sieving job over a query's interval, or over one shard of it, with or without a checkpoint. */

import type { Engine } from "../../intervals/engine.ts";
import { fold } from "../../intervals/fold.ts";
import { CHECKPOINT_PART_NS } from "../../sieve/tuning.ts";
import { sliceOf, WHOLE_JOB } from "../../store/shard.ts";
import type { IntervalQuery, JobOf, QueryOptions, ResultOf } from "../query.ts";

export async function sieveInterval<Q extends IntervalQuery>(
  engine: Engine,
  job: JobOf<NoInfer<Q>>,
  query: Q,
  { shard = WHOLE_JOB, checkpoint: path, spilling, ...settings }: QueryOptions,
): Promise<ResultOf<Q>> {
  settings.signal?.throwIfAborted();
  const slice = sliceOf(query, shard);
  const fresh = job.open(query, slice);
  engine.check(job, query, fresh.rest, settings);
  if (path === undefined) return await fold(engine, job, query, fresh, settings);

  const { Checkpoint } = await import("../../store/checkpoint.ts");
  const checkpoint = new Checkpoint<ResultOf<Q>>(path, query, shard, spilling?.list);
  const saved = checkpoint.resume(fresh, slice.start);
  // A checkpoint from an earlier release may end among the first few numbers, which are now decided without a sieve.
  const reopened = saved.rest.start < fresh.rest.start ? job.open(query, saved.rest) : undefined;
  const state = reopened ? { result: job.join(query, saved.result, reopened.result), rest: reopened.rest } : saved;
  const left = Number(state.rest.stop - state.rest.start + 1n) / Number(fresh.rest.stop - fresh.rest.start + 1n);
  const onProgress = settings.onProgress && ((fraction: number) => settings.onProgress!(1 - left + left * fraction));
  // A job that was stopped once may be stopped again before a part of the usual length ends. Short first parts make
  // sure that every run gains something.
  const saving = { ...settings, onProgress, partNs: CHECKPOINT_PART_NS, ramp: checkpoint.isResumed };
  return await checkpoint.during(
    settings,
    () => fold(engine, job, query, state, saving, (reached) => checkpoint.reach(reached)),
  );
}
