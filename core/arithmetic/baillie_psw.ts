/**
 * The Baillie–PSW test for an odd number of any size: a strong test to base 2, and then an extra strong Lucas test.
 * Below 2^128 the same test runs wholly in wat/arithmetic/probable_prime.wat, where no bigint is made.
 */

import { bitLength, integerRoot, mod } from "./integers.ts";
import { arithmeticModulo, jacobi, type ModularArithmetic } from "./modular.ts";

/** Writes an even number as d·2^s, with d odd. */
function splitTwos(even: bigint): { d: bigint; s: number } {
  const s = bitLength(even & -even) - 1;
  return { d: even >> BigInt(s), s };
}

/** With n − 1 = d·2^s: either 2^d is 1, or 2^(d·2^r) is −1 for some r < s. */
function passesStrongTest(n: bigint, arithmetic: ModularArithmetic): boolean {
  const { d, s } = splitTwos(n - 1n);
  let power = arithmetic.power(2n, d);
  if (power === 1n) return true;
  for (let r = 0; r < s; r++) {
    if (power === n - 1n) return true;
    power = arithmetic.power(power, 2n);
  }
  return false;
}

/** The least P ≥ 3 for which P² − 4 is not a square modulo n, or undefined if the search shows n to be composite. */
function lucasParameter(n: bigint): bigint | undefined {
  if (integerRoot(n, 2) ** 2n === n) return undefined;
  for (let p = 3n;; p++) {
    const symbol = jacobi(p * p - 4n, n);
    if (symbol < 0) return p;
    if (symbol === 0) return undefined;
  }
}

/** With n + 1 = d·2^s: either U_d is 0 and V_d is ±2, or V_(d·2^r) is 0 for some r < s − 1. */
function passesLucasTest(n: bigint, arithmetic: ModularArithmetic): boolean {
  const p = lucasParameter(n);
  if (p === undefined) return false;
  const { d, s } = splitTwos(n + 1n);
  let [v, next] = arithmetic.lucasPair(p, d);
  // U_d is 0 exactly when P·V_d = 2·V_(d+1).
  if (v === 2n || v === n - 2n) return (p * v - 2n * next) % n === 0n;
  for (let r = 0; r < s - 1; r++) {
    if (v === 0n) return true;
    v = mod(arithmetic.power(v, 2n) - 2n, n);
  }
  return false;
}

export function passesBailliePsw(n: bigint): boolean {
  const arithmetic = arithmeticModulo(n);
  return passesStrongTest(n, arithmetic) && passesLucasTest(n, arithmetic);
}
