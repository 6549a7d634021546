/** The terms of a count with weights whose leaves are read from a sieve: A and C, B, and D. */

import { placeOf } from "../../../foundation/arithmetic/ascending.ts";
import { integerRoot, max, min } from "../../../foundation/arithmetic/integers.ts";
import { coprimesOf } from "../../../foundation/arithmetic/small_primes.ts";
import { openBlock } from "../../../foundation/sieve/block.ts";
import { STRETCH } from "../../../foundation/sieve/layout.ts";
import { listPrimes } from "../../../foundation/sieve/prime_list.ts";
import { ALL_PRIMES } from "../../../foundation/sieve/selection.ts";
import { sieveTable } from "../../../foundation/sieve/sieve_table.ts";
import { roundUp, type Steps } from "../../../foundation/wasm/machine.ts";
import { hardLevelsFrom, openHardLevels } from "../d.ts";
import { COPRIMES, COUNTED_BYTES, DIVISORS, HARD_BITS, K, PLACED_LEAVES, WEIGHED_BYTES } from "../layout.ts";
import type { Sums } from "../partial_sums.ts";
import { levelsFrom, type Tables, type TableSpace } from "../tables.ts";
import { WEIGHED_BLOCK } from "../tuning.ts";
import { type Scales, scalesOf } from "./scales.ts";
import { weighingOf } from "./weight.ts";

/** A computation pauses after this many levels. */
const LEVELS_AT_ONCE = 64;
const SEGMENT_NUMBERS = 30 * WEIGHED_BYTES;

/** A view of the primes up to y. It is valid until the machine's next allocation. */
export function primesOf(tables: Tables): Uint32Array {
  return new Uint32Array(tables.buffer(), tables.map.primes, tables.a);
}

/**
 * Puts the primes from 7 up in [from, to) on the scales, and calls `visit` for each segment of them. `enter` is called
 * for each block of segments before. Neither may keep a region.
 */
function* weighPrimes(
  { machine, kernels }: TableSpace,
  scales: Scales,
  [from, to]: [number, number],
  visit: (low: number, high: number) => Steps,
  enter?: (low: number, high: number) => Steps,
): Steps {
  const request = { selection: ALL_PRIMES, memory: Infinity, maxPlanes: 8, wheelPrime: 5, whole: true };
  const bits = machine.allocate(WEIGHED_BLOCK / 30 + STRETCH);
  for (let start = from - from % 30; start < to; start += WEIGHED_BLOCK) {
    const end = Math.min(to, start + WEIGHED_BLOCK);
    const mark = machine.mark();
    const { address, pitch } = yield* sieveTable(machine, openBlock(request, BigInt(start), BigInt(end - 1)), 0);
    kernels.primeBytes(address, address + roundUp((end - start) / 30, STRETCH) / 8, pitch, bits);
    machine.release(mark);
    machine.u8[bits] &= 255 << coprimesOf(30).filter((residue) => start + residue < from).length;
    if (enter) yield* enter(Math.max(from, start), end);
    for (let low = start; low < end; low += SEGMENT_NUMBERS) {
      const high = Math.min(end, low + SEGMENT_NUMBERS);
      scales.open(low, roundUp((high - low) / 30, COUNTED_BYTES));
      scales.weigh(bits + (low - start) / 30);
      yield* visit(Math.max(from, low), high);
      scales.settle(0);
    }
  }
}

