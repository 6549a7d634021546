/** The library's functions on integers. They need no Wasm, so a bundle that uses nothing else stays tiny. */

import { gcdWith, inverseInSteps } from "../../foundation/arithmetic/euclid.ts";
import { integerRoot as rootOf, mod } from "../../foundation/arithmetic/integers.ts";
import { longJacobi, powerModulo } from "../../foundation/arithmetic/modular.ts";
import { finishSteps } from "../../foundation/wasm/machine.ts";
import { checkWhole } from "../queries/validate.ts";
import type { Integer } from "./options.ts";

function checkPositive(name: string, value: Integer): bigint {
  const whole = checkWhole(name, value);
  if (whole < 1n) throw new RangeError(`${name} must be at least 1`);
  return whole;
}

/**
 * The greatest common divisor, which is never negative. That of 0 and 0 is 0.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { gcd } from "@circlesieve/circlesieve";
 *
 * equal(gcd(-12, 18n), 6n);
 * ```
 */
export function gcd(a: Integer, b: Integer): bigint {
  const [first, second] = [checkWhole("a", a), checkWhole("b", b)].map((n) => n < 0n ? -n : n);
  return first === 0n ? second : gcdWith(first, second);
}

/**
 * The x from 0 to below the `modulus` for which a·x is 1 modulo that. Throws `RangeError` if there is none.
 *
 * ```ts
 * import { equal, throws } from "node:assert/strict";
 * import { modInverse } from "@circlesieve/circlesieve";
 *
 * equal(modInverse(3, 7), 5n);
 * throws(() => modInverse(6, 9), RangeError);
 * ```
 */
export function modInverse(a: Integer, modulus: Integer): bigint {
  const inverse = finishSteps(inverseInSteps(checkWhole("a", a), checkPositive("modulus", modulus)));
  if (inverse === undefined) {
    throw new RangeError("there is no inverse, since the number and the modulus share a factor");
  }
  return inverse;
}

/**
 * A power of the `base`, from 0 to below the `modulus`. A negative exponent gives a power of the inverse, and throws
 * `RangeError` if there is none. It does not run in constant time.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { modPow } from "@circlesieve/circlesieve";
 *
 * equal(modPow(2, 10, 1000), 24n);
 * equal(modPow(3, -1, 7), 5n);
 * ```
 */
export function modPow(base: Integer, exponent: Integer, modulus: Integer): bigint {
  const [a, e, m] = [checkWhole("base", base), checkWhole("exponent", exponent), checkPositive("modulus", modulus)];
  return e < 0n ? powerModulo(modInverse(a, m), -e, m) : powerModulo(mod(a, m), e, m);
}

/**
 * The root of `n` of some `degree`, rounded down. A negative n needs an odd degree.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { integerRoot } from "@circlesieve/circlesieve";
 *
 * equal(integerRoot(10n ** 40n - 1n), 10n ** 20n - 1n);
 * equal(integerRoot(-9, 3), -3n);
 * ```
 */
export function integerRoot(n: Integer, degree: Integer = 2): bigint {
  const [whole, k] = [checkWhole("n", n), checkPositive("degree", degree)];
  if (whole >= 0n) return rootOf(whole, Number(k));
  if (k % 2n === 0n) throw new RangeError("a negative number has no root of an even degree");
  return -1n - rootOf(-1n - whole, Number(k));
}

/**
 * The Jacobi symbol (a / n), for an odd `n` above 0. For a prime n it is 1 if `a` is a square modulo n and no multiple
 * of n, and −1 if it is no square.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { jacobi } from "@circlesieve/circlesieve";
 *
 * deepEqual([2, 3, 14].map((a) => jacobi(a, 7)), [1, -1, 0]);
 * ```
 */
export function jacobi(a: Integer, n: Integer): -1 | 0 | 1 {
  const [top, bottom] = [checkWhole("a", a), checkPositive("n", n)];
  if (bottom % 2n === 0n) throw new RangeError("n must be odd");
  return longJacobi(top, bottom) as -1 | 0 | 1;
}
