/** The sizes that the planner counts on and the engine then lays out. The sums of bytes are upper bounds. */

import { primeCountBound, primeFactors } from "../../arithmetic/integers.ts";
import { roundUp } from "../../wasm/machine.ts";
import { PAIR_SIZE } from "../layout.ts";
import type { Selection } from "../selection.ts";
import { LISTED_PRIMES, MASK_LIMIT, MAX_MASK_PRIME, MAX_STRIPE, MIN_STRIPE_HITS } from "../tuning.ts";

/** A block as one wheel lays it out. */
export interface Shape {
  selection: Selection;
  wheel: number;
  planes: number;
  columns: number;
  logSegment: number;
  /** The numbers in a column, and how many of its residues are coprime to that. Only streaming uses them. */
  period: number;
  classes: number;
  /** The largest number. */
  top: number;
}

/** The largest prime that sieves in stripes, in segments of `bits`. */
export function stripeLimit(bits: number): number {
  return Math.min(MAX_STRIPE, bits / MIN_STRIPE_HITS);
}

export function maskLimit(selection: Selection): number {
  return Math.min(MAX_MASK_PRIME, MASK_LIMIT * selection.pattern.length);
}

/** What any block needs while it is sieved: its masks, small arrays, and the sieve of a base that is itself small. */
export function fixedBytes(selection: Selection): number {
  return 2 ** 20 + 2048 * maskLimit(selection);
}

/** Circles need segments of exactly 2^l bits. Without them a plane is cut evenly, into whole cache lines. */
export function segmentLength(columns: number, logSegment: number, circles: boolean): number {
  const full = 2 ** logSegment;
  if (circles) return full;
  if (columns === 0) return 8;
  return Math.min(full, roundUp(columns / Math.ceil(columns / full), 512));
}

/** `reach` is how many columns outside its plane a mark or a read may fall. Kernels read 128 bytes more. */
export function tableLayout(
  planes: number,
  columns: number,
  reach: number,
): { pitch: number; padding: number; bytes: number } {
  const padding = roundUp(reach / 8 + 128, 64);
  // An odd number of cache lines keeps one column of all planes out of one cache set.
  const pitch = roundUp(columns / 8 + padding, 128) + 64;
  return { pitch, padding, bytes: padding + planes * pitch };
}

/** Below this quotient of origin and prime, an f64 finds the first multiple. */
export const MAX_COFACTOR: number = 2 ** 49;

/**
 * The most columns in a streamed block, or in a running prime. A step is below 2^ω such primes, for a period with
 * ω prime factors (Kanold's bound on the gaps between coprime residues), and must stay inside an i32.
 */
export function maxStreamColumns(period: number): number {
  return 5 * 2 ** (28 - primeFactors(period).length);
}

/** The bytes of hits that a bin holds, for a plane of `columns`. */
export function binBytes(columns: number, binShare: number): number {
  return roundUp(Math.max(1024, columns / 8 * binShare), 128);
}

/** The primes that may wait for one cofactor, for each unit of the gap before it. */
export function listUnit(period: number): number {
  return Math.ceil(LISTED_PRIMES / period);
}

export function residentBytes(shape: Shape, resident: number, circlesFrom: number): number {
  const circles = circlesFrom < resident;
  const length = segmentLength(shape.columns, shape.logSegment, circles);
  const perPair = 16 + (circles ? PAIR_SIZE : 0);
  const buckets = circles ? 2 * (resident / length + 8) ** 2 : 0;
  return fixedBytes(shape.selection) + length / 8 + 4 * shape.wheel + buckets +
    primeCountBound(resident) * (4 + perPair * shape.selection.pattern.length);
}

export function streamBytes(shape: Shape, depth: number, binShare: number): number {
  const lists = shape.period * (16 * listUnit(shape.period) + 128);
  const bins = shape.planes * (binBytes(shape.columns, binShare) + 256 + 8 * shape.selection.pattern.length);
  return fixedBytes(shape.selection) + lists + bins + 32 * primeCountBound(Math.sqrt(depth));
}
