/** Adds up the progress of an interval's parts, reports it to the caller, and throws once the caller has aborted. */

import type { Interval } from "../jobs/job.ts";
import type { IntervalSettings } from "./schedule.ts";
import { endsItsBlock, type Part } from "./task.ts";

function lengthOf({ start, stop, planes }: Part): number {
  return Number(stop - start + 1n) / (planes?.size ?? 1);
}

export class Progress {
  readonly #signal?: AbortSignal;
  readonly #listener: IntervalSettings["onProgress"];
  readonly #total: number;
  /** How many numbers of each unfinished part are done. */
  readonly #running = new Map<Part, number>();
  #finished = 0;
  /** The last fraction that was reported. Reports never go down. */
  #told = 0;

  constructor(private readonly interval: Interval, { signal, onProgress }: IntervalSettings) {
    this.#signal = signal;
    this.#listener = onProgress;
    this.#total = lengthOf(interval);
  }

  update(part: Part, fraction: number): void {
    this.#running.set(part, fraction * lengthOf(part));
    this.#tell();
  }

  finish(part: Part): void {
    this.#running.delete(part);
    const { start } = this.interval;
    this.#finished = endsItsBlock(part) ? lengthOf({ start, stop: part.stop }) : this.#finished + lengthOf(part);
    this.#tell();
  }

  #tell(): void {
    this.#signal?.throwIfAborted();
    if (!this.#listener) return;
    const done = [...this.#running.values()].reduce((sum, numbers) => sum + numbers, this.#finished);
    this.#told = Math.max(this.#told, Math.min(1, done / this.#total));
    this.#listener(this.#told);
  }
}
