/** Recognises perfect powers. */

import { bitLength, integerRoot } from "../../arithmetic/integers.ts";
import { smallPrimes } from "../../arithmetic/small_primes.ts";

/** A root of n and its prime exponent, if n is a perfect power. n must have no prime factor below 2^11. */
export function asPower(n: bigint): [root: bigint, exponent: number] | undefined {
  for (const exponent of smallPrimes(bitLength(n) / 11)) {
    const root = integerRoot(n, exponent);
    if (root ** BigInt(exponent) === n) return [root, exponent];
  }
}
