/** Sieves families of polynomials for smooth values, as work for threads. */

import type { Pieces, Work } from "../../../foundation/run/work.ts";
import { type Address, roundUp } from "../../../foundation/wasm/machine.ts";
import { FACTORING_MODULE } from "../kernels.ts";
import { type FactorBase, limbsOf, placeOf } from "./factor_base.ts";
import { QUADRATIC_MODULE, QuadraticMachine } from "./kernels.ts";
import {
  A_FACTORS,
  BASE_END,
  FOUND,
  FOUND_END,
  GROUP,
  INTERVAL,
  INTERVAL_BYTES,
  KN,
  LIMB_BYTES,
  LOGS,
  MOST_COFACTOR,
  MOST_MISSING,
  PRIMES,
  RECORD_LARGE,
  SIEVED_FROM,
  SPARSE_FROM,
  SQUARE_ROOTS,
} from "./layout.ts";
import { chooseFactors, nextPolynomial, openFamily } from "./polynomials.ts";
import { FAMILY_END, recordWords } from "./relations.ts";
import type { Sizes } from "./sizes.ts";
import { BLOCK, BLOCKED_PRIMES, LISTED_AT_ONCE, MARGIN } from "./tuning.ts";

export interface SieveSetup {
  base: FactorBase;
  sizes: Sizes;
}

/** A byte of the interval is a candidate once it reaches this. */
const THRESHOLD = 128;
/** How many bytes are sieved between two pauses, in two milliseconds or so. */
const BYTES_AT_ONCE = 2 ** 21;
/** The room that is kept free for the records found between two pauses. */
const FOUND_RESERVE = 2 ** 17;

/**
 * Sieves polynomials for one factor base. The base lies at fixed addresses, so only one PolynomialSieve can use a
 * machine at a time.
 */
export class PolynomialSieve {
  /** The length of the interval, 2M. */
  readonly length: number;
  readonly #base: FactorBase;
  readonly #limbs: number;
  /**
   * Byte offsets into the base: the first prime that is sieved, the first that takes the interval in one go and not in
   * blocks, and the first that may miss it.
   */
  readonly #sieved: number;
  readonly #whole: number;
  readonly #sparse: number;
  /** The primes that may miss the interval, in runs that share one logarithm. */
  readonly #runs: { at: number; end: number; log: number }[] = [];
  /** The bound on a large prime. */
  readonly #mostLarge: number;
  /** A cofactor above this may be the product of two large primes. */
  readonly #leastPair: number;
  /** What each byte of the interval starts at, so that a candidate reaches THRESHOLD. */
  readonly #firstByte: number;
  readonly #atOnce: number;

