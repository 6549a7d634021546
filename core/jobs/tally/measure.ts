/**
 * A tally adds up something over the primes or tuples of an interval. Its totals are integers, also for the real sums:
 * those add a fixed-point value that depends on the prime alone, so no order or cut of the work can change them.
 */

import { toDigits } from "../../arithmetic/fixed_point.ts";
import { bitLength } from "../../arithmetic/integers.ts";
import { primeFactors } from "../../arithmetic/small_primes.ts";
import { pieceOf } from "../../run/work.ts";
import type { TupleSpec } from "../job.ts";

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

/** Pairs of a key and an amount. A key adds the amount to the total before it. 0 says that all rows up to it are whole. */
export type Entries = bigint[];
export const ROWS_ARE_WHOLE = 0n;

/** The totals, and the entries that have yet to be added to them, or for a table to its rows. */
export interface Tally {
  totals: bigint[];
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
export function* countsByResidue(totals: bigint[], modulus: number): Generator<[number, bigint], void, void> {
  const primes = primeFactors(modulus);
  for (let r = 0; r < modulus; r++) if (totals[r] || primes.every((p) => r % p !== 0)) yield [r, totals[r] ?? 0n];
}

/** A piece holds each entry as its key, the signed number of its limbs, and those. */
const LIMB_BITS = 48;
const PIECE_VALUES = 2 ** 15;

/** Packs entries into pieces. */
export class EntryWriter {
  #values: number[] = [];

  add(key: number, amount: number | bigint): void {
    if (typeof amount === "number") return void this.#values.push(key, Math.sign(amount) || 1, Math.abs(amount));
    const at = this.#values.push(key, 0) - 1;
    for (let rest = amount < 0n ? -amount : amount; rest > 0n; rest >>= BigInt(LIMB_BITS)) {
      this.#values.push(Number(BigInt.asUintN(LIMB_BITS, rest)));
      this.#values[at] += amount < 0n ? -1 : 1;
    }
  }

  get isFull(): boolean {
    return this.#values.length >= PIECE_VALUES;
  }

  take(): Uint8Array {
    return pieceOf(this.#values.splice(0));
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
