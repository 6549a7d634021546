/**
 * A pool of threads: hands out units as threads fall idle, and collects their output. A worker gets its first unit only
 * once it has said that it is ready, so a worker that starts late, or never, leaves the work to the others.
 */

import { callingThread, type PoolThread, workerThread } from "./pool_threads.ts";
import { POOLED_SLICE_MS, SLICE_MS } from "./tuning.ts";
import type { Work, WorkEvent, WorkOptions } from "./work.ts";

/** A unit that has been handed out, with its unread output. */
interface Slot<Unit> {
  unit: Unit;
  thread: PoolThread<Unit>;
  pieces: Uint8Array<ArrayBuffer>[];
  finished: boolean;
}

class Pool<Unit> {
  readonly #threads: PoolThread<Unit>[] = [];
  readonly #slots: Slot<Unit>[] = [];
  /** Whether the last unit has been handed out. */
  #drained = false;
  #failure?: { error: unknown };
  /** When a worker last needed the calling thread, and how many workers have yet to start. */
  #lastNeeded = 0;
  #starting = 0;
  /** Wakes the reader, when it is waiting for an event. */
  #wake?: () => void;
  /** Pending while the reader has pieces to take. The calling thread waits for it, or the workers would stall. */
  #reading?: Promise<void>;
  #caughtUp?: () => void;

  constructor(private readonly units: Iterator<Unit>, private readonly options: WorkOptions<Unit>) {}

  add(thread: PoolThread<Unit> | undefined): void {
    if (!thread) return;
    this.#threads.push(thread);
    this.#starting++;
    thread.ready.then(() => {
      this.#starting--;
      this.#lastNeeded = performance.now();
    });
  }

  /** How long the calling thread may work before it looks for messages: longer, the longer there have been none. */
  sliceMs(): number {
    const quietMs = this.#starting > 0 ? 0 : performance.now() - this.#lastNeeded;
    return Math.max(this.options.sliceMs ?? POOLED_SLICE_MS, Math.min(SLICE_MS, quietMs / 2));
  }

  async start(own: PoolThread<Unit>): Promise<void> {
    if (this.options.awaitWorkers) await Promise.all(this.#threads.map(({ ready }) => ready));
    const feeds = [own, ...this.#threads, ...this.options.ahead ? this.#threads : []];
    this.#threads.push(own);
    for (const thread of feeds) this.#feed(thread, thread === own).catch((error) => this.fail(error));
  }

  /** Gives one thread unit after unit. Two of these loops for a worker keep its next unit waiting there. */
  async #feed(thread: PoolThread<Unit>, isOwn: boolean): Promise<void> {
    if (!await thread.ready) return;
    while (!this.#drained) {
      const next = this.units.next();
      if (next.done) break;
      const slot: Slot<Unit> = { unit: next.value, thread, pieces: [], finished: false };
      this.#slots.push(slot);
      const deliver = async (piece: Uint8Array<ArrayBuffer>): Promise<void> => {
        slot.pieces.push(piece);
        this.#lastNeeded = performance.now();
        this.#wake?.();
        await this.#reading;
      };
      await thread.run(slot.unit, deliver, async (fraction) => {
        try {
          if (!this.#failure) this.options.watch?.(slot.unit, fraction);
        } catch (error) {
          this.fail(error);
        }
        await this.#reading;
      });
      slot.finished = true;
      this.#lastNeeded = performance.now();
      this.#wake?.();
      // The reader wakes first, and the calling thread takes another unit only once there is nothing to read.
      if (isOwn) await Promise.resolve().then(() => this.#reading);
    }
    this.#drained = true;
    this.#wake?.();
  }

  /** Stops every thread, and makes `events` throw `error`. */
  fail(error: unknown): void {
    this.#failure ??= { error };
    this.#drained = true;
    for (const thread of this.#threads.splice(0)) thread.close();
    this.#wake?.();
  }

  async *events(): AsyncGenerator<WorkEvent<Unit>, void, void> {
    while (this.#failure || !this.#drained || this.#slots.length > 0) {
      if (this.#failure) throw this.#failure.error;
      const slot = this.#slots.find(({ pieces, finished }) => this.options.ordered || finished || pieces.length > 0);
      const piece = slot?.pieces.shift();
      if (piece || slot?.finished) this.#reading ??= new Promise((resolve) => this.#caughtUp = resolve);
      if (slot && piece) {
        yield { unit: slot.unit, piece };
        if (!this.#failure) slot.thread.restore(piece.buffer);
      } else if (slot?.finished) {
        this.#slots.splice(this.#slots.indexOf(slot), 1);
        yield { unit: slot.unit };
      } else {
        this.#caughtUp?.();
        this.#reading = undefined;
        await new Promise<void>((resolve) => this.#wake = resolve);
      }
    }
  }
}

/** Does what `runWork` promises, on more than one thread. */
export async function* runPool<Setup, Unit>(
  work: Work<Setup, Unit>,
  setup: Setup,
  units: Iterable<Unit>,
  options: WorkOptions<Unit>,
): AsyncGenerator<WorkEvent<Unit>, void, void> {
  const { threads, waiting, signal } = options;
  const pool = new Pool(units[Symbol.iterator](), options);
  const abort = (): void => pool.fail(signal!.reason);
  signal?.throwIfAborted();
  signal?.addEventListener("abort", abort);
  try {
    for (let workers = 1; workers < threads; workers++) pool.add(workerThread(work, setup, waiting));
    pool.start(callingThread(options.own ?? work.open(setup), waiting, () => pool.sliceMs()));
    yield* pool.events();
  } finally {
    signal?.removeEventListener("abort", abort);
    pool.fail(undefined);
  }
}
