/**
 * Covers the evens of one block. If a cluster's largest prime is origin − δ − 8·M·shift, then the even origin + r + j·M
 * leaves r + δ + (j + 8·shift)·M, which is bit j + 8·shift of the table's row for r + δ. That row exists if r + δ is
 * coprime to the wheel, so the clusters that suit r depend only on its class modulo the wheel.
 */

import { testPrime } from "../../foundation/arithmetic/primality.ts";
import { coprimesOf } from "../../foundation/arithmetic/small_primes.ts";
import type { Address } from "../../foundation/wasm/machine.ts";
import type { Cluster } from "./clusters.ts";
import { LIST_BYTES, OPEN, ROW_BITS, ROW_BYTES, TABLE_ROW_BYTES, WANTED } from "./layout.ts";
import { clustersWanted, spacingOf, suitedShare, uncheckedRows } from "./shape.ts";
import type { SmallPrimeTable } from "./table.ts";
import { CLUSTER_PRIMES } from "./tuning.ts";

/** What the kernel has made of some evens: how many it has covered, and the others, as distances from the origin. */
export interface Covered {
  count: number;
  open: number[];
}

export class BlockCover {
  /** The list of each even class, in ascending order. */
  readonly #lists: Address;
  /** The i of each of the table's rows, as far as the lists reach. */
  readonly #numbers: Int32Array;
  /** How many turns of rows are in use at a time, for all but a few evens. */
  #turnsInUse = 0;

  /** Allocates a region, which stays until the caller releases it. */
  constructor(private readonly table: SmallPrimeTable) {
    const { wheel, planes, reach } = table.shape;
    const coprimes = coprimesOf(wheel);
    this.#lists = table.machine.allocate(LIST_BYTES * wheel / 2);
    this.#numbers = Int32Array.from(
      { length: planes * (reach + 1) },
      (_, row) => wheel * Math.floor(row / planes) + coprimes[row % planes],
    );
  }

  /** Starts on a block. The δ of its `clusters` ascend, and lie within the table's reach. */
  use(clusters: Cluster[]): void {
    const { machine: { u32 }, shape } = this.table;
    const { wheel, planes } = shape;
    const lists = this.#lists;
    const numbers = this.#numbers;
    for (let list = lists; list < lists + LIST_BYTES * wheel / 2; list += LIST_BYTES) u32[list / 4] = list + 4;
    let firstRow = 0;
    for (const { delta, shift } of clusters) {
      while (numbers[firstRow] < delta) firstRow++;
      for (let row = firstRow; row < firstRow + planes; row++) {
        const list = lists + LIST_BYTES * (numbers[row] - delta >> 1);
        const end = u32[list >> 2];
        if (end === list + LIST_BYTES) continue;
        u32[end >> 2] = TABLE_ROW_BYTES * row + shift;
        u32[list >> 2] = end + 4;
      }
    }
    const usual = uncheckedRows(shape) / suitedShare(shape) / clustersWanted(shape);
    this.#turnsInUse = Math.min(shape.reach, Math.ceil(1.5 * usual * (clusters.at(-1)?.delta ?? 0) / wheel));
  }

  /** Covers the evens whose r lies in one `turn` of the wheel, among the block's first `length` numbers. */
  cover(turn: number, length: number): Covered {
    const { kernels, shape: { wheel, turns, planes } } = this.table;
    const period = wheel * turns;
    const ahead = this.#rowsOf(turn + this.#turnsInUse);
    kernels.fetchRows(ahead, ahead + TABLE_ROW_BYTES * planes);
    // The first classes may have one even more than the others.
    const longer = Math.max(0, Math.min(wheel / 2, Math.ceil((length % period - wheel * turn) / 2)));
    const columns = Math.floor(length / period);
    const covered: Covered = { count: 0, open: [] };
    this.#coverClasses(turn, 0, longer, columns + 1, covered);
    this.#coverClasses(turn, longer, wheel / 2, columns, covered);
    return covered;
  }

  /** The small prime with which the kernel covers the even at a `distance` from the origin, or 0 if it does not. */
  partnerOf(distance: number): number {
    const { machine: { u32 }, bytes, shape } = this.table;
    const { wheel, turns } = shape;
    const column = Math.floor(distance / (wheel * turns));
    const rows = this.#rowsOf(Math.floor(distance / wheel) % turns);
    const list = this.#lists + LIST_BYTES * (distance % wheel / 2);
    for (const offset of u32.subarray(list / 4 + 1, u32[list / 4] / 4)) {
      if (bytes[rows + offset + (column >> 3)] >> column % 8 & 1) continue;
      // The bit says that one of these is prime. The last is taken on the table's word.
      const shift = offset % TABLE_ROW_BYTES;
      let p = distance - distance % wheel + this.#numbers[(offset - shift) / TABLE_ROW_BYTES] +
        8 * wheel * turns * shift;
      for (let member = 1; member < CLUSTER_PRIMES && !testPrime(BigInt(p)); member++) p += spacingOf(shape);
      return p;
    }
    return 0;
  }

  #rowsOf(turn: number): Address {
    return this.table.address + TABLE_ROW_BYTES * this.table.shape.planes * turn;
  }

  /** Adds to `covered` the first `columns` evens of each class from the index `from` up to `to`. */
  #coverClasses(turn: number, from: number, to: number, columns: number, covered: Covered): void {
    if (from === to) return;
    const { machine: { u8 }, kernels, shape } = this.table;
    u8.fill(0xff, WANTED, WANTED + ROW_BYTES).fill(0, WANTED + (columns >> 3), WANTED + ROW_BYTES);
    if (columns < ROW_BITS) u8[WANTED + (columns >> 3)] = (1 << columns % 8) - 1;
    const unchecked = 4 * Math.ceil(uncheckedRows(shape));
    const end = this.#lists + LIST_BYTES * to;
    for (let list = this.#lists + LIST_BYTES * from; list < end; list += LIST_BYTES) {
      const stopped = kernels.coverClasses(list, end, this.#rowsOf(turn), unchecked);
      covered.count += columns * (stopped - list) / LIST_BYTES;
      list = stopped;
      const r = shape.wheel * turn + 2 * (list - this.#lists) / LIST_BYTES;
      for (let j = 0; list < end && j < columns; j++) {
        if (u8[OPEN + (j >> 3)] >> j % 8 & 1) covered.open.push(r + j * shape.wheel * shape.turns);
        else covered.count++;
      }
    }
  }
}
