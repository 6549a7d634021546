/** A job's progress on disk: the result for everything before one number. It fits any threads and memory. */

import { InputError } from "../errors.ts";
import { disk } from "../host/disk.ts";
import type { State } from "../intervals/fold.ts";
import { canonical, type Content, decodeText, parseJson, readDocument, writeDocument } from "./document.ts";
import { writeWhole } from "./draft.ts";
import { causeOf, chunksOf, statOf } from "./files.ts";
import { describeQuery, type Query, type ResultOf, type Shard } from "./query.ts";

/** A part that ends sooner than this after a save is not saved. With parts of two seconds, saves are three apart at most. */
const MIN_INTERVAL_MS = 1000;

function describe({ job, shard }: Pick<Content, "job" | "shard">): string {
  return describeQuery(job) + (shard.count > 1 ? ` --shard ${shard.index}/${shard.count}` : "");
}

export class Checkpoint<Q extends Query> {
  #unsaved?: Content<Q> & { next: bigint };
  #savedAt = -Infinity;

  constructor(private readonly path: string, private readonly job: Q, private readonly shard: Shard) {}

  /** The saved state. If there is none, saves and returns `fresh`, so that a bad path fails before any work. */
  resume(fresh: State<ResultOf<Q>>): State<ResultOf<Q>> {
    const name = `checkpoint ${this.path}`, own = { job: this.job, shard: this.shard };
    const bytes = this.#read();
    if (!bytes) {
      this.reach(fresh);
      return fresh;
    }
    const { job, shard, next, result } = readDocument("checkpoint", name, parseJson(decodeText(bytes)));
    if (canonical({ job, shard }) !== canonical(own)) {
      throw new InputError(`${name} belongs to another job: "${describe({ job, shard })}", not "${describe(own)}"`);
    }
    // Whatever release wrote it, all before `next` is in the result.
    if (typeof next !== "bigint" || next < fresh.rest.start) {
      throw new InputError(`${name} is damaged: it lies outside its job`);
    }
    return { result: result as ResultOf<Q>, rest: { start: next, stop: fresh.rest.stop } };
  }

  /** Notes a state from which the job could go on, and saves it if a save is due. */
  reach({ result, rest }: State<ResultOf<Q>>): void {
    // Jobs only ever append to a result's arrays, so a shallow copy of each keeps this state.
    const copy = Object.fromEntries(Object.entries(result).map(([key, v]) => [key, Array.isArray(v) ? v.slice() : v]));
    this.#unsaved = { job: this.job, shard: this.shard, next: rest.start, result: copy as ResultOf<Q> };
    if (performance.now() >= this.#savedAt + MIN_INTERVAL_MS) this.save();
  }

  save(): void {
    if (!this.#unsaved) return;
    try {
      writeWhole(this.path, [writeDocument("checkpoint", this.#unsaved)]);
    } catch (cause) {
      throw new Error(`Cannot save checkpoint ${this.path}: ${causeOf(cause)}`, { cause });
    }
    this.#unsaved = undefined;
    this.#savedAt = performance.now();
  }

  #read(): Uint8Array | undefined {
    try {
      const info = statOf(this.path);
      if (info && !info.isFile) throw new Error("it is not a regular file");
      if (!info) return undefined;
      const file = disk().open(this.path), bytes: number[] = [];
      for (const chunk of chunksOf(file)) for (const byte of chunk) bytes.push(byte);
      file.close();
      return Uint8Array.from(bytes);
    } catch (cause) {
      throw new Error(`Cannot read checkpoint ${this.path}: ${causeOf(cause)}`, { cause });
    }
  }
}
