/**
 * Checks the certificates of Primo and of Math::Prime::Util. Each is a set of lemmas of the form "N is prime if these
 * smaller numbers are". Like ecpp_checker.ts, this file works on plain bigints. The theorems are from Brillhart, Lehmer
 * and Selfridge, "New primality criteria and factorizations of 2^m ± 1".
 */

import { areCoprime, faultInCurve, faultInNumbers, isSmallPrime, type Step } from "./ecpp_checker.ts";
import { hasBase, isSquare } from "./pocklington_checker.ts";

/** `needs` are the numbers that must be prime. With a `cofactor`, the first of them times that is the group's order. */
export type Lemma =
  & { n: bigint; needs: bigint[]; cofactor?: bigint }
  & (
    | { kind: "small" }
    /** Each of the needs divides N − 1, and has a base for Pocklington's condition. */
    | { kind: "N-1"; bases: bigint[] }
    /** The one need divides N + 1. `p` and `q` are the parameters of a Lucas sequence. */
    | { kind: "N+1"; p: bigint; q: bigint }
    /** The point lies on y² = x³ + ax + b. */
    | { kind: "curve"; b: bigint } & Step
  );

export interface LemmaProof {
  n: bigint;
  lemmas: Lemma[];
}

type Check = Generator<unknown, string | undefined, void>;

/** Every prime of N is 1 modulo F, the part of N − 1 that is made of the needs. Theorem 5 says how large F must be. */
function* faultBelow({ n, needs, bases }: Lemma & { kind: "N-1" }): Check {
  let rest = n - 1n;
  for (const q of needs) {
    if ((n - 1n) % q !== 0n) return "a factor does not divide N - 1";
    while (rest % q === 0n) rest /= q;
  }
  const f = (n - 1n) / rest;
  const [s, r] = [rest / (2n * f), rest % (2n * f)];
  const meetsTheorem5 = f % 2n === 0n && n < (f + 1n) * (2n * f * f + (r - 1n) * f + 1n) &&
    (s === 0n || !isSquare(r * r - 8n * s));
  if ((f + 1n) ** 2n <= n && !meetsTheorem5) return "too little of N - 1 is factored";
  for (const [index, q] of needs.entries()) {
    if (!(yield* hasBase(n, q, bases[index]))) return `Pocklington's condition fails for factor ${index + 1}`;
  }
}

/** V_k modulo n, of the Lucas sequence with the parameters p and q. */
function* lucasV(k: bigint, p: bigint, q: bigint, n: bigint): Generator<bigint, bigint, void> {
  let [v, next, power] = [2n, p, 1n];
  for (const [at, bit] of [...k.toString(2)].entries()) {
    const between = (v * next - p * power) % n;
    if (bit === "1") [v, next, power] = [between, (next * next - 2n * q * power) % n, power * power * q % n];
    else [v, next, power] = [(v * v - 2n * power) % n, between, power * power % n];
    if (at % 64 === 0) yield n;
  }
  return v;
}

/** Theorem 15: for N + 1 = m·R, these conditions make every prime of N equal to ±1 modulo 2R. */
function* faultAbove({ n, needs: [r], p, q }: Lemma & { kind: "N+1" }): Check {
  if (r % 2n === 0n || (n + 1n) % (2n * r) !== 0n) return "the factor is no odd divisor of (N + 1) / 2";
  if ((2n * r - 1n) ** 2n <= n) return "too little of N + 1 is factored";
  if (!areCoprime(n, q * (p * p - 4n * q))) return "the Lucas sequence is degenerate";
  if (!areCoprime(n, yield* lucasV((n + 1n) / r / 2n, p, q, n))) return "V(m/2) is not coprime to N";
  if ((yield* lucasV((n + 1n) / 2n, p, q, n)) !== 0n) return "V((N+1)/2) is not 0 modulo N";
}

/** The first of a lemma's quick conditions that fails. `proven` are the numbers that have lemmas. */
function faultInClaim(lemma: Lemma, proven: Set<bigint>): string | undefined {
  const { n, needs, cofactor } = lemma;
  if (lemma.kind === "small") return isSmallPrime(n) ? undefined : "N is no prime below 2^64";
  if (n < 3n) return "N is below 3";
  const order = lemma.kind === "curve" ? n + 1n - lemma.t : lemma.kind === "N-1" ? n - 1n : n + 1n;
  if (cofactor !== undefined && cofactor * needs[0] !== order) return "its two factors do not multiply to the order";
  // Each lemma leads to smaller numbers alone, so none can rest on itself.
  if (needs.some((q) => q < 2n || q >= n)) return "a factor is not from 2 to N - 1";
  if (needs.some((q) => !proven.has(q) && !isSmallPrime(q))) {
    return "a factor is no prime below 2^64, and is not proven";
  }
  if (lemma.kind !== "curve") return undefined;
  const { a, b, x, y } = lemma;
  return faultInNumbers(lemma) ?? ((y * y - x * x * x - a * x - b) % n === 0n ? undefined : "P is not on the curve");
}

/** Why the lemmas do not prove that N is prime, or undefined if they do. Yields the fraction of each step. */
export function* faultInLemmas({ n, lemmas }: LemmaProof): Generator<number, string | undefined, void> {
  const proven = new Set(lemmas.map(({ n }) => n));
  if (!proven.has(n) && !isSmallPrime(n)) return "no step proves its number";
  for (const [index, lemma] of lemmas.entries()) {
    const fault = faultInClaim(lemma, proven);
    if (fault) return `step ${index + 1}: ${fault}`;
  }
  const weights = lemmas.map(({ n }) => n.toString(16).length ** 2.7);
  const whole = weights.reduce((sum, weight) => sum + weight, 0);
  for (const [index, lemma] of lemmas.entries()) {
    if (lemma.kind === "small") continue;
    const check: Check = lemma.kind === "curve"
      ? faultInCurve(lemma)
      : lemma.kind === "N-1"
      ? faultBelow(lemma)
      : faultAbove(lemma);
    let next = check.next();
    for (; !next.done; next = check.next()) yield 0;
    if (next.value) return `step ${index + 1}: ${next.value}`;
    yield weights[index] / whole;
  }
}
