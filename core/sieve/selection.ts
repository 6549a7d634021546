/** What a sieve looks for, and the planes that can hold it. */

import { gcd, mod, product, smallPrimes } from "../arithmetic/integers.ts";

/** The numbers n ≡ `residue` modulo `modulus` for which n + d is prime for every d in `pattern`. */
export interface Selection {
  readonly modulus: bigint;
  /** Below the modulus. */
  readonly residue: bigint;
  /** Ascending, from 0. */
  readonly pattern: readonly number[];
}

export const ALL_PRIMES: Selection = { modulus: 1n, residue: 0n, pattern: [0] };

/** The next prime would take the wheel past the 2^20 residues for which `placePairs` is exact. */
export const MAX_WHEEL_PRIME = 17;

export function widthOf(selection: Selection): number {
  return selection.pattern.at(-1)!;
}

/** The number of residues modulo `p` that the pattern's members take. */
export function classesTaken(pattern: readonly number[], p: number): number {
  return pattern.length === 1 ? 1 : new Set(pattern.map((d) => d % p)).size;
}

/** Those of the primes up to `limit` that do not divide the modulus. The others never hit a plane. */
export function activePrimes(selection: Selection, limit: number): number[] {
  const primes = smallPrimes(limit);
  return selection.modulus === 1n ? primes : primes.filter((p) => selection.modulus % BigInt(p) !== 0n);
}

/**
 * The numbers that divide a member of every candidate, if there are any. A solution must then have one of
 * them as a member, and there is nothing to sieve.
 */
export function obstructions(selection: Selection): bigint[] {
  const { modulus, residue, pattern } = selection;
  const covered = activePrimes(selection, pattern.length).filter((p) => classesTaken(pattern, p) === p);
  const shared = pattern.map((d) => gcd(modulus, residue + BigInt(d))).filter((divisor) => divisor > 1n);
  return [...covered.map(BigInt), ...shared];
}

/** The first candidate from `start` on, and how many lie up to `stop`. */
export function candidates(selection: Selection, start: bigint, stop: bigint): { origin: bigint; units: number } {
  const origin = start + mod(selection.residue - start, selection.modulus);
  return { origin, units: origin > stop ? 0 : Number((stop - origin) / selection.modulus) + 1 };
}

/** The r below the product of `primes`, ascending, for which none divides a member at origin + modulus·r. */
export function planeResidues(selection: Selection, origin: bigint, primes: readonly number[]): number[] {
  let residues = [0];
  primes.forEach((p, index) => {
    const first = Number(origin % BigInt(p)), step = Number(selection.modulus % BigInt(p));
    const free = Array.from({ length: p }, (_, r) => selection.pattern.every((d) => (first + step * r + d) % p !== 0));
    const inner = product(primes.slice(0, index));
    const lifted: number[] = [];
    for (let turn = 0; turn < p * inner; turn += inner) {
      for (const r of residues) if (free[(turn + r) % p]) lifted.push(turn + r);
    }
    residues = lifted;
  });
  return residues;
}
