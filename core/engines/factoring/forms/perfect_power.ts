/** Recognises perfect powers. */

import { integerRoot, logOf } from "../../../foundation/arithmetic/integers.ts";
import { powerModulo } from "../../../foundation/arithmetic/modular.ts";
import { BOOTSTRAP_LIMIT, primeFactors, smallPrimes } from "../../../foundation/arithmetic/small_primes.ts";
import { listSmall } from "../../../foundation/sieve/small_interval.ts";

/** Floats give a root below this to within ROOT_ERROR. */
export const FLOAT_ROOTS: number = 2 ** 32;
const ROOT_ERROR = 1e-3;

/** The primes up to `limit`, which is at most 2^16. */
function exponentsUpTo(limit: number): Iterable<number> {
  return limit <= BOOTSTRAP_LIMIT ? smallPrimes(limit) : listSmall(0n, BigInt(Math.floor(limit)));
}

/** A number that is no power passes the test of its residues with a chance of about one in this many. */
const RESIDUE_ODDS = 300;

/** Whether n is an `exponent`-th power modulo a few primes q ≡ 1 (mod exponent), which costs far less than a root. */
function hasPowerResidues(n: bigint, exponent: number): boolean {
  for (let k = 2, odds = 1; odds < RESIDUE_ODDS; k += 2) {
    const q = k * exponent + 1;
    if (primeFactors(q)[0] < q) continue;
    if (powerModulo(n % BigInt(q), BigInt(k), BigInt(q)) > 1n) return false;
    odds *= exponent;
  }
  return true;
}

/** A root of n and its prime exponent, if n is a power of a number that is at least `least`. */
export function asPower(n: bigint, least: number): [root: bigint, exponent: number] | undefined {
  const log = logOf(n);
  for (const exponent of exponentsUpTo(log / Math.log(least) + ROOT_ERROR)) {
    const estimate = Math.exp(log / exponent);
    if (estimate < FLOAT_ROOTS && Math.abs(estimate - Math.round(estimate)) > ROOT_ERROR) continue;
    if (!hasPowerResidues(n, exponent)) continue;
    const root = estimate < FLOAT_ROOTS ? BigInt(Math.round(estimate)) : integerRoot(n, exponent);
    if (root ** BigInt(exponent) === n) return [root, exponent];
  }
}