/** The sums of A and C for the quotients in [from, to). */
export function* weighEasy(tables: Tables, from: number, to: number): Steps<Sums> {
  const { kernels, map } = tables;
  const scales = scalesOf(tables, 1);
  yield* weighPrimes(tables, scales, [from, to], function* (low, high) {
    const [primes, levels] = [primesOf(tables), levelsFrom(tables, low, tables.levels)];
    const ends = [BigInt(low), BigInt(high)] as const;
    for (let level = K; level < levels; level++) {
      const [once, twice, end] = kernels.easyLeavesAt(level, ...ends);
      scales.addList(0, level, primes[level], map.primes + 4 * once, map.primes + 4 * twice, 1, true);
      scales.addList(0, level, primes[level], map.primes + 4 * twice, map.primes + 4 * end, 2, true);
      if (level % LEVELS_AT_ONCE === 0) yield 0;
    }
  });
  const sums = scales.sums();
  if (from > 0) return sums;
  // Every quotient lies above the primes of the wheel, which have no bits.
  const weighing = weighingOf(tables.weight!);
  const wheel = weighing.sumOver([2, 3, 5], 1);
  return {
    ...sums,
    sum: sums.sum + weighing.times(BigInt(sums.weights[0]), wheel),
    counts: [BigInt(sums.counts[0]) + wheel],
  };
}

/** For the quotients x / p in [from, to): twice the sums of B, and in the sum f(p²) for each p as well. */
export function* weighQuotients(space: TableSpace, from: number, to: number): Steps<Sums> {
  const { x, y, machine, kernels } = space;
  const weighing = weighingOf(space.weight!);
  const scales = scalesOf(space, 1);
  const values = machine.allocate(8 * PLACED_LEAVES);
  const root = integerRoot(x, 2);
  let primes: Float64Array;
  let squares = 0n;
  function* enter(low: number, high: number): Steps {
    const [above, upTo] = [max(BigInt(y), x / BigInt(high)), min(root, x / BigInt(low))].map(Number);
    primes = above < upTo ? yield* listPrimes(above, upTo) : new Float64Array(0);
  }
  yield* weighPrimes(space, scales, [from, to], function* (low, high) {
    const first = placeOf(primes, Number(x / BigInt(high)) + 1);
    for (let at = first; at < primes.length; at += PLACED_LEAVES) {
      const some = primes.subarray(at, at + PLACED_LEAVES);
      machine.f64.set(some, values / 8);
      kernels.placeQuotients(values, values + 8 * some.length, Number(x), x, BigInt(low - low % 30), scales.places);
      scales.addPlaced(0, some.length, 2, 1, some[0]);
      squares += weighing.sumOver(some, 2);
    }
    primes = primes.subarray(0, first);
    yield 0;
  }, enter);
  const sums = scales.sums();
  return { ...sums, sum: sums.sum + squares };
}

/** The sums of D for the quotients in [from, to). */
export function* weighHard(tables: Tables, from: number, to: number): Steps<Sums> {
  const { kernels, map } = tables;
  const levels = hardLevelsFrom(tables, from);
  if (levels <= K) return { sum: 0n, weights: [], counts: [] };
  const { patterns, stateOf, openSegment } = openHardLevels(tables, from, levels);
  const scales = scalesOf(tables, levels - K);
  const primes = primesOf(tables);

  function weighLevel(level: number, low: bigint, bytes: number): void {
    const [first, end, firstComposite, last, triples] = kernels.hardLeavesAt(level, low, bytes);
    scales.weigh(HARD_BITS);
    scales.addList(level - K, level, primes[level], map.primes + 4 * first, map.primes + 4 * end, 1, true);
    for (let at = firstComposite, stop; at < last; at = stop) {
      stop = Math.min(last, roundUp(at + 1, COPRIMES));
      for (let flip = -triples; flip <= 0; flip++) {
        const listed = kernels.listComposites(at, stop, level, flip);
        scales.addList(level - K, level, primes[level], DIVISORS, listed, flip ? 1 : -1, false);
      }
    }
    scales.settle(level - K);
    kernels.sieveLevel(level, stateOf(level), patterns, low, bytes);
  }

  for (let low = from; low < to; low += SEGMENT_NUMBERS) {
    const bytes = Math.min(WEIGHED_BYTES, (to - low) / 30);
    const [end, bigLow] = [levelsFrom(tables, low, levels), BigInt(low)];
    openSegment(bigLow, bytes);
    scales.open(low, bytes);
    for (let level = K; level < end; level++) {
      weighLevel(level, bigLow, bytes);
      if (low === 0 || level % LEVELS_AT_ONCE === K) yield 0;
    }
  }
  return scales.sums();
}
