/** The next, previous and n-th prime. */

import { gcd, max, MAX_NUMBER, MAX_U64, min, mod } from "../arithmetic/integers.ts";
import { testPrime } from "../arithmetic/primality.ts";
import { BOOTSTRAP_LIMIT, primeCountBound, smallPrimes } from "../arithmetic/small_primes.ts";
import { InputError, NoSuchPrimeError } from "../errors.ts";
import type { IntervalSettings } from "../intervals/schedule.ts";
import { type Explanation, withoutSieve } from "../run/explanation.ts";
import { listSmall } from "../sieve/small_interval.ts";
import { THREADED_PRIMES, WALKED_PRIMES } from "../sieve/tuning.ts";
import type { Queries } from "../store/query.ts";
import { answer, explainAnswer, takesSmallWay } from "./answer.ts";
import type { SolveOptions } from "./solve.ts";

/** 1n looks upwards, and −1n downwards. */
export type Direction = 1n | -1n;

/** The n-th prime strictly beyond `from` that is `residue` modulo `modulus`. */
export interface Search {
  n: bigint;
  from: bigint;
  direction: Direction;
  modulus: bigint;
  residue: bigint;
}

function noSuchPrime({ n, from, direction, modulus, residue }: Search): NoSuchPrimeError {
  const place = (direction > 0n ? `after ${from} and below 2^128` : `before ${from}`) +
    (modulus > 1n ? ` in the class ${residue} modulo ${modulus}` : "");
  return new NoSuchPrimeError(n === 1n ? `There is no prime ${place}` : `There are fewer than ${n} primes ${place}`);
}

function walk({ n, from, direction, modulus, residue }: Search): bigint | undefined {
  const shared = gcd(modulus, residue);
  // It divides the whole class, so no other member can be prime.
  if (shared > 1n) {
    const found = n === 1n && shared % modulus === residue && (shared - from) * direction > 0n && testPrime(shared);
    return found ? shared : undefined;
  }
  const first = from + direction * (1n + mod(direction * (residue - from) - 1n, modulus));
  for (let at = first; at >= 0n && at <= MAX_NUMBER; at += direction * modulus) {
    if (testPrime(at) && --n === 0n) return at;
  }
}

/** Tests one candidate after another. */
export function walkToPrime(search: Search): bigint {
  const prime = walk(search);
  if (prime === undefined) throw noSuchPrime(search);
  return prime;
}

function isWalked({ n, modulus, residue }: Search): boolean {
  return n <= WALKED_PRIMES || gcd(modulus, residue) > 1n;
}

/** The classes that share the primes. Only the small factors of the modulus are found, so it may be 0.2% too high. */
function classesOf(modulus: bigint): number {
  const factors = modulus === 1n ? [] : smallPrimes(BOOTSTRAP_LIMIT).filter((p) => modulus % BigInt(p) === 0n);
  return factors.reduce((classes, p) => classes / p * (p - 1), Number(modulus));
}

/** About how far `primes` primes reach from `from`: Runge–Kutta steps along the first two terms of Riemann's R. */
function reachOf(primes: number, from: number, sign: number): number {
  const at = (distance: number): number => Math.max(8, from + sign * distance);
  const gap = (distance: number): number => Math.log(at(distance)) / (1 - 0.5 / Math.sqrt(at(distance)));
  let distance = 0;
  while (primes > 0 && (sign > 0 || distance < from)) {
    const step = Math.min(primes, Math.max(4, at(distance) / gap(distance) / 16));
    const a = gap(distance);
    const b = gap(distance + step * a / 2);
    const c = gap(distance + step * b / 2);
    distance += step * (a + 2 * b + 2 * c + gap(distance + step * c)) / 6;
    primes -= step;
  }
  return Math.ceil(distance);
}

/** At least the number of such primes beyond `from`. The bound for a class is Montgomery and Vaughan's. */
function mostPrimes({ from, direction, modulus }: Search): number {
  const room = Math.max(3, Number(direction > 0n ? MAX_NUMBER - from : from));
  const members = room / Number(modulus);
  const inClass = members > 2 ? 2.01 * room / classesOf(modulus) / Math.log(members) : 3;
  return Math.min(inClass, members + 1, primeCountBound(direction > 0n ? 2 ** 128 : room));
}

/** The numbers beyond `from` that hold about so many of the primes. */
function queryFor({ from, direction, modulus, residue }: Search, primes: number): Queries["count"] {
  const reach = BigInt(reachOf(primes * classesOf(modulus), Number(from), Number(direction)));
  const edge = max(0n, min(MAX_NUMBER, from + direction * reach));
  const slice = direction > 0n ? { start: from + 1n, stop: edge } : { start: edge, stop: from - 1n };
  return { command: "count", ...slice, patterns: [[0]], modulus, residue };
}

/** Counts to an estimate, which leaves about √n primes to go in either direction, and repeats that until few are left. */
async function findOnce(whole: Search, settings: SolveOptions): Promise<bigint> {
  settings.signal?.throwIfAborted();
  if (settings.method === "combinatorial") {
    (await import("./combinatorial.ts")).checkCombinatorial(queryFor(whole, Number(whole.n)), settings);
  }
  if (settings.method === "circles" && whole.from > MAX_U64) {
    throw new InputError(
      `the method circles ends at 2^64-1, and this job starts at ${whole.from}: use the method sieve`,
    );
  }
  if (whole.n > mostPrimes(whole)) throw noSuchPrime(whole);
  let search = whole;
  while (!isWalked(search)) {
    const { n, direction } = search;
    const ample = queryFor(search, Number(n) + 2 * Math.sqrt(Number(n)));
    const listed = takesSmallWay(ample, ample, settings) && listSmall(ample.start, ample.stop);
    if (listed && listed.length >= n) {
      settings.onProgress?.(1);
      return BigInt(listed.at(Number(direction > 0n ? n - 1n : -n))!);
    }
    const query = queryFor(search, Number(n));
    const edge = direction > 0n ? query.stop : query.start;
    const { count } = await answer(query, { ...settings, threads: n < THREADED_PRIMES ? 1 : settings.threads });
    settings = {
      ...settings,
      onProgress: undefined,
      method: settings.method === "combinatorial" ? "auto" : settings.method,
    };
    if (count >= n) {
      search = { ...search, n: count - n + 1n, from: edge + direction, direction: -direction as Direction };
    } else if (edge === 0n || edge === MAX_NUMBER) throw noSuchPrime(whole);
    else search = { ...search, n: n - count, from: edge };
  }
  const prime = walk(search);
  if (prime === undefined) throw noSuchPrime(whole);
  return prime;
}

/** To verify the answer is to count the primes up to it by another route. */
export async function findNthPrime(search: Search, { verify, ...settings }: SolveOptions): Promise<bigint> {
  if (!verify) return await findOnce(search, settings);
  const { confirm, firstHalf } = await import("./verify.ts");
  const { n, from, direction, modulus, residue } = search;
  const prime = await findOnce(search, firstHalf(settings));
  const interval = direction > 0n ? { start: from + 1n, stop: prime } : { start: prime, stop: from - 1n };
  await confirm(
    { command: "count", ...interval, patterns: [[0]], modulus, residue },
    n,
    await explainSearch(search, settings),
    { ...settings, verify },
  );
  return prime;
}

/** The plan of the first count, which is nearly all the work. */
export async function explainSearch(search: Search, settings: IntervalSettings): Promise<Explanation> {
  if (!isWalked(search)) return await explainAnswer(queryFor(search, Number(search.n)), settings);
  return withoutSieve("tests of one candidate after another");
}