  constructor(private readonly machine: QuadraticMachine, { base, sizes }: SieveSetup) {
    const { primes } = base;
    const { u32 } = machine;
    const largest = primes.at(-1)!;
    const kn = base.n * BigInt(base.multiplier);
    const length = 1024 * sizes.kibibytes;
    this.length = length;
    const end = 4 * primes.length;
    this.#base = base;
    this.#atOnce = Math.ceil(BYTES_AT_ONCE / length);
    this.#limbs = limbsOf(base);
    this.#sieved = 4 * roundUp(placeOf(base, sizes.firstSieved), 4);
    this.#sparse = 4 * roundUp(placeOf(base, length), GROUP);
    this.#whole = Math.min(
      this.#sparse,
      Math.max(this.#sieved, 4 * placeOf(base, Math.min(BLOCKED_PRIMES, length / 8))),
    );
    for (let at = this.#sparse; at < end; at = this.#runs.at(-1)!.end) {
      const log = Math.round(Math.log2(primes[at / 4]));
      const last = roundUp(placeOf(base, 2 ** (log + 0.5)), GROUP);
      this.#runs.push({ at, end: Math.min(4 * last, at + 4 * LISTED_AT_ONCE), log });
    }
    this.#leastPair = largest ** 2;
    this.#mostLarge = Math.min(this.#leastPair, Math.floor(largest * sizes.largeRatio));
    const mostPair = Math.min(Math.floor(2 ** sizes.pairBits), this.#mostLarge ** 2, largest ** 3, 2 ** 53 - 1);
    const mostCofactor = mostPair > this.#leastPair ? mostPair : this.#mostLarge;
    const sieved = Math.log2(length * Math.sqrt(Number(kn) / 32) / mostCofactor) - sizes.slack;
    this.#firstByte = Math.max(0, Math.min(THRESHOLD - 1, THRESHOLD - Math.round(sieved)));

    u32[SIEVED_FROM / 4] = this.#sieved;
    u32[SPARSE_FROM / 4] = this.#sparse;
    u32[BASE_END / 4] = end;
    u32[INTERVAL_BYTES / 4] = length;
    u32[LIMB_BYTES / 4] = 4 * this.#limbs;
    u32[MOST_MISSING / 4] = Math.round(Math.log2(mostCofactor)) + MARGIN - this.#firstByte;
    machine.writeLong(MOST_COFACTOR, BigInt(mostCofactor), 2);
    machine.writeLong(KN, kn);
    u32.set(primes, PRIMES / 4);
    u32.set(base.roots, SQUARE_ROOTS / 4);
    machine.quadratic.prepareBase();
  }

  /** Yields the records of the families' relations, with FAMILY_END after each family. */
  *sieveFamilies(families: number[]): Pieces {
    const { machine } = this;
    let out = FOUND;
    for (const family of families) {
      const places = chooseFactors(this.#base, this.length, family);
      const count = 2 ** (places.length - 1);
      const logs = places.map((place) => machine.u32[LOGS / 4 + place]);
      machine.u32.set([...places.map((place) => 4 * place), -1], A_FACTORS / 4);
      openFamily(machine, this.#base, this.length, places);
      for (const place of places) machine.u32[LOGS / 4 + place] = 0;
      for (let index = 0; index < count; index += this.#atOnce) {
        out = this.#sievePolynomials(index, Math.min(count, index + this.#atOnce), out);
        yield 0;
        if (out < FOUND_END - FOUND_RESERVE) continue;
        yield machine.u8.subarray(FOUND, out);
        out = FOUND;
      }
      places.forEach((place, j) => machine.u32[LOGS / 4 + place] = logs[j]);
      machine.u32[out / 4] = FAMILY_END;
      out += 4;
    }
    yield machine.u8.subarray(FOUND, out);
  }

  /**
   * Sieves the polynomials [first, end), and appends their records at `out`. This loop stands outside the generator,
   * which V8 would take ten times as long to optimise.
   */
  #sievePolynomials(first: number, end: number, out: Address): Address {
    const { machine } = this;
    const begin = out;
    for (let index = first; index < end; index++) {
      if (index > 0) nextPolynomial(machine, index);
      this.sieveInterval();
      out = machine.quadratic.findRelations(out);
    }
    return this.#splitCofactors(begin, out);
  }

  /** Adds up the logarithms for the current polynomial. */
  sieveInterval(): void {
    const { length, machine: { quadratic, u8 } } = this;
    u8.fill(this.#firstByte, INTERVAL, INTERVAL + length);
    for (let done = 0; done < length; done += BLOCK) {
      quadratic.sieveDense2(this.#sieved, this.#whole, Math.min(length, done + BLOCK), done > 0 ? -1 : 0);
    }
    quadratic.sieveDense1(this.#whole, this.#sparse, length, 0);
    for (const { at, end, log } of this.#runs) quadratic.sieveSparse(at, end, log);
  }

  /** Splits the records' cofactors into large primes, drops records with too large a prime, and returns the end. */
  #splitCofactors(begin: Address, end: Address): Address {
    const { u32, factoring } = this.machine;
    let out = begin / 4;
    for (let at = out, words; at < end / 4; at += words) {
      const cofactor = u32[at + RECORD_LARGE] + 2 ** 32 * u32[at + RECORD_LARGE + 1];
      const divisor = cofactor > this.#leastPair ? Number(factoring.splitCofactor(BigInt(cofactor))) : 1;
      const other = cofactor / divisor;
      words = recordWords(u32[at], this.#limbs);
      if (Math.max(divisor, other) > this.#mostLarge) continue;
      if (out < at) u32.copyWithin(out, at, at + words);
      u32[out + RECORD_LARGE] = divisor;
      u32[out + RECORD_LARGE + 1] = other;
      out += words;
    }
    return 4 * out;
  }
}

/** A unit is the numbers of some families. */
export const FAMILIES: Work<SieveSetup, number[]> = {
  name: "families",
  modules: [FACTORING_MODULE, QUADRATIC_MODULE],
  open(setup) {
    const polynomials = new PolynomialSieve(new QuadraticMachine(), setup);
    return (families) => polynomials.sieveFamilies(families);
  },
};
