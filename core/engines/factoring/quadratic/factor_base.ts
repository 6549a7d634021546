/** Chooses the multiplier k, and finds the factor base: the odd primes modulo which kN is a square. */

import { bitLength } from "../../../foundation/arithmetic/integers.ts";
import { smallPrimes } from "../../../foundation/arithmetic/small_primes.ts";
import { listSmall } from "../../../foundation/sieve/small_interval.ts";
import type { QuadraticMachine } from "./kernels.ts";
import { VALUE } from "./layout.ts";
import { MULTIPLIERS } from "./tuning.ts";

/** A factor base. It is plain data, so that it can be sent to workers. */
export interface FactorBase {
  n: bigint;
  multiplier: number;
  primes: Uint32Array;
  /** A square root of kN modulo each prime. */
  roots: Uint32Array;
}

/** How many 32-bit limbs hold Y, and (Y² − kN) / A with its sign. */
export function limbsOf({ n, multiplier }: FactorBase): number {
  return Math.ceil((bitLength(n * BigInt(multiplier)) / 2 + 26) / 32);
}

/** For each prime that scores a multiplier, the Legendre symbols of its residues. */
const symbols = new Map<number, Int8Array>();

function symbolsOf(p: number): Int8Array {
  if (symbols.has(p)) return symbols.get(p)!;
  const table = new Int8Array(p).fill(-1, 1);
  for (let r = 1; 2 * r < p; r++) table[r * r % p] = 1;
  return symbols.set(p, table).get(p)!;
}

/** Knuth and Schroeppel's multiplier: the k with kN ≡ 1 (mod 4) for which small primes divide the values most. */
export function chooseMultiplier(n: bigint): number {
  const low = Number(n % 8n);
  const candidates = [];
  for (let k = low % 4; k < MULTIPLIERS; k += 4) {
    const isSquarefree = [9, 25, 49, 121].every((square) => k % square > 0);
    if (isSquarefree) candidates.push({ k, score: (k * low % 8 === 1 ? 2 * Math.LN2 : 0) - Math.log(k) / 2 });
  }
  for (const p of smallPrimes(3 * bitLength(n)).slice(1)) {
    const table = symbolsOf(p);
    const rest = Number(n % BigInt(p));
    const log = Math.log(p);
    for (const candidate of candidates) {
      const symbol = table[candidate.k * rest % p];
      candidate.score += symbol > 0 ? 2 * log / (p - 1) : symbol === 0 ? log / p : 0;
    }
  }
  return candidates.reduce((best, candidate) => candidate.score > best.score ? candidate : best).k;
}

/** The factor base of `count` primes. Those that divide kN are among them, with the root 0. */
export function findBase(machine: QuadraticMachine, n: bigint, multiplier: number, count: number): FactorBase {
  const kn = n * BigInt(multiplier);
  const primes = new Uint32Array(count);
  const roots = new Uint32Array(count);
  const end = machine.writeLong(VALUE, kn, Math.ceil(bitLength(kn) / 32));
  // Half of all primes qualify, so about two stretches are needed, and they stay far below the small sieve's limit.
  const stretch = BigInt(Math.ceil(1.3 * count * Math.log(3 * count)));
  for (let found = 0, low = 3n; found < count; low += stretch) {
    const all = listSmall(low, low + stretch - 1n);
    for (let i = 0; i < all.length && found < count; i++) {
      const root = machine.quadratic.squareRoot(VALUE, end, all[i]);
      if (root < 0) continue;
      primes[found] = all[i];
      roots[found++] = root;
    }
  }
  return { n, multiplier, primes, roots };
}

/** The index of the first prime of the base that is at least `bound`, or the base's size if there is none. */
export function placeOf({ primes }: FactorBase, bound: number): number {
  let low = 0;
  let high = primes.length;
  while (low < high) {
    const middle = low + high >> 1;
    if (primes[middle] < bound) low = middle + 1;
    else high = middle;
  }
  return low;
}
