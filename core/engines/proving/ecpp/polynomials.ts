/**
 * Finds a root of a polynomial modulo a probable prime n, where it is a product of distinct linear factors. A
 * polynomial is an array of coefficients of either sign, lowest first.
 */

import { inverseModulo } from "../../../foundation/arithmetic/euclid.ts";
import { mod } from "../../../foundation/arithmetic/integers.ts";
import type { PairedRing } from "../../../foundation/arithmetic/long/paired_ring.ts";
import type { Steps } from "../../../foundation/wasm/machine.ts";
import { notPrimeAfterAll, squareRoots } from "./square_roots.ts";

/** For a prime, each try splits the polynomial at least half of the time. */
const MOST_TRIES = 200;

/** Without its leading zeros, and scaled to lead with 1. */
export function monic(polynomial: bigint[], n: bigint): bigint[] {
  const length = polynomial.findLastIndex((coefficient) => coefficient % n !== 0n) + 1;
  const inverse = length > 0 ? inverseModulo(polynomial[length - 1], n) : 0n;
  return polynomial.slice(0, length).map((coefficient) => mod(coefficient * inverse, n));
}

/**
 * Divides by a monic `divisor`, in place: the remainder is left in the places below the divisor's degree, and the
 * quotient in the others. Each coefficient is reduced once, when it is complete.
 */
function divide(dividend: bigint[], divisor: bigint[], n: bigint): bigint[] {
  const degree = divisor.length - 1;
  for (let top = dividend.length - 1; top >= 0; top--) {
    dividend[top] %= n;
    const lead = dividend[top];
    for (let k = 0; k < degree && top >= degree; k++) dividend[top - degree + k] -= lead * divisor[k];
  }
  return dividend;
}

function remainder(dividend: bigint[], divisor: bigint[], n: bigint): bigint[] {
  return divide(dividend, divisor, n).slice(0, divisor.length - 1);
}

function square(polynomial: bigint[]): bigint[] {
  const result = Array<bigint>(2 * polynomial.length - 1).fill(0n);
  for (const [i, coefficient] of polynomial.entries()) {
    const twice = 2n * coefficient;
    result[2 * i] += coefficient * coefficient;
    for (let k = i + 1; k < polynomial.length; k++) result[i + k] += twice * polynomial[k];
  }
  return result;
}

/** The factor whose roots r make r + `shift` a square, after Cantor and Zassenhaus. */
function* factorOfSquares(polynomial: bigint[], shift: bigint, n: bigint): Steps<bigint[]> {
  let power = [1n];
  for (const [at, bit] of [...(n >> 1n).toString(2)].entries()) {
    const squared = square(power);
    const next = bit === "1" ? [...squared, 0n].map((term, k) => shift * term + (squared[k - 1] ?? 0n)) : squared;
    power = remainder(next, polynomial, n);
    if (at % 8 === 0) yield 0;
  }
  power[0]--;
  let divisor = polynomial;
  for (let rest = monic(power, n); rest.length > 0; yield 0) {
    if (rest.at(-1) !== 1n) throw notPrimeAfterAll(n);
    [divisor, rest] = [rest, monic(remainder([...divisor], rest, n), n)];
  }
  return divisor;
}

/** A root of a monic polynomial. Both lanes of the ring have the modulus. */
export function* findRoot(ring: PairedRing, polynomial: bigint[]): Steps<bigint> {
  const { n } = ring;
  for (let shift = 0n; polynomial.length > 3; shift++) {
    if (shift > MOST_TRIES) throw notPrimeAfterAll(n);
    const factor = yield* factorOfSquares(polynomial, shift, n);
    if (factor.length === 1 || factor.length === polynomial.length) continue;
    const other = divide([...polynomial], factor, n).slice(factor.length - 1);
    polynomial = factor.length < other.length ? factor : other;
  }
  const [c, b] = polynomial;
  if (polynomial.length === 2) return mod(-c, n);
  const [root] = yield* squareRoots(ring, [mod(b * b - 4n * c, n)]);
  return mod((root - b) * (n + 1n >> 1n), n);
}
