/**
 * Arithmetic modulo a number of any size, on bigints.
 * Code above this layer asks `arithmeticModulo` for whole powers and Lucas sequences, never for single products. So a
 * faster implementation for some sizes of modulus needs one line there, and no change elsewhere.
 */

import { mod } from "./integers.ts";

/** The long chains of products modulo one number. Results are fully reduced. */
export interface ModularArithmetic {
  /** base^exponent. */
  power(base: bigint, exponent: bigint): bigint;
  /** V_k and V_(k+1) of the Lucas sequence with the parameters P = `p` and Q = 1, where P is below the modulus. */
  lucasPair(p: bigint, k: bigint): [bigint, bigint];
}

class BigIntArithmetic implements ModularArithmetic {
  constructor(private readonly n: bigint) {}

  power(base: bigint, exponent: bigint): bigint {
    const { n } = this;
    let power = 1n;
    for (const bit of exponent.toString(2)) {
      power = power * power % n;
      if (bit === "1") power = power * base % n;
    }
    return power;
  }

  lucasPair(p: bigint, k: bigint): [bigint, bigint] {
    const { n } = this;
    // V_2j = V_j² − 2, and V_(2j+1) = V_j·V_(j+1) − P.
    const doubled = (v: bigint): bigint => (v * v + n - 2n) % n;
    let [v, next] = [2n, p];
    for (const bit of k.toString(2)) {
      const between = (v * next + n - p) % n;
      [v, next] = bit === "1" ? [between, doubled(next)] : [doubled(v), between];
    }
    return [v, next];
  }
}

/** The quickest implementation for an odd modulus above 2. */
export function arithmeticModulo(n: bigint): ModularArithmetic {
  return new BigIntArithmetic(n);
}

/** The Jacobi symbol (a / n), for an odd `n` and an `a` that is not negative. */
export function jacobi(a: bigint, n: bigint): number {
  let sign = 1;
  a %= n;
  while (a > 0n) {
    for (; a % 2n === 0n; a /= 2n) {
      if (n % 8n === 3n || n % 8n === 5n) sign = -sign;
    }
    if (a % 4n === 3n && n % 4n === 3n) sign = -sign;
    [a, n] = [n % a, a];
  }
  return n === 1n ? sign : 0;
}

/** 1 / a modulo m, by Euclid's algorithm. If they are not coprime, the result times a is gcd(a, m) modulo m. */
export function inverseModulo(a: bigint, m: bigint): bigint {
  let [rest, nextRest] = [m, mod(a, m)];
  let [factor, nextFactor] = [0n, 1n];
  while (nextRest > 0n) {
    const quotient = rest / nextRest;
    [rest, nextRest] = [nextRest, rest - quotient * nextRest];
    [factor, nextFactor] = [nextFactor, factor - quotient * nextFactor];
  }
  return mod(factor, m);
}
