/** What a draw of random primes asks for, and the candidates that it has. */

import { NoSuchPrimeError } from "../../errors.ts";
import { abridged, gcd, mod } from "../../foundation/arithmetic/integers.ts";
import { testPrime } from "../../foundation/arithmetic/primality.ts";
import type { Interval } from "../jobs/job.ts";

/** Primes of the interval that are `residue` modulo `modulus`. A `safe` prime p has (p − 1) / 2 prime too. */
export interface Draw extends Interval {
  modulus: bigint;
  residue: bigint;
  safe: boolean;
  seed?: string;
}

/** Whether a number below 2^128 is a prime of the kind that is asked for. */
export function isDrawable(n: bigint, safe: boolean): boolean {
  return testPrime(n) && (!safe || (n > 3n && testPrime(n >> 1n)));
}

/**
 * If some number divides every p of the class, or for safe primes every (p − 1) / 2: the few primes that the draw has
 * all the same. Otherwise undefined.
 */
export function fewPrimesOf({ start, stop, modulus, residue, safe }: Draw): bigint[] | undefined {
  const shared = gcd(modulus, residue);
  const sharedBelow = safe ? gcd(modulus, mod(residue - 1n, modulus)) : 1n;
  const ofHalf = sharedBelow % 2n === 0n ? sharedBelow / 2n : sharedBelow;
  if (shared === 1n && ofHalf === 1n) return undefined;
  const exceptions = new Set([shared, 2n * ofHalf + 1n]);
  return [...exceptions].filter((p) => p >= start && p <= stop && p % modulus === residue && isDrawable(p, safe));
}

export function noneToDraw({ start, stop, modulus, residue, safe }: Draw): NoSuchPrimeError {
  const inClass = modulus > 1n ? ` in the class ${residue} modulo ${modulus}` : "";
  return new NoSuchPrimeError(
    `There is no ${safe ? "safe " : ""}prime from ${abridged(start)} to ${abridged(stop)}${inClass}`,
  );
}
