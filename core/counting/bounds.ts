/** Chooses the bound y that splits π(x) into Gourdon's terms, and works out the memory that follows from it. */

import { integerRoot } from "../arithmetic/integers.ts";
import { primeCountBound } from "../arithmetic/small_primes.ts";
import { COPRIMES, LEVEL_SIZE, PRIMORIAL, STATE_SIZE } from "./layout.ts";
import { ALPHA_FACTOR, ALPHA_POWER } from "./tuning.ts";

/** The largest x. It keeps the quotients x / y below 2^50, and y below 2^30, as the kernels need. */
export const MAX_X: bigint = 10n ** 22n;
/** The least x. y must be at least 13, the k-th prime, and at most √x. */
export const MIN_X = 169n;
const MIN_Y = 13;
const MAX_Y = 2 ** 30 - 2;

export interface Bounds {
  x: bigint;
  y: number;
}

/** What a thread needs beside its tables: the sieve's own arrays, an index of A and C, and a short block of B. */
const WORKING_BYTES = 5 * 2 ** 20;

/** The least and the greatest y that x allows. */
export function rangeOfY(x: bigint): [number, number] {
  return [Math.max(MIN_Y, Number(integerRoot(x, 3))), Math.min(MAX_Y, Number(integerRoot(x, 2)))];
}

/** An upper bound on the memory of the tables. */
function tableBytesOf({ x, y }: Bounds): number {
  const tables = 4 * primeCountBound(y) + y / 8 + 2 * y * COPRIMES / PRIMORIAL;
  return tables + LEVEL_SIZE * primeCountBound(Math.cbrt(Number(x)));
}

/** An upper bound on the memory for each thread, if `sharers` threads have one set of tables between them. */
export function bytesOf(bounds: Bounds, sharers: number = 1): number {
  const own = WORKING_BYTES + STATE_SIZE * primeCountBound(Number(bounds.x) ** (1 / 4));
  return own + (tableBytesOf(bounds) + bounds.y / 16) / sharers;
}

/** The quickest y times `scale`, lowered until each thread fits `bytes`, or until y is the least there is. */
export function chooseBounds(x: bigint, bytes: number, scale: number = 1, sharers: number = 1): Bounds {
  const [least, most] = rangeOfY(x);
  const real = Number(x);
  let y = Math.min(most, Math.floor(scale * ALPHA_FACTOR * Math.log10(real) ** ALPHA_POWER * Math.cbrt(real)));
  while (y > least && bytesOf({ x, y }, sharers) > bytes) y = Math.floor(0.9 * y);
  return { x, y: Math.max(least, y) };
}
