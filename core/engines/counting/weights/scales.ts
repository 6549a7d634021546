/**
 * Scales weigh the leaves of a term with wat/engines/counting/weights.wat, segment by segment. They keep an account for
 * each level of D, or just one: the weight of its leaves, and that of its survivors in the segments so far.
 */

import { gcd } from "../../../foundation/arithmetic/integers.ts";
import { coprimesOf } from "../../../foundation/arithmetic/small_primes.ts";
import type { Address } from "../../../foundation/wasm/machine.ts";
import type { CountingKernels } from "../kernels.ts";
import {
  BLOCK_SIZE,
  COUNT_BIT,
  COUNTED_BYTES,
  ENTRIES,
  ENTRY_SIZE,
  PLACED_LEAVES,
  PLACES_BYTES,
  ROW,
  SLOT_LEAVES,
  SLOT_SIZE,
  SLOTS,
  WEIGHED_BYTES,
} from "../layout.ts";
import type { Sums } from "../partial_sums.ts";
import type { TableSpace } from "../tables.ts";
import { type Classes, classesOf } from "./weight.ts";

const WHEEL = coprimesOf(30);
/** The classes in one index. */
const LANES = 8;

/** An index of the current segment, and its rows of weights. */
class Index {
  readonly address: Address;
  /** The record after the segment, which has its whole weight. */
  end: Address = 0;
  #bytes = 0;
  #isNew = 0;
  readonly #rows: Address;

