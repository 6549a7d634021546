/** The values of named sequences: Fibonacci's and Lucas's numbers, and the cyclotomic polynomials. */

import { product } from "./integers.ts";
import { primeFactors } from "./small_primes.ts";

/** The natural logarithm of the golden ratio, by which both sequences grow at each step. */
export const LOG_GOLDEN_RATIO: number = Math.log((1 + Math.sqrt(5)) / 2);

/** F_k and L_k, by doubling the index: F_2j = F_j·L_j, and L_2j = L_j² − 2·(−1)^j. */
export function fibonacciAndLucas(k: number): { fibonacci: bigint; lucas: bigint } {
  if (k === 0) return { fibonacci: 0n, lucas: 2n };
  const half = fibonacciAndLucas(k >> 1);
  const fibonacci = half.fibonacci * half.lucas;
  const lucas = half.lucas ** 2n - (k & 2 ? -2n : 2n);
  if (k % 2 === 0) return { fibonacci, lucas };
  return { fibonacci: (fibonacci + lucas) / 2n, lucas: (5n * fibonacci + lucas) / 2n };
}

/** Φ_n(x), for an n from 1 up. */
export function cyclotomicValue(n: number, x: bigint): bigint {
  const primes = primeFactors(n);
  // The quotients below would be 0 / 0 at the roots of unity.
  if (n > 1 && x === 1n) return primes.length === 1 ? BigInt(primes[0]) : 1n;
  if (n > 1 && x === -1n) return n % 2 === 0 ? cyclotomicValue(n / 2, 1n) : 1n;
  // Φ_mp(y) = Φ_m(y^p) / Φ_m(y), for a prime p that does not divide m.
  const squarefree = ([p, ...others]: number[], y: bigint): bigint =>
    p === undefined ? y - 1n : squarefree(others, y ** BigInt(p)) / squarefree(others, y);
  return squarefree(primes, x ** BigInt(n / product(primes)));
}
