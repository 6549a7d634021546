/** The next, previous and n-th prime. */

import { max, MAX_NUMBER, min, primeCountBound } from "../arithmetic/integers.ts";
import { testPrime } from "../arithmetic/primality.ts";
import { NoSuchPrimeError } from "../errors.ts";
import { fold } from "../intervals/fold.ts";
import type { Settings } from "../intervals/schedule.ts";
import { COUNT } from "../jobs/count.ts";
import { primesUpTo } from "../jobs/tuples.ts";
import { THREADED_PRIMES, WALKED_PRIMES } from "../sieve/tuning.ts";

/** 1n looks upwards, and −1n downwards. */
export type Direction = 1n | -1n;

function noSuchPrime(n: bigint, from: bigint, direction: Direction): NoSuchPrimeError {
  const place = direction > 0n ? `after ${from} and below 2^128` : `before ${from}`;
  return new NoSuchPrimeError(n === 1n ? `There is no prime ${place}` : `There are fewer than ${n} primes ${place}`);
}

function walk(n: bigint, from: bigint, direction: Direction): bigint | undefined {
  for (let at = from + direction; at >= 0n && at <= MAX_NUMBER; at += direction) {
    if (testPrime(at) && --n === 0n) return at;
  }
}

/** The nearest prime strictly beyond `from`. */
export function adjacentPrime(from: bigint, direction: Direction): bigint {
  const prime = walk(1n, from, direction);
  if (prime === undefined) throw noSuchPrime(1n, from, direction);
  return prime;
}

/** About how far `primes` primes reach from `from`: Runge–Kutta steps along the first two terms of Riemann's R. */
function reachOf(primes: number, from: number, sign: number): number {
  const at = (distance: number): number => Math.max(8, from + sign * distance);
  const gap = (distance: number): number => Math.log(at(distance)) / (1 - 0.5 / Math.sqrt(at(distance)));
  let distance = 0;
  while (primes > 0 && (sign > 0 || distance < from)) {
    const step = Math.min(primes, Math.max(4, at(distance) / gap(distance) / 16));
    const a = gap(distance), b = gap(distance + step * a / 2), c = gap(distance + step * b / 2);
    distance += step * (a + 2 * b + 2 * c + gap(distance + step * c)) / 6;
    primes -= step;
  }
  return Math.ceil(distance);
}

/** At least the number of primes beyond `from`. Upwards, the bound is Montgomery and Vaughan's. */
function mostPrimes(from: bigint, direction: Direction): number {
  const room = Math.max(3, Number(direction > 0n ? MAX_NUMBER - from : from));
  return direction > 0n ? Math.min(2 * room / Math.log(room), primeCountBound(2 ** 128)) : primeCountBound(room);
}

/**
 * The n-th prime strictly beyond `from`. Counts to an estimate, which leaves about √n primes to go in either
 * direction, and repeats that until the rest can be walked.
 */
export async function findNthPrime(n: bigint, from: bigint, direction: Direction, settings: Settings): Promise<bigint> {
  const missing = noSuchPrime(n, from, direction);
  settings.signal?.throwIfAborted();
  if (n > mostPrimes(from, direction)) throw missing;
  while (n > WALKED_PRIMES) {
    const reach = BigInt(reachOf(Number(n), Number(from), Number(direction)));
    const edge = max(0n, min(MAX_NUMBER, from + direction * reach));
    const slice = direction > 0n ? { start: from + 1n, stop: edge } : { start: edge, stop: from - 1n };
    const spec = primesUpTo(slice.stop), threads = n < THREADED_PRIMES ? 1 : settings.threads;
    const { count } = await fold(COUNT, spec, COUNT.open(spec, slice), { ...settings, threads });
    settings = { ...settings, onProgress: undefined };
    if (count >= n) [n, from, direction] = [count - n + 1n, edge + direction, -direction as Direction];
    else if (edge === 0n || edge === MAX_NUMBER) throw missing;
    else [n, from] = [n - count, edge];
  }
  const prime = walk(n, from, direction);
  if (prime === undefined) throw missing;
  return prime;
}
