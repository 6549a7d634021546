/** Gives a method its checkpoint. The store is loaded only if the options name a file. */

import { CHECKPOINT_PART_NS } from "../../foundation/sieve/tuning.ts";
import type { CheckpointFile, Resumable } from "../../foundation/store/checkpoint.ts";
import type { JobRecord } from "../../foundation/store/codec.ts";
import type { Document } from "../../foundation/store/document.ts";
import { WHOLE_JOB } from "../../foundation/store/shard.ts";
import type { QueryOptions } from "./query.ts";

const loadStore = () => import("../../foundation/store/checkpoint.ts");

/** The options' checkpoint, as that of a `job`. */
export function checkpointOf(job: JobRecord, { checkpoint, codecs, shard = WHOLE_JOB }: QueryOptions): CheckpointFile {
  return { path: checkpoint!, codecs: codecs!, job, shard };
}

/** Runs a job from where any checkpoint has left it, and saves the states that it reaches. */
export async function resumably<State extends object, Result>(
  job: JobRecord,
  resumable: Resumable<State, Result>,
  options: QueryOptions,
): Promise<Result> {
  if (options.checkpoint === undefined) return await resumable.run(undefined);
  return await (await loadStore()).withCheckpoint(checkpointOf(job, options), resumable, options);
}

/** What any checkpoint holds, without its long list. Nothing is written. */
export async function peek<State>(
  job: JobRecord,
  options: QueryOptions,
): Promise<Document<JobRecord, State> | undefined> {
  if (options.checkpoint === undefined) return undefined;
  return (await loadStore()).peekCheckpoint(checkpointOf(job, options)) as Document<JobRecord, State> | undefined;
}

/** The options of work that is being saved. If it may soon be stopped, its first parts are short, so that it gains. */
export function whileSaving(options: QueryOptions, isResumed: boolean): QueryOptions {
  return { ...options, partNs: CHECKPOINT_PART_NS, ramp: isResumed || !!options.onGain };
}
