/**
 * Fermat's method looks for a² − n = b², from a = ⌈√n⌉ up. It finds two factors that agree in about the first half of
 * their digits. Hart's takes only the first step, but for many multiples of n. It finds two factors whose ratio is that
 * near to a fraction with small terms.
 */

import { gcdWith } from "../../../foundation/arithmetic/euclid.ts";
import { bitLength, exactSquareRoot, integerRoot } from "../../../foundation/arithmetic/integers.ts";
import type { Steps } from "../../../foundation/wasm/machine.ts";
import { FERMAT_STEPS } from "../tuning.ts";

/** Small moduli that have few squares, and so rule out most steps. */
const FILTERS = [64, 63, 65, 11, 17, 19, 23];

/** A bit for each step a = `first`, `first` + 1, …, which is set if a² − n is a square modulo m. */
function stepsPassing(m: number, first: bigint, n: bigint): bigint {
  const isSquare = new Uint8Array(m);
  const start = Number(first % BigInt(m));
  const rest = Number(n % BigInt(m));
  let passing = 0n;
  for (let r = 0; 2 * r <= m; r++) isSquare[r * r % m] = 1;
  for (let step = 0; step < m; step++) {
    if (isSquare[((start + step) ** 2 + m - rest) % m]) passing |= 1n << BigInt(step);
  }
  for (let known = m; known < FERMAT_STEPS; known *= 2) passing |= passing << BigInt(known);
  return BigInt.asUintN(FERMAT_STEPS, passing);
}

/** A proper divisor of n, if one is found within FERMAT_STEPS. */
export function splitByFermat(n: bigint): bigint | undefined {
  const first = integerRoot(n, 2) + 1n;
  const passing = FILTERS.reduce((all, m) => all & stepsPassing(m, first, n), -1n);
  for (let steps = passing; steps > 0n; steps &= steps - 1n) {
    const a = first + BigInt(bitLength(steps & -steps) - 1);
    const b = exactSquareRoot(a * a - n);
    if (b !== undefined && a - b > 1n) return a - b;
  }
}

/** A proper divisor of n, if two factors have nearly the ratio u / v, for some u·v in (above, limit]. */
export function* splitByHart(n: bigint, above: number, limit: number): Steps<bigint[]> {
  for (let k = above + 1; k <= limit; k++) {
    const multiple = BigInt(4 * k) * n;
    const a = integerRoot(multiple, 2) + 1n;
    const b = exactSquareRoot(a * a - multiple);
    const divisor = b === undefined ? 1n : gcdWith(n, a - b);
    if (divisor > 1n && divisor < n) return [divisor];
    yield 0;
  }
  return [];
}
