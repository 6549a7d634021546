/**
 * A pool of threads: hands out units as threads fall idle, and collects their output. A worker gets its first unit only
 * once it has said that it is ready, so a worker that starts late, or never, leaves the work to the others.
 */

import type { RunContext, ThreadPolicy } from "./context.ts";
import { callingThread, type PoolThread, workerThread } from "./pool_threads.ts";
import type { Tally } from "./tally.ts";
import { POOLED_SLICE_MS, SLICE_MS, WAITING_PIECES } from "./tuning.ts";
import type { Assignment, WorkEvent } from "./work.ts";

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

  /** Wakes the threads that found no unit, when the end of another has been read. */
  readonly #idle: (() => void)[] = [];
  readonly #units: Iterator<Unit | undefined, unknown, boolean>;

  constructor(private readonly options: Assignment<unknown, Unit, unknown>, private readonly tally: Tally<Unit>) {
    this.#units = (options.units as Iterable<Unit>)[Symbol.iterator]();
  }

  add(thread: PoolThread<Unit>): void {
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

  async start(own: PoolThread<Unit>, policy?: ThreadPolicy): Promise<void> {
    if (policy?.beforeWork) await policy.beforeWork(this.#threads.map(({ ready }) => ready));
    const feeds = [own, ...this.#threads, ...this.options.ahead ? this.#threads : []];
    this.#threads.push(own);
    for (const thread of feeds) this.#feed(thread, thread === own).catch((error) => this.fail(error));
  }

  /** Gives one thread unit after unit. Two of these loops for a worker keep its next unit waiting there. */
  async #feed(thread: PoolThread<Unit>, isOwn: boolean): Promise<void> {
    if (await thread.ready !== true) return;
    while (!this.#drained) {
      const next = this.#units.next(isOwn);
      if (next.done) break;
      if (next.value === undefined) {
        await new Promise<void>((resolve) => this.#idle.push(resolve));
        continue;
      }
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
          this.tally.update(slot.unit, fraction);
          if (!this.#failure) this.tally.report();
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
      const slot = this.#slots.find(({ pieces, finished }) => !this.options.unordered || finished || pieces.length > 0);
      const piece = slot?.pieces.shift();
      if (piece || slot?.finished) this.#reading ??= new Promise((resolve) => this.#caughtUp = resolve);
      if (slot && piece) {
        yield { unit: slot.unit, piece };
        if (!this.#failure) slot.thread.restore(piece.buffer);
      } else if (slot?.finished) {
        this.#slots.splice(this.#slots.indexOf(slot), 1);
        yield { unit: slot.unit };
        this.tally.finish(slot.unit);
        for (const wake of this.#idle.splice(0)) wake();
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
  assignment: Assignment<Setup, Unit, unknown>,
  { signal, policy }: RunContext,
  tally: Tally<Unit>,
): AsyncGenerator<WorkEvent<Unit>, void, void> {
  const { work, setup, threads, waiting = WAITING_PIECES, own } = assignment;
  const pool = new Pool(assignment, tally);
  const abort = (): void => pool.fail(signal!.reason);
  signal?.throwIfAborted();
  signal?.addEventListener("abort", abort);
  try {
    for (let workers = 1; workers < threads; workers++) pool.add(workerThread(work, setup, waiting));
    pool.start(callingThread(own ?? work.open(setup), waiting, () => pool.sliceMs()), policy);
    yield* pool.events();
  } finally {
    signal?.removeEventListener("abort", abort);
    pool.fail(undefined);
  }
}
