/** Chooses the bound y that splits π(x) into Gourdon's terms, and works out the memory that follows from it. */

import { integerRoot } from "../../foundation/arithmetic/integers.ts";
import { primeCountBound, totient } from "../../foundation/arithmetic/small_primes.ts";
import { COPRIMES, LEVEL_SIZE, PRIMORIAL, ROW, STATE_SIZE } from "./layout.ts";
import { ALPHA_FACTOR, ALPHA_POWER, WEIGHED_BLOCK, WEIGHED_Y } from "./tuning.ts";
import type { Weight } from "./weights/weight.ts";

/** The largest x. It keeps the quotients x / y below 2^50, and y below 2^30, as the kernels need. */
export const MAX_X: bigint = 10n ** 22n;
/** The least x. y must be at least 13, the k-th prime, and at most √x. */
export const MIN_X = 169n;
const MIN_Y = 13;
const MAX_Y = 2 ** 30 - 2;

/** What is to be counted: the primes up to x, perhaps with a weight. */
export interface Point {
  x: bigint;
  weight?: Weight;
}

export interface Bounds extends Point {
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

/** The classes of a weight, or 1 if it has none. */
export function classCount(weight: Weight | undefined): number {
  return typeof weight === "number" ? totient(weight) : 1;
}

/** The memory that a weight takes: a block of B with its primes, the indexes with their rows, and D's accounts. */
function weighingBytes({ x, weight }: Bounds): number {
  if (!weight) return 0;
  const classes = classCount(weight);
  const quotients = 8 * primeCountBound(Math.min(WEIGHED_BLOCK, Math.sqrt(Number(x)))) * 2;
  const rows = weight === "size" ? 0 : Math.ceil(classes / 8) * 4 * weight * ROW + 2 * COPRIMES * weight;
  return quotients + rows + 64 * classes * primeCountBound(Number(x) ** (1 / 4));
}

/** An upper bound on the memory for each thread, if `sharers` threads have one set of tables between them. */
export function bytesOf(bounds: Bounds, sharers: number = 1): number {
  const own = WORKING_BYTES + weighingBytes(bounds) + STATE_SIZE * primeCountBound(Number(bounds.x) ** (1 / 4));
  return own + (tableBytesOf(bounds) + bounds.y / 16) / sharers;
}

/** The quickest y times `scale`, lowered until each thread fits `bytes`, or until y is the least there is. */
export function chooseBounds({ x, weight }: Point, bytes: number, scale: number = 1, sharers: number = 1): Bounds {
  const [least, most] = rangeOfY(x);
  const real = Number(x);
  let y = Math.min(
    most,
    Math.floor((weight ? WEIGHED_Y : 1) * scale * ALPHA_FACTOR * Math.log10(real) ** ALPHA_POWER * Math.cbrt(real)),
  );
  while (y > least && bytesOf({ x, y, weight }, sharers) > bytes) y = Math.floor(0.9 * y);
  return { x, y: Math.max(least, y), ...weight && { weight } };
}
