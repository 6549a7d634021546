/**
 * What a function's sieve keeps for each number, and what a prime does to that. See wat/engines/factoring/functions/.
 */

import { product } from "../../../foundation/arithmetic/integers.ts";
import { smallPrimes } from "../../../foundation/arithmetic/small_primes.ts";
import { PAIR_SIZE } from "../../../foundation/sieve/layout.ts";
import type { Address, Machine, Span } from "../../../foundation/wasm/machine.ts";
import type { FactoringMachine } from "../kernels.ts";
import { CELL_SIZE } from "../layout.ts";
import type { ValueSpec } from "./value_lines.ts";
import { valueAtPower } from "./values.ts";

export interface Cells {
  /** The bytes of a number's cell, and of its value. */
  readonly size: number;
  readonly valueSize: number;
  /** The highest exponent of a prime power that must be sieved, and the least prime whose powers are. */
  readonly mostExponent: number;
  readonly leastRaised: number;
  /** Prepares the cells of `length` numbers from `first` on, with the primes up to PATTERN_LIMIT. */
  start(cells: Address, length: number, first: bigint): void;
  sievePrimes(pairs: Span, cells: Address, length: number): void;
  sievePowers(powers: Span, cells: Address, length: number): void;
  /** Writes the values from `out` on, and up to a vector past them. */
  read(cells: Address, length: number, first: bigint, out: Address): void;
}

/** The primes up to this are sieved by copying their pattern. */
export const PATTERN_LIMIT = 11;
const PERIOD = product(smallPrimes(PATTERN_LIMIT));

/** Fills cells with a pattern, of which two periods lie at `pattern`. */
function copyPattern(
  machine: Machine,
  pattern: Address,
  size: number,
  to: Address,
  length: number,
  first: bigint,
): void {
  const from = pattern + size * Number(first % BigInt(PERIOD));
  for (let done = 0; done < length; done += PERIOD) {
    machine.u8.copyWithin(to + size * done, from, from + size * Math.min(PERIOD, length - done));
  }
}

/**
 * A prime's weight is the odd number nearest to 3·log2 p. A number below 2^56 has at most 14 primes, so its sum is
 * within 14 of 3·log2 of their product. A prime above LEAST_MOEBIUS_DEPTH that is missing takes 36 off. So among
 * numbers that differ by a factor of 2 at most, the sum is below 3·log2 of the least, less MARGIN, just where one is
 * missing.
 */
export const LEAST_MOEBIUS_DEPTH = 4096;
const MARGIN = 16;

function weightOf(p: number): number {
  return 2 * Math.floor(1.5 * Math.log2(p)) + 1;
}

export class MoebiusCells implements Cells {
  readonly size = 1;
  readonly valueSize = 1;
  readonly mostExponent = 2;
  readonly leastRaised = 2;
  readonly #pattern: Address;
  /** For each span of pairs that has been sieved, its runs of one weight. */
  readonly #runs = new WeakMap<Span, (Span & { weight: number })[]>();

  constructor(private readonly machine: FactoringMachine) {
    this.#pattern = machine.allocateFilled(2 * PERIOD, 0);
    for (const p of smallPrimes(PATTERN_LIMIT)) {
      for (let i = 0; i < 2 * PERIOD; i += p) machine.u8[this.#pattern + i] += weightOf(p);
    }
  }

  start(cells: Address, length: number, first: bigint): void {
    copyPattern(this.machine, this.#pattern, 1, cells, length, first);
  }

  sievePrimes(pairs: Span, cells: Address, length: number): void {
    if (!this.#runs.has(pairs)) this.#runs.set(pairs, this.#runsOf(pairs));
    const { addWeights } = this.machine.factoring;
    for (const { begin, end, weight } of this.#runs.get(pairs)!) addWeights(begin, end, cells, length, weight);
  }

  sievePowers({ begin, end }: Span, cells: Address, length: number): void {
    this.machine.factoring.markSquares(begin, end, cells, length);
  }

  read(cells: Address, length: number, first: bigint, out: Address): void {
    for (let done = 0; done < length;) {
      const least = Number(first) + done;
      const threshold = Math.max(0, Math.round(3 * Math.log2(least)) - MARGIN);
      const end = Math.min(length, done + least);
      this.machine.factoring.readMoebius(cells + done, cells + end, out + done, threshold);
      done = end;
    }
  }

  #runsOf({ begin, end }: Span): (Span & { weight: number })[] {
    const weightAt = (pair: Address): number => weightOf(this.machine.u32[pair / 4 + 1]);
    const runs = [];
    while (begin < end) {
      const weight = weightAt(begin);
      let last = begin;
      for (let stride = PAIR_SIZE * 2 ** 25; stride >= PAIR_SIZE; stride /= 2) {
        if (last + stride < end && weightAt(last + stride) === weight) last += stride;
      }
      runs.push({ begin, end: last + PAIR_SIZE, weight });
      begin = last + PAIR_SIZE;
    }
    return runs;
  }
}

/** The cells of φ or σ. */
export class ProductCells implements Cells {
  readonly size = CELL_SIZE;
  readonly valueSize = 8;
  readonly mostExponent = 64;
  readonly leastRaised = 3;
  readonly #pattern: Address;
  readonly #twos: Address;

  constructor(private readonly machine: FactoringMachine, private readonly spec: ValueSpec) {
    const { of } = spec;
    const { useFunction, multiplyCells } = machine.factoring;
    if (of.name === "sigma") useFunction(of.power, 1n);
    else useFunction(1, -1n);
    this.#twos = machine.allocate(8 * 64);
    this.#pattern = machine.allocate(2 * PERIOD * CELL_SIZE);
    const pairs = machine.store(smallPrimes(PATTERN_LIMIT).slice(1).flatMap((p) => [0, p]));
    const words = new BigUint64Array(machine.u8.buffer);
    for (let exponent = 0; exponent < 64; exponent++) {
      words[this.#twos / 8 + exponent] = exponent > 0 ? valueAtPower(of, { prime: 2n, exponent }) : 1n;
    }
    words.fill(1n, this.#pattern / 8, this.#pattern / 8 + 4 * PERIOD);
    multiplyCells(pairs.begin, pairs.end, this.#pattern, 2 * PERIOD);
  }

  start(cells: Address, length: number, first: bigint): void {
    copyPattern(this.machine, this.#pattern, CELL_SIZE, cells, length, first);
  }

  sievePrimes({ begin, end }: Span, cells: Address, length: number): void {
    this.machine.factoring.multiplyCells(begin, end, cells, length);
  }

  sievePowers({ begin, end }: Span, cells: Address, length: number): void {
    this.machine.factoring.raiseCells(begin, end, cells, length);
  }

  read(cells: Address, length: number, first: bigint, out: Address): void {
    const asFloat = Number(this.spec.format === "array");
    this.machine.factoring.readCells(cells, cells + CELL_SIZE * length, first, this.#twos, out, asFloat);
  }
}
