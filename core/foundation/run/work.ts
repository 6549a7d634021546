/**
 * The contract between an engine and the threads. An engine cuts its work into units that any thread can do, and each
 * unit yields its output as pieces of bytes. `runWork` in run_work.ts hands the units out.
 */

import type { Address, Machine } from "../wasm/machine.ts";
import type { KernelModule } from "../wasm/module.ts";
import type { Cover, Ledger } from "./ledger.ts";
import { PIECE_BYTES } from "./tuning.ts";

/** Like `Steps`, but it also yields output, in pieces of at most PIECE_BYTES. Each piece is valid until the next. */
export type Pieces = Generator<number | Uint8Array, void, void>;

/** Does one unit. Calls must not overlap. The fractions that a call yields add up to 1 at most. */
export type UnitRunner<Unit> = (unit: Unit) => Pieces;

/** A kind of work. Its `Setup` and each `Unit` are sent between threads, so they must be plain data. */
export interface Work<Setup, Unit> {
  /** The key under which core/worker.ts lists this work. */
  name: string;
  /** The modules that hold the hot kernels. They are compiled once for all threads. */
  modules: KernelModule[];
  /** Prepares a thread for this work. Each thread calls it once. */
  open(setup: Setup): UnitRunner<Unit>;
}

/** A piece of a unit's output, valid until the next event. An event without a piece marks the end of its unit. */
export interface WorkEvent<Unit> {
  unit: Unit;
  piece?: Uint8Array;
}

/** Work together with its units, and the way in which threads are to share them. */
export interface Assignment<Setup, Unit, Item = WorkEvent<Unit>> {
  work: Work<Setup, Unit>;
  setup: Setup;
  /**
   * A unit is taken only when a thread is free for it, so there may be no end to them. Where units depend on results,
   * undefined means "none until another unit's end has been read". `next` is told whether the calling thread asks.
   */
  units: Iterable<Unit | undefined> | Iterable<Unit | undefined, unknown, boolean>;
  /** Holds what the units must do between them. It must be made from the question, and not from the units. */
  ledger: Ledger;
  /** What a unit does of that, as the unit's own members say. */
  coverOf(unit: Unit): Cover;
  /** The number of threads, counting the calling thread. */
  threads: number;
  /** How many unread pieces a thread may have before it must wait. */
  waiting?: number;
  /** Whether a unit's events come as they happen. Those of the other units come in the order of these units. */
  unordered?(unit: Unit): boolean;
  /**
   * Whether each worker is sent its next unit in advance. Short units then follow without a wait, but with long units
   * the threads finish less evenly.
   */
  ahead?: boolean;
  /** How long the calling thread may work between two turns of the event loop, where threads share no memory. */
  sliceMs?: number;
  /** The share of all the work that a unit is. Without this, the fractions that are reported stay 0. */
  shareOf?(unit: Unit): number;
  /** The items that an event stands for. Without this, the items are the events themselves. */
  read?(event: WorkEvent<Unit>): Item[];
  /** Used on the calling thread in place of `work.open(setup)`. The first unit is then that thread's. */
  own?: UnitRunner<Unit>;
}

/** Yields `bytes` of a machine's memory as pieces. */
export function* piecesAt(machine: Machine, address: Address, bytes: number): Pieces {
  const end = address + bytes;
  for (let at = address; at < end; at += PIECE_BYTES) yield machine.u8.subarray(at, Math.min(end, at + PIECE_BYTES));
}

/** Packs numbers into a piece, as f64. Integers past 2^53 must be sent as offsets, or in halves. */
export function pieceOf(values: ArrayLike<number>): Uint8Array {
  return new Uint8Array(new Float64Array(values).buffer);
}

/** The numbers that `pieceOf` packed. */
export function valuesOf(piece: Uint8Array): Float64Array {
  return new Float64Array(piece.buffer, piece.byteOffset, piece.length / 8);
}
