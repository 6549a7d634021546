/** Recognises perfect powers. */

import { integerRoot, logOf } from "../../arithmetic/integers.ts";
import { BOOTSTRAP_LIMIT, smallPrimes } from "../../arithmetic/small_primes.ts";
import { listSmall } from "../../sieve/small_interval.ts";
import type { Steps } from "../../wasm/machine.ts";

/** Floats give a root below this to within ROOT_ERROR. */
export const FLOAT_ROOTS: number = 2 ** 32;
const ROOT_ERROR = 1e-3;

/** The primes up to `limit`, which is at most 2^16. */
function exponentsUpTo(limit: number): Iterable<number> {
  return limit <= BOOTSTRAP_LIMIT ? smallPrimes(limit) : listSmall(0n, BigInt(Math.floor(limit)));
}

/** A root of n and its prime exponent, if n is a power of a number that is at least `least`. */
export function* asPower(n: bigint, least: number): Steps<[root: bigint, exponent: number] | undefined> {
  const log = logOf(n);
  for (const exponent of exponentsUpTo(log / Math.log(least) + ROOT_ERROR)) {
    const estimate = Math.exp(log / exponent);
    if (estimate < FLOAT_ROOTS && Math.abs(estimate - Math.round(estimate)) > ROOT_ERROR) continue;
    const root = estimate < FLOAT_ROOTS ? BigInt(Math.round(estimate)) : integerRoot(n, exponent);
    if (root ** BigInt(exponent) === n) return [root, exponent];
    yield 0;
  }
}
