/**
 * The combinatorial count for a small x, which takes less time than planning it would. Each term is summed in one go,
 * on the calling thread. One plain table of the odd numbers holds the primes up to √x, and for the smallest x those up
 * to x / y too.
 */

import { integerRoot } from "../../foundation/arithmetic/integers.ts";
import { BOOTSTRAP_LIMIT } from "../../foundation/arithmetic/small_primes.ts";
import { SieveMachine } from "../../foundation/sieve/kernels.ts";
import { markOdd } from "../../foundation/sieve/small_interval.ts";
import { roundUp, type Steps } from "../../foundation/wasm/machine.ts";
import type { Interval } from "../jobs/job.ts";
import { sumQuotients } from "./b.ts";
import { type Bounds, chooseBounds } from "./bounds.ts";
import { sumHard } from "./d.ts";
import { COUNTING_MODULE } from "./kernels.ts";
import { K } from "./layout.ts";
import { addTerms, pointsOf, primesBetweenPoints, rangeOf, type Term, wholeSigma } from "./partial_sums.ts";
import { sumOrdinary } from "./phi0.ts";
import { sumSigma } from "./sigma.ts";
import { buildTables } from "./tables.ts";
import { MAX_TABLED_X, MIN_B_BLOCK, SMALL_COUNT_Y } from "./tuning.ts";

/** The five terms of π(x), for a √x below BOOTSTRAP_LIMIT². In the table of odd numbers, 1 is counted in place of 2. */
export function* smallCountTerms(bounds: Bounds): Steps<Record<Term, bigint>> {
  const { x, y } = bounds;
  const root = Number(integerRoot(x, 2));
  const lastQuotient = Number(x / BigInt(y));
  const holdsQuotients = lastQuotient < BOOTSTRAP_LIMIT ** 2;
  const [toY, toRoot, bits] = [y, root, holdsQuotients ? lastQuotient : root].map((limit) => limit + 1 >> 1);
  const machine = new SieveMachine();
  const kernels = machine.load(COUNTING_MODULE);
  const table = machine.allocate(roundUp(bits + 1, 128) / 8);
  markOdd(machine, table, 1, bits);
  const begin = machine.allocate(4 * (machine.kernels.countClear(table, toY) + 8));
  const end = machine.kernels.takePrimes(table, toY, begin);
  kernels.valuesOfOdd(begin, end);
  machine.u32[begin / 4] = 2;

  const tables = yield* buildTables(machine, bounds, { begin, end });
  const indexed = roundUp(toRoot, 128) / 8;
  const index = machine.allocate(2 * indexed);
  kernels.indexBits(table, indexed, 0xff, index, 0);
  let ac = 0n;
  for (let level = K; level < tables.levels;) {
    const [next, sum] = kernels.sumEasy(level, tables.levels, 0n, BigInt(root + 1), index);
    ac += sum;
    level = next;
    yield 0;
  }
  let b;
  let aboveY;
  if (holdsQuotients) {
    [b, aboveY] = kernels.sumByOdd(table, toY, toRoot, x);
  } else {
    const { sum, weights } = yield* sumQuotients(tables, ...rangeOf(bounds, "b"), MIN_B_BLOCK);
    aboveY = weights[0];
    // That sum counts the primes from √x on, so each of its leaves lacks those below.
    b = sum + BigInt(aboveY) * BigInt(machine.kernels.countClear(table, root >> 1));
  }
  const sigma = wholeSigma(sumSigma(tables), BigInt(tables.a + Number(aboveY)));
  const { sum: phi0 } = yield* sumOrdinary(tables, 0, y);
  const { sum: d } = yield* sumHard(tables, ...rangeOf(bounds, "d"));
  machine.release(table);
  return { sigma, phi0, ac, d, b };
}

export function smallCountBounds(x: bigint): Bounds {
  if (x > MAX_TABLED_X) return chooseBounds({ x }, Infinity);
  const { y } = chooseBounds({ x }, Infinity, SMALL_COUNT_Y);
  return { x, y: Math.max(y, Number(x / BigInt(BOOTSTRAP_LIMIT ** 2)) + 1) };
}

/** The number of primes in the interval, as π(stop) − π(start − 1). */
export function* countSmallCombinatorially(interval: Interval): Steps<bigint> {
  const counts = new Map<bigint, bigint>();
  for (const x of pointsOf(interval)) counts.set(x, addTerms(x, yield* smallCountTerms(smallCountBounds(x))));
  return primesBetweenPoints(interval, (x) => counts.get(x)!);
}
