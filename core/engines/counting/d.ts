/**
 * Gourdon's term D: the hard leaves, each of which is a count φ(u, b − 1) read from a partly sieved segment. This file
 * sets the order of work for wat/engines/counting/d.wat. docs/counting.md defines the letters.
 */

import { integerRoot, product } from "../../foundation/arithmetic/integers.ts";
import { coprimesOf, smallPrimes } from "../../foundation/arithmetic/small_primes.ts";
import type { SieveMachine } from "../../foundation/sieve/kernels.ts";
import { type Address, roundUp, type Steps } from "../../foundation/wasm/machine.ts";
import {
  COUNTED_BYTES,
  K,
  PATTERN_ADDRESS,
  PATTERN_PERIOD,
  PATTERN_SIZE,
  STATE_COUNT,
  STATE_SIZE,
  STATE_WEIGHT,
} from "./layout.ts";
import type { Sums } from "./partial_sums.ts";
import { levelsFrom, type Tables } from "./tables.ts";
import { HARD_BYTES, PATTERN_LIMIT } from "./tuning.ts";

/**
 * Builds the bit patterns by which the smallest primes sieve, and returns their records, one for each level. The record
 * just before level k holds the joint pattern of 7, 11 and 13.
 */
function storePatterns(machine: SieveMachine): Address {
  const primes = smallPrimes(PATTERN_LIMIT);
  const records = machine.allocate(PATTERN_SIZE * primes.length);
  const residues = coprimesOf(30);
  for (let level = K - 1; level < primes.length; level++) {
    const group = primes.slice(level < K ? 3 : level, level + 1);
    const period = roundUp(COUNTED_BYTES, product(group));
    const bytes = period + COUNTED_BYTES;
    const address = machine.allocateFilled(bytes, 0);
    for (const p of group) {
      const step = p - machine.kernels.inverse(30 % p, p);
      residues.forEach((residue, bit) =>
        machine.kernels.setEvery(address, 8 * bytes, 8 * (residue * step % p) + bit, 8 * p)
      );
    }
    machine.u32[(records + PATTERN_SIZE * level + PATTERN_ADDRESS) / 4] = address;
    machine.u32[(records + PATTERN_SIZE * level + PATTERN_PERIOD) / 4] = period;
  }
  return records;
}

/** The end of the levels that have hard leaves with quotients from `low` on. */
export function hardLevelsFrom(tables: Tables, low: number): number {
  return levelsFrom(tables, low, tables.kernels.pi(Number(integerRoot(tables.x, 4))));
}

/**
 * Prepares the sieve of the first `levels` from the number `from` on. Its regions stay until the caller releases them.
 */
export function openHardLevels(
  { machine, kernels }: Tables,
  from: number,
  levels: number,
): { patterns: Address; stateOf(level: number): Address; openSegment(low: bigint, bytes: number): void } {
  const patterns = storePatterns(machine);
  const states = machine.allocate(STATE_SIZE * (levels - K));
  kernels.writeU16Compactions();
  kernels.openStates(K, levels, states, BigInt(from));
  return {
    patterns,
    stateOf: (level) => states + STATE_SIZE * (level - K),
    openSegment: (low, bytes) => kernels.openSegment(patterns + PATTERN_SIZE * (K - 1), low, bytes),
  };
}

/** The sums for the quotients in [from, to). */
export function* sumHard(tables: Tables, from: number, to: number): Steps<Sums> {
  const { machine, kernels } = tables;
  const levels = hardLevelsFrom(tables, from);
  if (levels <= K) return { sum: 0n, weights: [], counts: [] };
  const { patterns, stateOf, openSegment } = openHardLevels(tables, from, levels);
  let sum = 0n;
  for (let low = from; low < to; low += 30 * HARD_BYTES) {
    const bytes = Math.min(HARD_BYTES, (to - low) / 30);
    const end = levelsFrom(tables, low, levels);
    openSegment(BigInt(low), bytes);
    for (let level = K; level < end; yield 0) {
      const [next, leaves] = kernels.sumHard(level, end, stateOf(level), patterns, BigInt(low), bytes);
      sum += leaves;
      level = next;
    }
  }
  const words = new BigInt64Array(machine.u8.buffer);
  const column = (field: number): number[] =>
    Array.from({ length: levels - K }, (_, i) => Number(words[(stateOf(K + i) + field) / 8]));
  return { sum, weights: column(STATE_WEIGHT), counts: column(STATE_COUNT) };
}
