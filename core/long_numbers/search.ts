/** Finds the n-th prime above or below a long number. */

import { bitLength, MAX_NUMBER, MAX_U128, mod } from "../arithmetic/integers.ts";
import type { IntervalSettings } from "../intervals/schedule.ts";
import { type Explanation, withoutSieve } from "../run/explanation.ts";
import { ALL_PRIMES } from "../sieve/selection.ts";
import { densityOf } from "./plan.ts";
import type { LongStretch } from "./schedule.ts";
import { explainSolutions, findSolutions, findSolutionsSync, type Solutions } from "./solutions.ts";

/** The `n`-th prime strictly beyond `from` in a residue class, which is coprime to its modulus. */
export interface LongSearch {
  n: bigint;
  from: bigint;
  direction: bigint;
  modulus: bigint;
  residue: bigint;
}

/** The candidates as far as there are long numbers, or as far below 2^128 as any search can come. */
function stretchOf({ n, from, direction, modulus, residue }: LongSearch): LongStretch {
  const first = from + direction * (1n + mod(direction * (residue - from) - 1n, modulus));
  const room = direction > 0n ? MAX_NUMBER - first : first - (MAX_U128 >> 2n);
  return {
    selections: [modulus === 1n ? ALL_PRIMES : { modulus, residue, pattern: [0] }],
    first,
    candidates: room < 0n ? 0n : room / modulus + 1n,
    descending: direction < 0n,
    wanted: Number(n),
  };
}

/** Returns a function that is given solutions in order, and returns the n-th once it has come. */
function counterTo(n: bigint): (solutions: Solutions) => bigint | undefined {
  let left = Number(n);
  return ({ tuples }) => (left -= tuples.length) <= 0 ? tuples[tuples.length + left - 1][0] : undefined;
}

/** The prime, or undefined if the numbers end first. */
export async function searchLong(search: LongSearch, settings: IntervalSettings): Promise<bigint | undefined> {
  const { onProgress } = settings;
  const stretch = stretchOf(search);
  const take = counterTo(search.n);
  const wanted = Number(search.n);
  // Progress is towards a distance within which the prime nearly always lies.
  const reach = (wanted + 2 * Math.sqrt(wanted)) / densityOf(stretch.selections[0], bitLength(search.from));
  const watch = onProgress && ((done: number) => onProgress(Math.min(0.99, done / reach)));
  for await (const solutions of stretch.candidates > 0n ? findSolutions(stretch, settings, watch) : []) {
    const prime = take(solutions);
    if (prime === undefined) continue;
    onProgress?.(1);
    return prime;
  }
}

/** Like `searchLong`, on the calling thread alone and with no turn of the event loop. */
export function searchLongSync(search: LongSearch): bigint | undefined {
  const stretch = stretchOf(search);
  const take = counterTo(search.n);
  for (const solutions of stretch.candidates > 0n ? findSolutionsSync(stretch, {}) : []) {
    const prime = take(solutions);
    if (prime !== undefined) return prime;
  }
}

export function explainSearch(search: LongSearch, settings: IntervalSettings): Explanation {
  const stretch = stretchOf(search);
  return stretch.candidates > 0n ? explainSolutions(stretch, settings) : withoutSieve("nothing to sieve");
}
