/**
 * A selection is what a sieve looks for: primes, or tuples of primes, in a residue class. This file also finds the
 * residues modulo a wheel that can hold a solution, each of which becomes a plane.
 */

import { gcd, mod, product } from "../arithmetic/integers.ts";
import { smallPrimes } from "../arithmetic/small_primes.ts";

/** The numbers n ≡ `residue` modulo `modulus` for which n + d is prime for every d in `pattern`. */
export interface Selection {
  readonly modulus: bigint;
  /** Below the modulus. */
  readonly residue: bigint;
  /** Ascending, from 0. */
  readonly pattern: readonly number[];
  /**
   * For linear forms, whose offsets d differ from prime to prime: each prime, ascending, once for each of its offsets.
   * The modulus is then 1, and the pattern has a 0 for each form.
   */
  readonly listed?: { primes: Uint32Array; offsets: Uint32Array };
}

export const ALL_PRIMES: Selection = { modulus: 1n, residue: 0n, pattern: [0] };

/** The largest prime of any wheel. The next would take the wheel past 2^39, up to which `placePairs` is exact. */
export const MAX_WHEEL_PRIME = 31;
/**
 * Up to this prime a wheel's planes are listed. Beyond it there are too many, and each is worked out from its index.
 */
export const MAX_LISTED_PRIME = 13;

/** The distance from a tuple's first member to its last. */
export function widthOf(selection: Selection): number {
  return selection.pattern.at(-1)!;
}

/** The offsets d for which a small prime `p` strikes n where it divides n + d. */
export function offsetsModulo({ pattern, listed }: Selection, p: number): readonly number[] {
  if (!listed) return pattern;
  const offsets = [];
  for (let at = 0; listed.primes[at] <= p; at++) if (listed.primes[at] === p) offsets.push(listed.offsets[at]);
  return offsets;
}

/** The number of residues modulo `p` that the pattern's members take. */
export function classesTaken(pattern: readonly number[], p: number): number {
  return pattern.length === 1 ? 1 : new Set(pattern.map((d) => d % p)).size;
}

/** The primes up to `limit` that do not divide the modulus. Those that do never hit a plane. */
export function activePrimes(selection: Selection, limit: number): number[] {
  const primes = smallPrimes(limit);
  return selection.modulus === 1n ? primes : primes.filter((p) => selection.modulus % BigInt(p) !== 0n);
}

/**
 * The numbers that divide some member of every candidate. If there are any, a solution must have one of them as a
 * member, and there is nothing to sieve.
 */
export function obstructions(selection: Selection): bigint[] {
  const { modulus, residue, pattern } = selection;
  const covered = activePrimes(selection, pattern.length).filter((p) => classesTaken(pattern, p) === p);
  const shared = pattern.map((d) => gcd(modulus, residue + BigInt(d))).filter((divisor) => divisor > 1n);
  return [...covered.map(BigInt), ...shared];
}

/** The first number of the residue class from `start` on, and how many of the class lie in [start, stop]. */
export function candidatesIn(
  selection: Selection,
  start: bigint,
  stop: bigint,
): { origin: bigint; candidates: number } {
  const origin = start + mod(selection.residue - start, selection.modulus);
  return { origin, candidates: origin > stop ? 0 : Number((stop - origin) / selection.modulus) + 1 };
}

/**
 * One step of building a wheel: from residues modulo `inner`, the product of the earlier primes, to residues modulo
 * `inner`·p.
 */
export interface Lift {
  p: number;
  inner: number;
  /** Indexed by r mod p: every t, ascending, for which p divides no member at origin + modulus·(r + inner·t). */
  turns: number[][];
}

/** A lift for each of the wheel's `primes`. By the Chinese remainder theorem, every r has equally many turns. */
export function liftsOf(selection: Selection, origin: bigint, primes: readonly number[]): Lift[] {
  return primes.map((p, index) => {
    const first = Number(origin % BigInt(p));
    const step = Number(selection.modulus % BigInt(p));
    const all = Array.from({ length: p }, (_, r) => r);
    const inner = product(primes.slice(0, index));
    const offsets = offsetsModulo(selection, p);
    const free = all.map((r) => offsets.every((d) => (first + step * r + d) % p !== 0));
    return { p, inner, turns: all.map((r) => all.filter((t) => free[(r + inner % p * t) % p])) };
  });
}

/** Applies the lifts in turn, and returns the residues of all the planes, ascending. */
export function planeResidues(lifts: Lift[]): number[] {
  const lifted = (residues: number[], { p, inner, turns }: Lift): number[] =>
    residues.flatMap((r) => turns[r % p].map((t) => r + inner * t));
  return Array.from(Float64Array.from(lifts.reduce(lifted, [0])).sort());
}
