/**
 * A tally adds up something over the primes or tuples of an interval. Its totals are integers, also for the real sums:
 * those add a fixed-point value that depends on the prime alone, so no order or cut of the work can change them.
 */

import { toDigits } from "../../../foundation/arithmetic/fixed_point.ts";
import { bitLength, max } from "../../../foundation/arithmetic/integers.ts";
import { primeFactors } from "../../../foundation/arithmetic/small_primes.ts";
import { valuesOf } from "../../../foundation/run/work.ts";
import type { Interval, TupleSpec } from "../job.ts";

export interface Measure {
  /** "count" counts tuples. The next three add up over all their members, and "moebius" adds μ(n) over all numbers. */
  of: "count" | "power" | "reciprocal" | "log" | "moebius";
  /** A count has a total for each residue modulo this, by the first member. */
  classes: number;
  power?: number;
}

export interface TallySpec extends TupleSpec, Measure {
  /** A table has a row at each positive multiple of this. */
  step: bigint | null;
}

/** The cells of an interval between the rows of a table: the row that ends the first, and their number. */
export interface Cells {
  firstRow: bigint;
  count: number;
}

/** Without a step, there is one cell. */
export function cellsBy(step: bigint | null, { start, stop }: Interval): Cells {
  if (!step) return { firstRow: stop, count: 1 };
  const [first, last] = [start, stop].map((n) => (max(1n, n) + step - 1n) / step);
  return { firstRow: first * step, count: Number(last - first) + 1 };
}

/**
 * Pairs of a key and an amount. A key adds the amount to the total before it. 0 says that all rows up to it are whole.
 */
export type Entries = bigint[];
export const ROWS_ARE_WHOLE = 0n;

/** A total for each class. Many classes are counts, and are packed, since a million bigints would swell the heap. */
export type Totals = bigint[] | BigInt64Array;

export function emptyTotals({ classes }: Measure): Totals {
  return classes > 1 ? new BigInt64Array(classes) : [];
}

/** The totals, and the entries that have yet to be added to them, or for a table to its rows. */
export interface Tally {
  totals: Totals;
  entries: Entries;
}

export const MAX_SUMMED_POWER = 4;
const SIGNIFICANT_DIGITS = 15;

/** The bits after the point in a real sum. A reciprocal keeps all the bits that its f64 has. */
export function fractionBits({ of, stop }: TallySpec): number {
  return of === "log" ? 96 : bitLength(stop) + 110;
}

/** A total as it is printed. */
export function describeTotal(spec: TallySpec, total: bigint): string {
  const isReal = spec.of === "log" || spec.of === "reciprocal";
  return isReal ? toDigits(total, fractionBits(spec), SIGNIFICANT_DIGITS) : String(total);
}

/** Each residue that is coprime to the modulus or has a count, with that count. */
export function* countsByResidue(totals: Totals, modulus: number): Generator<[number, bigint], void, void> {
  const primes = primeFactors(modulus);
  for (let r = 0; r < modulus; r++) if (totals[r] || primes.every((p) => r % p !== 0)) yield [r, totals[r] ?? 0n];
}

/** A piece holds each entry as its key, the signed number of its limbs, and those. */
const LIMB_BITS = 48;
const PIECE_VALUES = 2 ** 15;
/** A piece is read in cuts of about this many values. More entries would outlive the young heap, and fill the old. */
const READ_VALUES = 2 ** 10;

/** Packs entries into pieces. It makes no garbage, which would swell a worker's heap. */
export class EntryWriter {
  #values = new Float64Array(READ_VALUES);
  #length = 0;

  add(key: number, amount: number | bigint): void {
    this.#push(key);
    if (typeof amount === "number") {
      this.#push(Math.sign(amount) || 1);
      return this.#push(Math.abs(amount));
    }
    const countAt = this.#length;
    this.#push(0);
    for (let rest = amount < 0n ? -amount : amount; rest > 0n; rest >>= BigInt(LIMB_BITS)) {
      this.#push(Number(BigInt.asUintN(LIMB_BITS, rest)));
      this.#values[countAt] += amount < 0n ? -1 : 1;
    }
  }

  #push(value: number): void {
    if (this.#length === this.#values.length) {
      const longer = new Float64Array(2 * this.#length);
      longer.set(this.#values);
      this.#values = longer;
    }
    this.#values[this.#length++] = value;
  }

  get isFull(): boolean {
    return this.#length >= PIECE_VALUES;
  }

  /** The piece is valid until the next entry is added. */
  take(): Uint8Array {
    const piece = new Uint8Array(this.#values.buffer, 0, 8 * this.#length);
    this.#length = 0;
    return piece;
  }
}

/** Cuts a piece into shorter ones, between its entries. */
export function* cutEntries(piece: Uint8Array): Generator<Uint8Array, void, void> {
  const values = valuesOf(piece);
  for (let begin = 0, end = 0; begin < values.length; begin = end) {
    while (end < Math.min(values.length, begin + READ_VALUES)) end += 2 + Math.abs(values[end + 1]);
    yield piece.subarray(8 * begin, 8 * end);
  }
}

export function readEntries(piece: Float64Array): Entries {
  const entries: Entries = [];
  for (let at = 0; at < piece.length; at += 2 + Math.abs(piece[at + 1])) {
    let amount = 0n;
    for (let limb = Math.abs(piece[at + 1]); limb > 0; limb--) {
      amount = (amount << BigInt(LIMB_BITS)) + BigInt(piece[at + 1 + limb]);
    }
    entries.push(BigInt(piece[at]), piece[at + 1] < 0 ? -amount : amount);
  }
  return entries;
}
