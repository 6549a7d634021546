/**
 * A checkpoint is a file with one document: the state from which its job can go on. It says nothing of how that state
 * was reached, so the job can resume with any threads and memory.
 */

import { InputError } from "../../errors.ts";
import { disk, type OpenFile } from "../../host/disk.ts";
import type { RunContext } from "../run/context.ts";
import type { Codecs, Content, JobRecord } from "./codec.ts";
import { canonical, type Document, type List, writeDocument } from "./document.ts";
import { DocumentScanner } from "./document_scanner.ts";
import { causeOf, chunksOf, statOf } from "./files.ts";
import { Saver } from "./saver.ts";
import { DiscardingBuffer, SpillBuffer, type SpilledText } from "./spill_buffer.ts";

/** A checkpoint's path, and the job and shard that it belongs to. Any of the `codecs` may have written a file there. */
export interface CheckpointFile extends Content {
  path: string;
  codecs: Codecs;
}

/**
 * The checkpoint's document and its length in bytes, or undefined if there is no file. Throws if the file is damaged,
 * or belongs to another job. A long list goes to the `buffer`.
 */
export function readCheckpoint(
  { path, codecs, ...own }: CheckpointFile,
  buffer: SpillBuffer = new SpillBuffer(),
): { document: Document; length: number } | undefined {
  const name = `checkpoint ${path}`;
  const scanner = new DocumentScanner("checkpoint", codecs, name, buffer);
  const describe = ({ job, shard: { index, count } }: Content): string =>
    codecs[job.command].describe(job) + (count > 1 ? `, shard ${index}/${count}` : "");
  let file: OpenFile | undefined;
  let length = 0;
  try {
    const info = statOf(path);
    if (!info) return undefined;
    if (!info.isFile) throw new Error("it is not a regular file");
    file = disk().open(path);
    for (const chunk of chunksOf(file)) {
      const taken = scanner.push(chunk);
      length += taken;
      if (taken < chunk.length) break;
    }
  } catch (cause) {
    throw cause instanceof InputError ? cause : new Error(`Cannot read ${name}: ${causeOf(cause)}`, { cause });
  } finally {
    file?.close();
  }
  const [document, ...others] = scanner.end();
  if (!document || others.length > 0) throw new InputError(`${name} is damaged: it is not one JSON object`);
  if (canonical({ job: document.job, shard: document.shard }) === canonical(own)) return { document, length };
  throw new InputError(`${name} belongs to another job: "${describe(document)}", not "${describe(own)}"`);
}

export function peekCheckpoint(file: CheckpointFile): Document | undefined {
  return readCheckpoint(file, new DiscardingBuffer())?.document;
}

/** The text of a checkpoint that holds a `state`. */
export function writeCheckpoint(
  { codecs, job, shard }: CheckpointFile,
  state?: object,
  list?: List,
): Iterable<Uint8Array> {
  return writeDocument("checkpoint", codecs[job.command], { job, shard, ...state }, list);
}

/** A job that can go on from any state that it has reached. */
export interface Resumable<State, Result> {
  /** The state before any work. */
  fresh: State;
  /** The long list that belongs to each state, if the job keeps one. Resuming puts the saved entries there. */
  list?: SpilledText;
  /** Whether a state leaves nothing to save, so that the file need not be writable. */
  isFinished?(state: State): boolean;
  /**
   * Goes on from the `saved` document, or from the fresh state if there is none. It calls `reach` with each new state,
   * which must not change afterwards, and with its list if that is not the job's one. Without a checkpoint there is
   * no `reach`.
   */
  run(
    saved: Document<JobRecord, State> | undefined,
    reach?: (state: State, list?: () => List) => void,
  ): Promise<Result>;
}

/** Runs a job with a checkpoint, and saves its last state however it ends. A bad path fails before any work. */
export function withCheckpoint<State extends object, Result>(
  file: CheckpointFile,
  { fresh, list, isFinished, run }: Resumable<State, Result>,
  context: RunContext,
): Promise<Result> {
  const saver = new Saver(file.path);
  const saved = readCheckpoint(file, list?.buffer)?.document as Document<JobRecord, State> | undefined;
  function offer(state: State, own?: () => List): void {
    const listed = list && { ...list };
    saver.offer(() => writeCheckpoint(file, state, own?.() ?? listed));
  }
  if (!saved) offer(fresh);
  else if (!isFinished?.(saved)) saver.checkWritable();
  if (list) Object.assign(list, saved?.list);
  if (saved) context.onResumed?.();
  return saver.during(context, () =>
    run(saved, (state, own) => {
      offer(state, own);
      context.onGain?.();
    }));
}
