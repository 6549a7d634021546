/**
 * Checks an N − 1 certificate, as PARI's `primecert(N, 1)` writes it. Like ecpp_checker.ts, it works on plain bigints.
 *
 * Pocklington: if a^(N−1) = 1 modulo N, and a^((N−1)/p) − 1 is coprime to N, then each prime of N is 1 modulo the whole
 * power of p in N − 1. Let F be the product of such powers. With F³ > N there can be at most two such primes, and
 * Brillhart, Lehmer and Selfridge's condition rules that out.
 */

import { jacobi } from "../../../foundation/arithmetic/modular.ts";
import { areCoprime, isSmallPrime } from "./ecpp_checker.ts";

/** N, and primes of N − 1: each is below 2^64, or comes with its base a and a certificate of its own. */
export interface PocklingtonProof {
  n: bigint;
  primes: { p: bigint; base?: bigint; proof: bigint | PocklingtonProof }[];
}

function* power(base: bigint, exponent: bigint, n: bigint): Generator<number, bigint, void> {
  let result = 1n;
  for (const [at, bit] of [...exponent.toString(2)].entries()) {
    result = result * result * (bit === "1" ? base : 1n) % n;
    if (at % 64 === 0) yield 0;
  }
  return result;
}

export function isSquare(n: bigint): boolean {
  if (n <= 0n) return n === 0n;
  let root = 1n << BigInt(2 * n.toString(16).length);
  while (root * root > n) root = (root + n / root) / 2n;
  return root * root === n;
}

/** Whether the `given` base meets Pocklington's conditions for p. With none given, the small ones are tried. */
export function* hasBase(n: bigint, p: bigint, given?: bigint): Generator<number, boolean, void> {
  const last = given ?? BigInt(100 + 16 * n.toString(16).length);
  for (let base = given ?? 2n; base <= last; base++) {
    // A square cannot serve for 2, and this spares its power.
    if (p === 2n && given === undefined && jacobi(Number(base), n) > 0) continue;
    const root = yield* power(base, (n - 1n) / p, n);
    if (((yield* power(root, p, n)) - 1n) % n !== 0n) return false;
    if (areCoprime(n, root - 1n)) return true;
  }
  return false;
}

/** Why the certificate does not prove that its N is prime, or undefined if it does. `step` is its place in messages. */
export function* faultInPocklington(
  { n, primes }: PocklingtonProof,
  step: string = "1",
): Generator<number, string | undefined, void> {
  if (n < 3n) return `step ${step}: N is below 3`;
  let rest = n - 1n;
  for (const [index, { p, proof }] of primes.entries()) {
    const isProven = typeof proof === "bigint" ? proof === p && isSmallPrime(p) : proof.n === p;
    if (!isProven) return `step ${step}: factor ${index + 1} is no prime below 2^64, and has no certificate of its own`;
    if (p < 2n || rest % p !== 0n) return `step ${step}: factor ${index + 1} is not a new divisor of N - 1`;
    while (rest % p === 0n) rest /= p;
  }
  const f = (n - 1n) / rest;
  if (f ** 3n <= n) return `step ${step}: the factored part of N - 1 is not above N^(1/3)`;
  // N = (uF + 1)(vF + 1) would make these digits uv and u + v.
  const [high, low] = [rest / f, rest % f];
  if (high > 0n && isSquare(low * low - 4n * high)) return `step ${step}: N is a product of two factors`;
  for (const [index, { p, base, proof }] of primes.entries()) {
    if (!(yield* hasBase(n, p, base))) return `step ${step}: Pocklington's condition fails for factor ${index + 1}`;
    const fault = typeof proof === "bigint" ? undefined : yield* faultInPocklington(proof, `${step}.${index + 1}`);
    if (fault) return fault;
  }
}
