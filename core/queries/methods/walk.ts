/** Finds a nearby prime by testing one candidate after another. */

import { abridged, bitLength, gcd, MAX_U128, mod } from "../../arithmetic/integers.ts";
import { testPrime } from "../../arithmetic/primality.ts";
import { NoSuchPrimeError } from "../../errors.ts";
import { withoutSieve } from "../../run/query_plan.ts";
import { WALKED_PRIMES } from "../../sieve/tuning.ts";
import type { Method } from "../method.ts";
import type { Queries } from "../query.ts";

type Search = Queries["nth"];

/** The failure of a search that has looked at the numbers up to `limit`. */
export function noSuchPrime(
  { n, from, direction, modulus, residue }: Search,
  limit: bigint = MAX_U128,
): NoSuchPrimeError {
  const bound = from > limit ? "" : ` and below 2^${bitLength(limit)}`;
  const place = (direction > 0n ? `after ${abridged(from)}${bound}` : `before ${abridged(from)}`) +
    (modulus > 1n ? ` in the class ${residue} modulo ${modulus}` : "");
  return new NoSuchPrimeError(n === 1n ? `There is no prime ${place}` : `There are fewer than ${n} primes ${place}`);
}

/** The prime that is sought, or undefined if there is none. */
export function walk({ n, from, direction, modulus, residue }: Search): bigint | undefined {
  const shared = gcd(modulus, residue);
  // The common divisor divides every member of the class, so only that divisor itself can be prime.
  if (shared > 1n) {
    const found = n === 1n && shared % modulus === residue && (shared - from) * direction > 0n && testPrime(shared);
    return found ? shared : undefined;
  }
  const first = from + direction * (1n + mod(direction * (residue - from) - 1n, modulus));
  for (let at = first; at >= 0n && at <= MAX_U128; at += direction * modulus) {
    if (testPrime(at) && --n === 0n) return at;
  }
}

/** The prime that a search up to `limit` has found. Throws if it has found none. */
export function foundOrThrown(search: Search, prime: bigint | undefined, limit?: bigint): bigint {
  if (prime === undefined) throw noSuchPrime(search, limit);
  return prime;
}

/** Whether walking is the quickest way: the prime is near, or the class has at most one. */
export function isWalked({ n, modulus, residue }: Search): boolean {
  return n <= WALKED_PRIMES || gcd(modulus, residue) > 1n;
}

export const WALK: Method<Search, bigint> = {
  accepts: isWalked,
  plan: () => Promise.resolve(withoutSieve("tests of one candidate after another")),
  answer: (search) => Promise.resolve(foundOrThrown(search, walk(search))),
};
