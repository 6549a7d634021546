/** The sizes that the planner counts on and the engine then lays out. The sums of bytes are upper bounds. */

import { primeCountBound, primeFactors } from "../../arithmetic/small_primes.ts";
import { roundUp } from "../../wasm/machine.ts";
import { PAIR_SIZE } from "../layout.ts";
import type { Selection } from "../selection.ts";
import {
  LISTED_PRIMES,
  MASK_LIMIT,
  MAX_CLASSED_WHEEL,
  MAX_MASK_PRIME,
  MAX_STRIPE,
  MIN_STRIPE_HITS,
} from "../tuning.ts";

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

/** Whether the offsets of large primes come from their residue classes, and need no stored inverse. */
export function isClassed({ modulus }: Selection, wheel: number): boolean {
  return modulus === 1n && wheel <= MAX_CLASSED_WHEEL;
}

/** About the number of primes in (low, high]. */
export function primesBetween(low: number, high: number): number {
  return high > low ? high / (Math.log(high) - 1) - low / (Math.log(Math.max(low, 8)) - 1) : 0;
}

/** About the sum of 1/p over the primes in (low, high]. */
export function reciprocalsBetween(low: number, high: number): number {
  return high > low ? Math.log(Math.log(high) / Math.log(low)) : 0;
}

/** About the number of primes in (low, high] that hit a plane of so many columns. */
export function primesHitting(columns: number, low: number, high: number): number {
  const sure = Math.max(low, Math.min(high, columns));
  return primesBetween(low, sure) + columns * reciprocalsBetween(sure, high);
}

/** At least the primes of any one order. No later stretch of a length holds more than the bound for the first. */
export function largestCircle(logSegment: number): number {
  return primeCountBound(Math.max(64, 2 ** logSegment));
}

/** Which pairs miss a plane is a matter of chance, so their share has a margin of many standard deviations. */
function circleBytes({ selection, wheel, columns, logSegment }: Shape, circlesFrom: number, resident: number): number {
  const members = selection.pattern.length;
  const length = 2 ** logSegment;
  const orders = resident / length + 1;
  const pairs = members * (1.03 * primesHitting(columns, circlesFrom, resident) + 2 ** 13);
  const staged = members * Math.min(largestCircle(logSegment), primeCountBound(resident));
  return (isClassed(selection, wheel) ? 2 : 6) * primeCountBound(resident) + PAIR_SIZE * (pairs + staged) +
    orders * (2 * orders + 128) + 2 ** 20;
}

export function residentBytes(shape: Shape, resident: number, circlesFrom: number): number {
  const circles = circlesFrom < resident;
  const { selection } = shape;
  const medium = Math.min(resident, Math.max(circlesFrom, maskLimit(selection)));
  return fixedBytes(selection) + segmentLength(shape.columns, shape.logSegment, circles) / 8 +
    primeCountBound(medium) * (4 + 16 * selection.pattern.length) +
    (circles ? circleBytes(shape, circlesFrom, resident) : 0);
}

export function streamBytes(shape: Shape, depth: number, binShare: number): number {
  const lists = shape.period * (16 * listUnit(shape.period) + 128);
  const bins = shape.planes * (binBytes(shape.columns, binShare) + 256 + 8 * shape.selection.pattern.length);
  return fixedBytes(shape.selection) + lists + bins + 32 * primeCountBound(Math.sqrt(depth));
}
