/** A job's progress on disk: the result for everything before one number. It fits any threads and memory. */

import type { PartialCount } from "../counting/partial_sums.ts";
import { InputError } from "../errors.ts";
import { disk, type OpenFile } from "../host/disk.ts";
import type { FoldState } from "../intervals/fold.ts";
import { type AnyDocument, canonical, type Content, type Document, writeDocument } from "./document.ts";
import { Draft, writeWhole } from "./draft.ts";
import { attempt, causeOf, chunksOf, statOf } from "./files.ts";
import { withGaps } from "./gap_list.ts";
import { type Excerpt, Ledger } from "./ledger.ts";
import { describeQuery, type Query, type ResultOf, type Shard } from "./query.ts";
import { Scanner } from "./scanner.ts";

/** A part that ends sooner than this after a save is not saved. With parts of two seconds, saves are three apart at most. */
const MIN_INTERVAL_MS = 1000;
/** A save rewrites the whole file. The work between two takes at least this many times as long. */
const WORK_PER_SAVE = 10;

type Owner = Pick<AnyDocument, "job" | "shard">;

function describe({ job, shard }: Owner): string {
  return describeQuery(job) + (shard.count > 1 ? ` --shard ${shard.index}/${shard.count}` : "");
}

/** Names the checkpoint in any failure of the step. */
export function saving<Result>(path: string, step: () => Result): Result {
  try {
    return step();
  } catch (cause) {
    throw new Error(`Cannot save checkpoint ${path}: ${causeOf(cause)}`, { cause });
  }
}

/** The document at `path` and its length in bytes, if there is a file. One of another job is refused. */
export function readCheckpoint(
  path: string,
  own: Owner,
  ledger: Ledger = new Ledger(),
): { document: AnyDocument; length: number } | undefined {
  const name = `checkpoint ${path}`;
  const scanner = new Scanner("checkpoint", name, ledger);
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

export class Checkpoint<Q extends Query> {
  #unsaved?: { content: Content<Q> & { next: bigint; partial?: PartialCount[] }; list?: Excerpt };
  #due = -Infinity;

  /** The job's gaps are kept in `list` if there is one, and a resumed job's are put there. */
  constructor(
    private readonly path: string,
    private readonly job: Q,
    private readonly shard: Shard,
    private readonly list?: Excerpt,
  ) {}

  /** The saved state. If there is none, saves and returns `fresh`. Either way, a bad path fails before any work. */
  resume(fresh: FoldState<ResultOf<Q>>, start: bigint): FoldState<ResultOf<Q>> & { partial?: PartialCount[] } {
    const name = `checkpoint ${this.path}`;
    const own = { job: this.job, shard: this.shard };
    const saved = readCheckpoint(this.path, own, this.list?.ledger)?.document as Document | undefined;
    if (!saved) {
      this.reach(fresh);
      return fresh;
    }
    const { next, result, list, partial } = saved;
    // Whatever release wrote it, all before `next` is in the result.
    if (typeof next !== "bigint" || next < start) {
      throw new InputError(`${name} is damaged: it lies outside its job`);
    }
    if (next <= fresh.rest.stop) saving(this.path, () => new Draft(this.path, true).discard());
    if (this.list) Object.assign(this.list, list);
    return {
      result: (this.list ? result : withGaps(result, list)) as ResultOf<Q>,
      rest: { start: next, stop: fresh.rest.stop },
      partial,
    };
  }

  /** Notes a state from which the job could go on, and saves it if a save is due. */
  reach({ result, rest }: FoldState<ResultOf<Q>>, partial?: PartialCount[]): void {
    // Jobs only ever append to a result's arrays, so a shallow copy of each keeps this state.
    const copy = Object.fromEntries(Object.entries(result).map(([key, v]) => [key, Array.isArray(v) ? v.slice() : v]));
    const content = { job: this.job, shard: this.shard, next: rest.start, result: copy as ResultOf<Q>, partial };
    this.#unsaved = { content, list: this.list && { ...this.list } };
    if (performance.now() >= this.#due) this.#save();
  }

  /** Runs the job, and saves its last state however it ends. */
  async during<Result>(signal: AbortSignal | undefined, job: () => Promise<Result>): Promise<Result> {
    // An abort may be the last thing that happens, so it saves at once. A failure shows at the save below.
    const saveOnAbort = (): void => void attempt(() => this.#save());
    signal?.addEventListener("abort", saveOnAbort);
    try {
      return await job();
    } finally {
      signal?.removeEventListener("abort", saveOnAbort);
      this.#save();
    }
  }

  #save(): void {
    if (!this.#unsaved) return;
    const { content, list } = this.#unsaved;
    const begun = performance.now();
    saving(this.path, () => writeWhole(this.path, writeDocument("checkpoint", { ...content }, list)));
    this.#unsaved = undefined;
    this.#due = performance.now() + Math.max(MIN_INTERVAL_MS, WORK_PER_SAVE * (performance.now() - begun));
  }
}
