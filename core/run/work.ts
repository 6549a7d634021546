/** Work is a stream of units that any thread can do. An engine says what they are, and `runWork` runs them. */

import type { Address, Machine } from "../wasm/machine.ts";
import type { KernelModule } from "../wasm/module.ts";
import { drive, openSlice } from "./drive.ts";
import { PIECE_BYTES } from "./tuning.ts";

/** Like Steps, but it also yields its output, in pieces of at most PIECE_BYTES that are valid until the next. */
export type Pieces = Generator<number | Uint8Array, void, void>;

/** Does one unit at a time. Its steps add up to 1 at most. */
export type Performer<Unit> = (unit: Unit) => Pieces;

/** A `Setup` and each `Unit` pass between threads, so they are plain data. */
export interface Work<Setup, Unit> {
  /** Its key in circlesieve_worker.ts. */
  name: string;
  /** Those that hold its hot kernels, which are compiled once for all threads. */
  modules: KernelModule[];
  /** Each thread calls it once. */
  open(setup: Setup): Performer<Unit>;
}

/** A piece of a unit's output, valid until the next event; or, without one, the end of that unit. */
export interface WorkEvent<Unit> {
  unit: Unit;
  piece?: Uint8Array;
}

export interface WorkOptions<Unit> {
  /** The caller's thread is one of them, and takes the first unit. */
  threads: number;
  /** The pieces that a thread may have on their way to the reader. */
  waiting: number;
  /** Events come in the order of the units. Otherwise they come as they happen. */
  ordered: boolean;
  /** Each worker holds its next unit already. Short units then follow without a wait, but long ones end less evenly. */
  ahead?: boolean;
  /** How long this thread may work before it serves the workers. Units that are long and held ahead allow more. */
  sliceMs?: number;
  signal?: AbortSignal;
  /** Hears how far a unit has come, and may throw to stop the work. */
  watch?(unit: Unit, fraction: number): void;
  /** Stands in for `work.open(setup)` on the caller's thread. */
  own?: Performer<Unit>;
  /** Starts only once every worker is ready or has failed. Tests need it, to reach workers with small units. */
  awaitWorkers?: boolean;
}

/** A unit is taken from `units` only when a thread is free for it. Leaving the loop early stops the workers. */
export async function* runWork<Setup, Unit>(
  work: Work<Setup, Unit>,
  setup: Setup,
  units: Iterable<Unit>,
  options: WorkOptions<Unit>,
): AsyncGenerator<WorkEvent<Unit>, void, void> {
  const { signal, watch } = options;
  signal?.throwIfAborted();
  if (options.threads > 1) {
    const { runPool } = await import("./pool.ts");
    return yield* runPool(work, setup, units, options);
  }
  const perform = options.own ?? work.open(setup);
  const slice = openSlice();
  for (const unit of units) {
    const watchUnit = (fraction: number): void => {
      signal?.throwIfAborted();
      watch?.(unit, fraction);
    };
    for await (const piece of drive(perform(unit), watchUnit, slice)) yield { unit, piece };
    yield { unit };
  }
}

/** The pieces that hold `bytes` of a machine's memory. */
export function* piecesAt(machine: Machine, address: Address, bytes: number): Pieces {
  const end = address + bytes;
  for (let at = address; at < end; at += PIECE_BYTES) yield machine.u8.subarray(at, Math.min(end, at + PIECE_BYTES));
}

/** The piece that holds `values`. Larger numbers must be given as distances, or in parts. */
export function pieceOf(values: ArrayLike<number>): Uint8Array {
  return new Uint8Array(Float64Array.from(values).buffer);
}

export function valuesOf(piece: Uint8Array): Float64Array {
  return new Float64Array(piece.buffer, piece.byteOffset, piece.length / 8);
}
