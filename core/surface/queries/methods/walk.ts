/**
 * Finds the n-th prime by walking to it: by testing one candidate after another, or among long numbers after a sieve.
 */

import { InputError, NoSuchPrimeError } from "../../../errors.ts";
import { abridged, bitLength, gcd, MAX_NUMBER, MAX_U128, mod } from "../../../foundation/arithmetic/integers.ts";
import { testPrime } from "../../../foundation/arithmetic/primality.ts";
import { withoutSieve } from "../../../foundation/run/query_plan.ts";
import { runWork } from "../../../foundation/run/run_work.ts";
import { WALKED_PRIMES } from "../../../foundation/sieve/tuning.ts";
import { lazily, type Method } from "../method.ts";
import type { Queries } from "../query.ts";

type NthQuery = Queries["nth"];

/** The failure of a search that has looked at the numbers up to `limit`. */
export function noSuchPrime(
  { n, from, direction, modulus, residue }: NthQuery,
  limit: bigint = MAX_U128,
): NoSuchPrimeError {
  const bound = from > limit ? "" : ` and below 2^${bitLength(limit)}`;
  const place = (direction > 0n ? `after ${abridged(from)}${bound}` : `before ${abridged(from)}`) +
    (modulus > 1n ? ` in the class ${residue} modulo ${modulus}` : "");
  return new NoSuchPrimeError(n === 1n ? `There is no prime ${place}` : `There are fewer than ${n} primes ${place}`);
}

/** The prime that is sought, or undefined if there is none. */
export function walk({ n, from, direction, modulus, residue }: NthQuery): bigint | undefined {
  const shared = gcd(modulus, residue);
  // The common divisor divides every member of the class, so only that divisor itself can be prime.
  if (shared > 1n) {
    const found = n === 1n && shared % modulus === residue && (shared - from) * direction > 0n && testPrime(shared);
    return found ? shared : undefined;
  }
  const first = from + direction * (1n + mod(direction * (residue - from) - 1n, modulus));
  for (let at = first; at >= 0n && at <= MAX_U128; at += direction * modulus) {
    if (testPrime(at)) n--;
    if (n === 0n) return at;
  }
}

/** The prime that a search up to `limit` has found. Throws if it has found none. */
export function foundOrThrown(search: NthQuery, prime: bigint | undefined, limit?: bigint): bigint {
  if (prime === undefined) throw noSuchPrime(search, limit);
  return prime;
}

/** Whether walking is the quickest way: the prime is near, or the class has at most one. */
export function isWalked({ n, modulus, residue }: NthQuery): boolean {
  return n <= WALKED_PRIMES || gcd(modulus, residue) > 1n;
}

export const WALK: Method<NthQuery, bigint> = {
  accepts: isWalked,
  plan: () => Promise.resolve(withoutSieve("tests of one candidate after another")),
  answer: (search) => Promise.resolve(foundOrThrown(search, walk(search))),
};

/** No known gap between primes near 2^128 is a tenth of this. */
const AMPLE_GAP = 2n ** 16n;

/** A search for more primes than this would pass an interval that is 2^64 wide. */
const MOST_LONG_PRIMES = 2n ** 56n;

/** Whether the search starts among long numbers or may reach them, in a class that has more than one prime. */
export function isLongSearch({ n, from, direction, modulus, residue }: NthQuery): boolean {
  if (from <= MAX_U128 >> 1n || gcd(modulus, residue) > 1n) return false;
  return from > MAX_U128 || (direction > 0n && n <= MOST_LONG_PRIMES && from + n * modulus * AMPLE_GAP > MAX_U128);
}

const loadLongTuples = lazily(() => import("../../../engines/search/long_tuples.ts"));

async function loadSearch({ n }: NthQuery) {
  if (n > MOST_LONG_PRIMES) throw new InputError(`beyond 2^128, N may be at most 2^56, not ${n}`);
  return await loadLongTuples();
}

/** Sieves and tests all the way to the prime. */
export const LONG_SEARCH: Method<NthQuery, bigint> = {
  accepts: isLongSearch,
  plan: async (search, options) => (await loadSearch(search)).explainNthPrime(search, options),
  async answer(search, options) {
    if (options.checkpoint !== undefined) {
      const { SEARCHED_NTH } = await import("./nth_solutions.ts");
      return await SEARCHED_NTH.answer({ ...search, command: "form-nth", forms: ["n"], prove: false }, options);
    }
    const assignment = (await loadSearch(search)).assignNthPrime(search, options);
    for await (const prime of runWork(assignment, options)) return prime;
    throw noSuchPrime(search, MAX_NUMBER);
  },
};
