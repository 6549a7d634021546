/**
 * A pool of threads: hands out units as threads fall idle, and collects their output. A worker gets its first unit only
 * once it has said that it is ready, so a worker that starts late, or never, leaves the work to the others.
 */

import { HOST } from "../../host/host.ts";
import type { Account } from "./account.ts";
import { type RunContext, Slice } from "./context.ts";
import type { Parcel } from "./outbox.ts";
import { allocateFlags, CallerSlice, flagStop } from "./pool_flags.ts";
import { callingThread, type PoolThread, workerThread } from "./pool_threads.ts";
import { sharesMemory } from "./shared_memory.ts";
import { POOLED_SLICE_MS, SLICE_MS, WAITING_PIECES } from "./tuning.ts";
import type { Assignment, Pieces, WorkEvent } from "./work.ts";

/** A unit that has been handed out, with its unread output. */
interface Slot<Unit> {
  unit: Unit;
  thread: PoolThread<Unit>;
  parcels: Parcel[];
  finished: boolean;
}

class Pool<Unit> {
  readonly #threads: PoolThread<Unit>[] = [];
  readonly #slots: Slot<Unit>[] = [];
  /** Whether the last unit has been handed out. */
  #drained = false;
  #failure?: { error: unknown };
  #flags?: Int32Array;
  /** Wakes the reader, when it is waiting for an event. */
  #wake?: () => void;
  /** Pending while the reader has pieces to take. The calling thread waits for it, or the workers would stall. */
  #reading?: Promise<void>;
  #caughtUp?: () => void;

  /** Wakes the threads that found no unit, when the end of another has been read. The calling thread is last. */
  readonly #idle: (() => void)[] = [];
  #isCallerIdle = false;

  constructor(private readonly options: Assignment<unknown, Unit, unknown>, private readonly account: Account<Unit>) {}

