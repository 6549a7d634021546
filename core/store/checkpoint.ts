/**
 * The checkpoint of a job over an interval: a file with the result for all the numbers before one, `next`. It says
 * nothing of how they were sieved, so the job can resume with any threads and memory.
 */

import type { PartialCount } from "../counting/partial_sums.ts";
import { InputError } from "../errors.ts";
import { disk, type OpenFile } from "../host/disk.ts";
import type { FoldState } from "../intervals/fold.ts";
import { type AnyDocument, canonical, type Document, type ProofContent, writeDocument } from "./document.ts";
import { DocumentScanner } from "./document_scanner.ts";
import { causeOf, chunksOf, statOf } from "./files.ts";
import { withGaps } from "./gap_list.ts";
import { describeJob, type IntervalRecord } from "./job_record.ts";
import { Saver, type SavingOptions } from "./saver.ts";
import type { Shard } from "./shard.ts";
import { DiscardingBuffer, SpillBuffer, type SpilledText } from "./spill_buffer.ts";

/** What a checkpoint belongs to. */
type Owner = Pick<AnyDocument | ProofContent, "job" | "shard">;

function describe({ job, shard }: Owner): string {
  return describeJob(job) + (shard.count > 1 ? ` --shard ${shard.index}/${shard.count}` : "");
}

/**
 * The document at `path` and its length in bytes, or undefined if there is no file. Throws if it is damaged, or belongs
 * to another job than `own`.
 */
export function readCheckpoint(
  path: string,
  own: Owner,
  buffer: SpillBuffer = new SpillBuffer(),
): { document: AnyDocument; length: number } | undefined {
  const name = `checkpoint ${path}`;
  const scanner = new DocumentScanner("checkpoint", name, buffer);
  let file: OpenFile | undefined;
  let length = 0;
  try {
    const info = statOf(path);
    if (!info) return undefined;
    if (!info.isFile) throw new Error("it is not a regular file");
    for (const chunk of chunksOf(file = disk().open(path))) {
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

/** How far the checkpoint at `path` has come, if there is one. Nothing is written. */
export function peekCheckpoint(path: string, own: Owner): { next: bigint; partial?: PartialCount[] } | undefined {
  const { next, partial } = readCheckpoint(path, own, new DiscardingBuffer())?.document ?? {};
  return typeof next === "bigint" ? { next, partial } : undefined;
}

export class Checkpoint<Result extends object> {
  readonly #saver: Saver;
  /** Whether `resume` found a file. */
  isResumed = false;

  /** With a `list`, the job keeps its gaps there rather than in its result, and resuming puts the saved gaps there. */
  constructor(
    private readonly path: string,
    private readonly job: IntervalRecord,
    private readonly shard: Shard,
    private readonly list?: SpilledText,
  ) {
    this.#saver = new Saver(path);
  }

  /**
   * Returns the saved state, or saves and returns the `fresh` one if there is none. A path that cannot be written fails
   * here, before any work. `start` is the job's first number.
   */
  resume(fresh: FoldState<Result>, start: bigint): FoldState<Result> & { partial?: PartialCount[] } {
    const name = `checkpoint ${this.path}`;
    const own = { job: this.job, shard: this.shard };
    const saved = readCheckpoint(this.path, own, this.list?.buffer)?.document as Document | undefined;
    if (!saved) {
      this.reach(fresh);
      return fresh;
    }
    const { next, result, list, partial } = saved;
    this.isResumed = true;
    // In every format version, the result covers all the numbers before `next`.
    if (typeof next !== "bigint" || next < start) {
      throw new InputError(`${name} is damaged: it lies outside its job`);
    }
    // A job with work left must be able to save it.
    if (next <= fresh.rest.stop) this.#saver.checkWritable();
    if (this.list) Object.assign(this.list, list);
    return {
      result: (this.list ? result : withGaps(result, list)) as Result,
      rest: { start: next, stop: fresh.rest.stop },
      partial,
    };
  }

  /** Notes a state from which the job could go on, and saves it if a save is due. */
  reach({ result, rest }: FoldState<Result>, partial?: PartialCount[]): void {
    // Jobs only ever append to a result's arrays, so a shallow copy of each keeps this state.
    const copy = Object.fromEntries(Object.entries(result).map(([key, v]) => [key, Array.isArray(v) ? v.slice() : v]));
    const content = { job: this.job, shard: this.shard, next: rest.start, result: copy, partial };
    const list = this.list && { ...this.list };
    this.#saver.offer(() => writeDocument("checkpoint", content, list));
  }

  /** Runs the job, and saves its last state however it ends. */
  during<Result>(options: SavingOptions, job: () => Promise<Result>): Promise<Result> {
    return this.#saver.during(options, job);
  }
}