  /** `weightOf` gives the weight of each number in the first `period` bytes, which is a multiple of 4. */
  constructor(
    private readonly space: TableSpace,
    private readonly period: number,
    weightOf: (n: number) => [low: number, high: number],
  ) {
    const { machine } = space;
    this.address = machine.allocate(ENTRIES + ENTRY_SIZE * (WEIGHED_BYTES / 4 + 1));
    this.#rows = machine.allocateFilled(ROW * (period + 3), 0);
    const { u32 } = machine;
    for (let byte = 0; byte < period + 3; byte++) {
      const row = (this.#rows + ROW * byte) / 4;
      WHEEL.forEach((residue, bit) => {
        const [low, high] = weightOf(30 * byte + residue);
        for (let from = row, to = row + (2 << bit); from < row + (2 << bit); from += 2, to += 2) {
          u32[to] = u32[from] + low;
          u32[to + 1] = u32[from + 1] + high;
        }
      });
    }
  }

  /** Starts on the `bytes` from the byte `first` of the weight's period on. */
  open(first: number, bytes: number): void {
    const period = ROW * this.period;
    const entries = this.address + ENTRIES;
    this.end = this.address + BLOCK_SIZE * bytes / COUNTED_BYTES;
    this.#bytes = bytes;
    this.#isNew = 1;
    const row = this.#rows + ROW * (first % this.period);
    this.space.kernels.openIndex(entries, entries + ENTRY_SIZE * (bytes / 4 + 1), row, this.#rows + period, period);
  }

  refresh(kernel: CountingKernels["refreshIndex0"], bits: Address): void {
    kernel(this.address, bits, this.#bytes, this.#isNew);
    this.#isNew = 0;
  }
}

export abstract class Scales {
  /** Where the kernels place leaves. */
  readonly places: Address;
  /** The first number of the current segment. */
  protected low = 0;

  /** Its regions stay until the caller releases them. */
  constructor(protected readonly space: TableSpace) {
    this.places = space.machine.allocate(2 * PLACES_BYTES);
  }

  /**
   * Adds `factor` times the leaves of a level whose m are the i32 in [begin, end), in the tables or else the machine.
   */
  addList(
    account: number,
    level: number,
    p: number,
    begin: Address,
    end: Address,
    factor: number,
    inTables: boolean,
  ): void {
    const { kernels } = this.space;
    const place = inTables && kernels.placeLeaves1 || kernels.placeLeaves0;
    for (; begin < end; begin += 4 * PLACED_LEAVES) {
      const stop = Math.min(end, begin + 4 * PLACED_LEAVES);
      place(begin, stop, level, this.low % 2 ** 32, this.places);
      this.addPlaced(account, (stop - begin) / 4, factor, p, 0);
    }
  }

  /** Starts on the segment of `bytes`, a multiple of COUNTED_BYTES, from the number `low`, a multiple of 30. */
  abstract open(low: number, bytes: number): void;
  /** Reads the segment's bits as they now stand. */
  abstract weigh(bits: Address): void;
  /** Adds `count` leaves that have been placed, each with the weight factor·f(p·(base + m)). */
  abstract addPlaced(account: number, count: number, factor: number, p: number, base: number): void;
  /** Ends the segment for an account, whose later leaves count all that was last weighed. */
  abstract settle(account: number): void;
  abstract sums(): Sums;
}

class SizeScales extends Scales {
  readonly #index: Index;
  readonly #weights: bigint[];
  readonly #counts: bigint[];
  #sum = 0n;
  #bigLow = 0n;

  constructor(space: TableSpace, accounts: number) {
    super(space);
    this.#index = new Index(space, 4, (n) => [n, 1 << COUNT_BIT - 32]);
    this.#weights = Array(accounts).fill(0n);
    this.#counts = Array(accounts).fill(0n);
  }

  open(low: number, bytes: number): void {
    this.low = low;
    this.#bigLow = BigInt(low);
    this.#index.open(0, bytes);
  }

  weigh(bits: Address): void {
    this.#index.refresh(this.space.kernels.refreshIndex1, bits);
  }

  #add(account: number, count: number, scale: bigint): void {
    const [ms, counts, lows, highs] = this.space.kernels.addSizes(
      this.places,
      this.places + 4 * count,
      this.#index.address,
    );
    this.#sum += scale * (ms * this.#counts[account] + counts * this.#bigLow + lows + (highs << 20n));
    this.#weights[account] += scale * ms;
  }

  addPlaced(account: number, count: number, factor: number, p: number, base: number): void {
    this.#add(account, count, BigInt(factor * p));
    if (base === 0) return;
    const ms = (this.places + PLACES_BYTES) / 4;
    this.space.machine.u32.fill(1, ms, ms + count);
    this.#add(account, count, BigInt(factor * p * base));
  }

  settle(account: number): void {
    const { u32 } = this.space.machine;
    const [low, high] = [u32[this.#index.end / 4], u32[this.#index.end / 4 + 1]];
    const offsets = low + 2 ** 32 * (high % 2 ** (COUNT_BIT - 32));
    this.#counts[account] += BigInt(high >>> COUNT_BIT - 32) * this.#bigLow + BigInt(offsets);
  }

  sums(): Sums {
    return { sum: this.#sum, weights: this.#weights, counts: this.#counts };
  }
}

/** The slots are emptied after this many leaves, before an i32 could overflow. */
const MOST_PENDING = 2 ** 15;

class ClassScales extends Scales {
  readonly #indexes: { index: Index; slots: Address }[] = [];
  /** For each residue r: r / modulus in 64 bits, rounded up. A multiple of it is then a residue in its top byte. */
  readonly #turns: bigint[];
  readonly #slotOf: number[];
  /** The kernel for this many classes, and the i32 of a slot in which it counts the leaves. */
  readonly #addClasses: CountingKernels["addClasses0"];
  readonly #leavesAt: number;
  /** A row of classes for each account. */
  readonly #weights: Float64Array;
  readonly #counts: Float64Array;
  /** The sum is the packed part plus the floats, which are at most `#bound` in size. */
  readonly #floats: Float64Array;
  #packed = 0n;
  #bound = 0;
  #pending = 0;
  /** The bits that have been weighed, which no count exceeds. */
  #bits = 0;

  constructor(space: TableSpace, private readonly accounts: number, private readonly classes: Classes) {
    super(space);
    const { modulus, residues, places } = classes;
    const own = modulus / Number(gcd(BigInt(modulus), 30n));
    const period = own * 4 / Number(gcd(BigInt(own), 4n));
    for (let first = 0; first < residues.length; first += LANES) {
      const index = new Index(space, period, (n) => {
        const lane = places[n % modulus] - first;
        return [0, 4].map((half) => lane >= half && lane < half + 4 ? 1 << 8 * (lane - half) : 0) as [number, number];
      });
      this.#indexes.push({ index, slots: space.machine.allocateFilled(SLOT_SIZE * SLOTS, 0) });
    }
    this.#addClasses = residues.length > 3 ? space.kernels.addClasses1 : space.kernels.addClasses0;
    this.#leavesAt = residues.length > 3 ? SLOT_LEAVES / 4 : 3;
    this.#turns = Array.from(places, (_, r) => (BigInt(r) << 64n) / BigInt(modulus) + 1n);
    this.#slotOf = residues.map((r) => SLOT_SIZE * Math.floor(SLOTS * r / modulus));
    this.#weights = new Float64Array(accounts * residues.length);
    this.#counts = new Float64Array(accounts * residues.length);
    this.#floats = new Float64Array(residues.length);
  }

  open(low: number, bytes: number): void {
    this.low = low;
    this.#bits += 8 * bytes;
    for (const { index } of this.#indexes) index.open(low / 30, bytes);
  }

  weigh(bits: Address): void {
    for (const { index } of this.#indexes) index.refresh(this.space.kernels.refreshIndex0, bits);
  }

  addPlaced(account: number, count: number, factor: number, p: number, base: number): void {
    const { modulus } = this.classes;
    const [turn, bias] = [this.#turns[p % modulus], this.#turns[base * p % modulus]];
    for (const { index, slots } of this.#indexes) {
      this.#addClasses(this.places, this.places + 4 * count, index.address, factor, turn, bias, slots);
    }
    this.#pending += count;
    if (this.#pending > MOST_PENDING) this.#emptySlots(account);
  }

  #emptySlots(account: number): void {
    const { u32 } = this.space.machine;
    const { products } = this.classes;
    const [floats, counts, size] = [this.#floats, this.#counts, this.#floats.length];
    const most = 2 * this.#pending * this.#bits;
    this.#bound += most;
    if (this.#bound > 2 ** 53) {
      this.#packed += this.classes.pack(floats);
      floats.fill(0);
      this.#bound = most;
    }
    for (let group = 0; group < this.#indexes.length; group++) {
      for (let i = 0; i < size; i++) {
        const slot = (this.#indexes[group].slots + this.#slotOf[i]) / 4;
        const leaves = u32[slot + this.#leavesAt] | 0;
        u32[slot + this.#leavesAt] = 0;
        if (group === 0) this.#weights[account * size + i] += leaves;
        for (let j = LANES * group, at = slot; j < size && at < slot + LANES; u32[at++] = 0, j++) {
          floats[products[i * size + j]] += (u32[at] | 0) + leaves * counts[account * size + j];
        }
      }
    }
    this.#pending = 0;
  }

  settle(account: number): void {
    if (this.#pending > 0) this.#emptySlots(account);
    const { u32 } = this.space.machine;
    const size = this.#floats.length;
    for (let j = 0; j < size; j++) {
      this.#counts[account * size + j] += u32[this.#indexes[j >> 3].index.end / 4 + (j % LANES >> 1)] >>> 16 * (j & 1) &
        0xffff;
    }
  }

  sums(): Sums {
    const size = this.#floats.length;
    const rowsOf = (all: Float64Array): bigint[] =>
      Array.from({ length: this.accounts }, (_, i) => this.classes.pack(all.subarray(i * size, (i + 1) * size)));
    return {
      sum: this.#packed + this.classes.pack(this.#floats),
      weights: rowsOf(this.#weights),
      counts: rowsOf(this.#counts),
    };
  }
}

export function scalesOf(space: TableSpace, accounts: number): Scales {
  const { weight } = space;
  return weight === "size" ? new SizeScales(space, accounts) : new ClassScales(space, accounts, classesOf(weight!));
}
