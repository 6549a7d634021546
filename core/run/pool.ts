/**
 * Hands units to lanes as they fall idle, and gives their output back. A worker gets its first unit only once it has
 * said that it is ready, so one that cannot start, or starts late, leaves the work to the others.
 */

import { type Lane, localLane, workerLane } from "./lanes.ts";
import type { Work, WorkEvent, WorkOptions } from "./work.ts";

interface Slot<Unit> {
  unit: Unit;
  lane: Lane<Unit>;
  pieces: Uint8Array<ArrayBuffer>[];
  finished: boolean;
}

class Pool<Unit> {
  readonly #lanes: Lane<Unit>[] = [];
  readonly #slots: Slot<Unit>[] = [];
  /** No more units are handed out. */
  #drained = false;
  #failure?: { error: unknown };
  #wake?: () => void;
  /** Pending while the reader has pieces to take. If this thread worked on meanwhile, the workers would stall. */
  #reading?: Promise<void>;
  #caughtUp?: () => void;

  constructor(private readonly units: Iterator<Unit>, private readonly options: WorkOptions<Unit>) {}

  add(lane: Lane<Unit> | undefined): void {
    if (lane) this.#lanes.push(lane);
  }

  async start(own: Lane<Unit>): Promise<void> {
    if (this.options.awaitWorkers) await Promise.all(this.#lanes.map(({ ready }) => ready));
    const feeds = [own, ...this.#lanes, ...this.options.ahead ? this.#lanes : []];
    this.#lanes.push(own);
    for (const lane of feeds) this.#feed(lane, lane === own).catch((error) => this.fail(error));
  }

  async #feed(lane: Lane<Unit>, isOwn: boolean): Promise<void> {
    if (!await lane.ready) return;
    for (let next; !this.#drained && !(next = this.units.next()).done;) {
      const slot: Slot<Unit> = { unit: next.value, lane, pieces: [], finished: false };
      this.#slots.push(slot);
      const deliver = async (piece: Uint8Array<ArrayBuffer>): Promise<void> => {
        slot.pieces.push(piece);
        this.#wake?.();
        await this.#reading;
      };
      await lane.run(slot.unit, deliver, async (fraction) => {
        try {
          if (!this.#failure) this.options.watch?.(slot.unit, fraction);
        } catch (error) {
          this.fail(error);
        }
        await this.#reading;
      });
      slot.finished = true;
      this.#wake?.();
      // The reader wakes first, and this thread takes more only once there is nothing to read.
      if (isOwn) await Promise.resolve().then(() => this.#reading);
    }
    this.#drained = true;
    this.#wake?.();
  }

  /** Stops every lane, and makes `events` throw `error`. */
  fail(error: unknown): void {
    this.#failure ??= { error };
    this.#drained = true;
    for (const lane of this.#lanes.splice(0)) lane.close();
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
        if (!this.#failure) slot.lane.restore(piece.buffer);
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

/** `runWork` on several threads. */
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
    for (let workers = 1; workers < threads; workers++) pool.add(workerLane(work, setup, waiting));
    pool.start(localLane(options.own ?? work.open(setup), waiting, options.sliceMs));
    yield* pool.events();
  } finally {
    signal?.removeEventListener("abort", abort);
    pool.fail(undefined);
  }
}