  /** Starts the workers, and then the calling thread's own work. Once all units are handed out, it starts no more. */
  async start(context: RunContext): Promise<void> {
    const { work, setup, threads, waiting = WAITING_PIECES, own, ahead, sliceMs = POOLED_SLICE_MS } = this.options;
    const { policy } = context;
    if (sharesMemory(context)) this.#flags = allocateFlags();
    const slice = this.#flags ? new CallerSlice(context.slice?.ms ?? SLICE_MS, this.#flags) : new Slice(sliceMs);
    let runOwn = own;
    function runHere(unit: Unit): Pieces {
      runOwn ??= work.open(setup);
      return runOwn(unit);
    }
    const caller = callingThread<Unit>(runHere, waiting, slice);
    const firstUnit: Unit | undefined = own && this.account.nextUnit(true).value;
    const reserved = firstUnit === undefined ? undefined : this.#slotFor(caller, firstUnit);
    const workers: PoolThread<Unit>[] = [];
    const fail = (error: unknown): void => this.fail(error);
    // A worker ends with its last unit, and so frees its memory while the others still work.
    const feedWorker = (worker: PoolThread<Unit>): void =>
      void Promise.all([this.#feed(worker, false), ahead && this.#feed(worker, false)]).then(worker.close, fail);
    this.#threads.push(caller);
    while (workers.length < threads - 1 && !this.#drained) {
      const worker = workerThread(work, setup, waiting, this.#flags);
      workers.push(worker);
      this.#threads.push(worker);
      if (policy?.beforeWork) continue;
      feedWorker(worker);
      // The host may have held this thread for long, and earlier workers may be waiting for a unit.
      if (workers.length > 1) await HOST.pause();
    }
    await policy?.beforeWork?.(workers.map(({ ready }) => ready));
    if (this.#failure) return;
    this.#feed(caller, true, reserved).catch(fail);
    if (policy?.beforeWork) workers.forEach(feedWorker);
  }

  #slotFor(thread: PoolThread<Unit>, unit: Unit): Slot<Unit> {
    const slot = { unit, thread, parcels: [], finished: false };
    this.#slots.push(slot);
    return slot;
  }

  /** Gives one thread unit after unit. Two of these loops for a worker keep its next unit waiting there. */
  async #feed(thread: PoolThread<Unit>, isOwn: boolean, first?: Slot<Unit>): Promise<void> {
    if (await thread.ready !== true) return;
    if (first) await this.#run(first);
    while (!this.#drained) {
      const next = this.account.nextUnit(isOwn);
      if (next.done) break;
      if (next.value === undefined) await this.#rest(isOwn);
      else await this.#run(this.#slotFor(thread, next.value));
      // The reader wakes first, and the calling thread takes another unit only once there is nothing to read.
      if (isOwn) await Promise.resolve().then(() => this.#reading);
    }
    this.#drained = true;
    this.#wake?.();
  }

  /** Resolves once the end of another unit has been read. */
  #rest(isOwn: boolean): Promise<void> {
    if (!isOwn) return new Promise((resolve) => this.#idle.unshift(resolve));
    this.#isCallerIdle = true;
    this.#wake?.();
    return new Promise((resolve) => this.#idle.push(resolve));
  }

  /** Whether no more output can come: no unit is running, and there is none to start, or none that is ready. */
  get #isOver(): boolean {
    return this.#slots.length === 0 && (this.#drained || this.#isCallerIdle);
  }

  async #run(slot: Slot<Unit>): Promise<void> {
    const deliver = async (parcel: Parcel): Promise<void> => {
      slot.parcels.push(parcel);
      this.#wake?.();
      await this.#reading;
    };
    await slot.thread.run(slot.unit, deliver, async (fraction) => {
      try {
        this.account.update(slot.unit, fraction);
        if (!this.#failure) this.account.report();
      } catch (error) {
        this.fail(error);
      }
      await this.#reading;
    });
    slot.finished = true;
    this.#wake?.();
  }

  /** Stops every thread, and makes `events` throw `error`. */
  fail(error: unknown): void {
    this.#failure ??= { error };
    this.#drained = true;
    flagStop(this.#flags);
    for (const thread of this.#threads.splice(0)) thread.close();
    this.#wake?.();
  }

  /** The slot to read from: the first that has something and need not wait for its turn, or else the one in turn. */
  #readable(): Slot<Unit> | undefined {
    const { unordered } = this.options;
    if (!unordered) return this.#slots[0];
    return this.#slots.find(({ unit, parcels, finished }) => (finished || parcels.length > 0) && unordered(unit)) ??
      this.#slots.find(({ unit }) => !unordered(unit));
  }

  async *events(): AsyncGenerator<WorkEvent<Unit>, void, void> {
    while (this.#failure || !this.#isOver) {
      if (this.#failure) throw this.#failure.error;
      const slot = this.#readable();
      const parcel = slot?.parcels.shift();
      if (parcel || slot?.finished) this.#reading ??= new Promise((resolve) => this.#caughtUp = resolve);
      if (slot && parcel) {
        for (const piece of parcel) if (!this.#failure) yield { unit: slot.unit, piece };
        if (!this.#failure) slot.thread.restore(parcel[0].buffer);
      } else if (slot?.finished) {
        this.#slots.splice(this.#slots.indexOf(slot), 1);
        yield { unit: slot.unit };
        this.account.finish(slot.unit);
        this.#isCallerIdle = false;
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
  context: RunContext,
  account: Account<Unit>,
): AsyncGenerator<WorkEvent<Unit>, void, void> {
  const { signal } = context;
  const pool = new Pool(assignment, account);
  const abort = (): void => pool.fail(signal!.reason);
  signal?.throwIfAborted();
  signal?.addEventListener("abort", abort);
  try {
    pool.start(context).catch((error) => pool.fail(error));
    yield* pool.events();
  } finally {
    signal?.removeEventListener("abort", abort);
    pool.fail(undefined);
  }
}
