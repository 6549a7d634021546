/**
 * Finds the n-th prime by counting. The primes are counted up to an estimate of the answer, which leaves about √n of
 * them to go in one direction or the other. That is repeated until so few are left that a walk finds the last.
 */

import { InputError } from "../../../errors.ts";
import { abridged, max, MAX_U128, MAX_U64, min } from "../../../foundation/arithmetic/integers.ts";
import { BOOTSTRAP_LIMIT, primeCountBound, smallPrimes } from "../../../foundation/arithmetic/small_primes.ts";
import { unreported } from "../../../foundation/run/context.ts";
import { listSmall } from "../../../foundation/sieve/small_interval.ts";
import { THREADED_PRIMES } from "../../../foundation/sieve/tuning.ts";
import type { MethodOf } from "../description.ts";
import type { Method } from "../method.ts";
import type { MethodName } from "../method_names.ts";
import type { Direction, Queries, QueryOptions } from "../query.ts";
import { SMALL_SIEVE, suitsSmallSieve } from "./small_sieve.ts";
import { foundOrThrown, isWalked, noSuchPrime, WALK, walk } from "./walk.ts";

type NthQuery = Queries["nth"];
/** Finds the method for a count. */
type Chooser = (query: Queries["count"], options: QueryOptions) => Promise<MethodOf<Queries["count"]>>;

/** φ(modulus): how many classes share the primes. Only small factors are found, so it may be 0.2% too high. */
function classesOf(modulus: bigint): number {
  const factors = modulus === 1n ? [] : smallPrimes(BOOTSTRAP_LIMIT).filter((p) => modulus % BigInt(p) === 0n);
  return factors.reduce((classes, p) => classes / p * (p - 1), Number(modulus));
}

/**
 * About how far from `from` one must go to pass `primes` primes, upwards if `sign` is 1 and downwards if it is −1. It
 * integrates the first two terms of Riemann's R by Runge–Kutta steps.
 */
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

/** An upper bound on the primes of the class beyond `from`. The bound for a class is Montgomery and Vaughan's. */
function mostPrimes({ from, direction, modulus }: NthQuery): number {
  const room = Math.max(3, Number(direction > 0n ? MAX_U128 - from : from));
  const members = room / Number(modulus);
  const inClass = members > 2 ? 2.01 * room / classesOf(modulus) / Math.log(members) : 3;
  return Math.min(inClass, members + 1, primeCountBound(direction > 0n ? 2 ** 128 : room));
}

/** The count of the interval beyond `from` that should hold about `primes` primes of the class. */
function queryFor({ from, direction, modulus, residue }: NthQuery, primes: number): Queries["count"] {
  const reach = BigInt(reachOf(primes * classesOf(modulus), Number(from), Number(direction)));
  const edge = max(0n, min(MAX_U128, from + direction * reach));
  const slice = direction > 0n ? { start: from + 1n, stop: edge } : { start: edge, stop: from - 1n };
  return { command: "count", ...slice, patterns: [[0]], modulus, residue };
}

/** Throws if the paper's algorithm cannot reach the search. */
export function checkCirclesReach({ from }: NthQuery): void {
  if (from <= MAX_U64) return;
  throw new InputError(
    `the method circles ends at 2^64-1, and this job starts at ${abridged(from)}: use the method sieve`,
  );
}

/** Throws if the combinatorial method cannot do the search's first count. */
export async function checkFormulaReach(search: NthQuery, options: QueryOptions): Promise<void> {
  const query = queryFor({ ...search, from: min(search.from, MAX_U128) }, Number(search.n));
  (await import("./combinatorial_count.ts")).checkCombinatorial(query, options);
}

/** The `later` counts are short, so they report no progress, and may have another method than the first. */
async function findByCounts(
  whole: NthQuery,
  context: QueryOptions,
  later: MethodName,
  choose: Chooser,
): Promise<bigint> {
  if (whole.n > mostPrimes(whole)) throw noSuchPrime(whole);
  let search = whole;
  while (!isWalked(search)) {
    const { n, direction } = search;
    const ample = queryFor(search, Number(n) + 2 * Math.sqrt(Number(n)));
    const isSmall = suitsSmallSieve(ample, ample, context) && await choose(ample, context) === SMALL_SIEVE;
    const listed = isSmall && listSmall(ample.start, ample.stop);
    if (listed && listed.length >= n) return BigInt(listed.at(Number(direction > 0n ? n - 1n : -n))!);
    const query = queryFor(search, Number(n));
    const edge = direction > 0n ? query.stop : query.start;
    const options = { ...context, threads: n < THREADED_PRIMES ? 1 : context.threads };
    const { count } = await (await choose(query, options)).answer(query, options);
    context.signal?.throwIfAborted();
    // Any checkpoint is that of the first count.
    context = { ...unreported(context), method: later, checkpoint: undefined };
    if (count >= n) {
      search = { ...search, n: count - n + 1n, from: edge + direction, direction: -direction as Direction };
    } else if (edge === 0n || edge === MAX_U128) throw noSuchPrime(whole);
    else search = { ...search, n: n - count, from: edge };
  }
  return foundOrThrown(whole, walk(search));
}

/**
 * The method, given the way to choose a method for each of its counts, and the name under which to choose for those
 * after the first. `check` throws if the method that the caller has named cannot reach the search.
 */
export function countAndWalk(
  choose: Chooser,
  later: MethodName,
  check?: (search: NthQuery, options: QueryOptions) => void | Promise<void>,
): Method<NthQuery, bigint> {
  return {
    // The first count is nearly all the work.
    async plan(search, options) {
      await check?.(search, options);
      if (isWalked(search)) return await WALK.plan(search, options);
      const query = queryFor(search, Number(search.n));
      return await (await choose(query, options)).plan(query, options);
    },
    async answer(search, options) {
      await check?.(search, options);
      return await findByCounts(search, options, later, choose);
    },
  };
}
