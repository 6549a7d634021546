/**
 * Sizes that the planner and the sieve must agree on: the planner counts on them, and the sieve lays them out. Every
 * sum of bytes is an upper bound.
 */

import { primeCountBound, primeFactors, totient } from "../../arithmetic/small_primes.ts";
import { roundUp } from "../../wasm/machine.ts";
import { CIRCLE_SIZE, PAIR_SIZE, RUN_SIZE, WINDOW_SIZE } from "../layout.ts";
import type { Selection } from "../selection.ts";
import {
  LISTED_PRIMES,
  MASK_LIMIT,
  MAX_CLASSED_WHEEL,
  MAX_MASK_PRIME,
  MAX_STRIPE,
  MIN_STRIPE_HITS,
} from "../tuning.ts";

/** A block's dimensions under one wheel. */
export interface Shape {
  selection: Selection;
  wheel: number;
  planes: number;
  columns: number;
  logSegment: number;
  /** For streaming: how many integers one column spans, and how many residues modulo that number are coprime to it. */
  period: number;
  classes: number;
  /** The largest number in the block. */
  top: number;
}

/** The largest prime that sieves in stripes, in segments of `bits`. */
export function stripeLimit(bits: number): number {
  return Math.min(MAX_STRIPE, bits / MIN_STRIPE_HITS);
}

/** The largest prime that sieves by a mask. */
export function maskLimit(selection: Selection): number {
  return Math.min(MAX_MASK_PRIME, MASK_LIMIT * selection.pattern.length);
}

/** What every block needs while it is sieved: its masks, some small arrays, and the sieve that finds a small base. */
export function fixedBytes(selection: Selection): number {
  return 2 ** 20 + 2048 * maskLimit(selection);
}

/** The bits of a segment. Circles need exactly 2^l. Without them a plane is cut evenly, into whole cache lines. */
export function segmentLength(columns: number, logSegment: number, circles: boolean): number {
  const full = 2 ** logSegment;
  if (circles) return full;
  if (columns === 0) return 8;
  return Math.min(full, roundUp(columns / Math.ceil(columns / full), 512));
}

/**
 * How a table is laid out, if a mark or a read may fall `reach` columns outside its plane. Kernels read 128 bytes more.
 */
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

/** While a block's origin over a prime stays below this, an f64 division finds the prime's first multiple. */
export const MAX_COFACTOR: number = 2 ** 49;

/**
 * The most columns that a streamed block, or one running prime, may span. If the period has ω prime factors, a runner's
 * step is less than 2^ω times its prime (Kanold's bound on the gaps between coprime residues), and that step must fit
 * an i32.
 */
export function maxStreamColumns(period: number): number {
  return 5 * 2 ** (28 - primeFactors(period).length);
}

/** The bytes of hits that a bin holds, for a plane of `columns`. */
export function binBytes(columns: number, binShare: number): number {
  return roundUp(Math.max(1024, columns / 8 * binShare), 128);
}

/**
 * How many primes a cofactor's list has room for, for each unit of the gap between that cofactor and the one before.
 */
export function listUnit(period: number): number {
  return Math.ceil(LISTED_PRIMES / period);
}

/**
 * Whether the offsets of large primes come from their residue classes, and need no stored inverse. That takes an f64
 * division, whose error must move no offset by 2^30.
 */
export function isClassed(shape: Pick<Shape, "selection" | "wheel" | "logSegment" | "top">): boolean {
  const { selection, wheel, logSegment, top } = shape;
  return selection.modulus === 1n && wheel <= MAX_CLASSED_WHEEL && top < MAX_COFACTOR * 2 ** Math.min(logSegment, 26);
}

/** How many columns of the base a u16 can tell apart. Fewer than half of them hold a large prime. */
export const PACKED_COLUMNS: number = 2 ** 16;

/**
 * How the large primes among `length` numbers are packed: in runs of one residue class modulo the period, which are
 * sorted by some keys. A run ends with its order, with its columns, or with a segment of the base.
 */
export function packingOf(
  classed: boolean,
  wheel: number,
  logSegment: number,
  length: number,
): { period: number; keys: number; runs: number; bytes: number } {
  const period = classed ? Math.max(30, wheel) : 30;
  const keys = classed ? wheel : 1;
  const runs = totient(period) * Math.ceil(length / 2 ** logSegment + 1.1 * length / period / PACKED_COLUMNS + 3);
  return { period, keys, runs, bytes: 2 * (primeCountBound(length) + runs * (keys + 1) + 8) };
}

/** About the number of primes in (low, high]. */
export function primesBetween(low: number, high: number): number {
  return high > low ? high / (Math.log(high) - 1) - low / (Math.log(Math.max(low, 8)) - 1) : 0;
}

/** About the sum of 1/p over the primes in (low, high]. */
export function reciprocalsBetween(low: number, high: number): number {
  return high > low ? Math.log(Math.log(high) / Math.log(low)) : 0;
}

/** About the number of primes in (low, high] that hit a plane of `columns` columns. */
export function primesHitting(columns: number, low: number, high: number): number {
  const sure = Math.max(low, Math.min(high, columns));
  return primesBetween(low, sure) + columns * reciprocalsBetween(sure, high);
}

/**
 * An upper bound on the primes of any one order. No interval holds more primes than the bound for the first of its
 * length.
 */
export function largestCircle(logSegment: number): number {
  return primeCountBound(Math.max(64, 2 ** logSegment));
}

/**
 * The paper's three arrays in one plane, for the primes in (circlesFrom, resident]: how many circles and buckets they
 * have at most, about how many pairs, and the bytes of all three.
 */
export function circleArrays(
  { selection, columns, logSegment }: Pick<Shape, "selection" | "columns" | "logSegment">,
  circlesFrom: number,
  resident: number,
): { circles: number; buckets: number; pairs: number; bytes: number } {
  const [lowest, highest] = [circlesFrom, resident].map((limit) => Math.floor(limit / 2 ** logSegment));
  const circles = highest - lowest + 1;
  const buckets = circles * (lowest + highest + 2) / 2;
  const pairs = Math.ceil(selection.pattern.length * primesHitting(columns, circlesFrom, resident));
  return { circles, buckets, pairs, bytes: CIRCLE_SIZE * circles + 4 * buckets + PAIR_SIZE * pairs };
}

/**
 * The memory of the circles. Which primes miss a plane is a matter of chance, so the pairs have a margin of many
 * standard deviations.
 */
function circleBytes(shape: Shape, circlesFrom: number, resident: number): number {
  const { selection, wheel, logSegment } = shape;
  const arrays = circleArrays(shape, circlesFrom, resident);
  const staged = Math.min(largestCircle(logSegment), primeCountBound(resident));
  const sparePairs = 0.03 * arrays.pairs + selection.pattern.length * (2 ** 13 + staged);
  const classed = isClassed(shape);
  const { runs, bytes } = packingOf(classed, wheel, logSegment, resident);
  const base = (classed ? 1 : 3) * bytes + (RUN_SIZE + 2 * WINDOW_SIZE) * runs;
  // Each circle is a region, and so is aligned.
  return base + arrays.bytes + PAIR_SIZE * sparePairs + 64 * arrays.circles + 2 ** 20;
}

/** The memory for sieving with the resident primes. */
export function residentBytes(shape: Shape, resident: number, circlesFrom: number): number {
  const circles = circlesFrom < resident;
  const { selection } = shape;
  const medium = Math.min(resident, Math.max(circlesFrom, maskLimit(selection)));
  return fixedBytes(selection) + segmentLength(shape.columns, shape.logSegment, circles) / 8 +
    primeCountBound(medium) * (4 + 16 * selection.pattern.length) +
    (circles ? circleBytes(shape, circlesFrom, resident) : 0);
}

/** The memory for streaming the primes up to `depth`, without the table. */
export function streamBytes(shape: Shape, depth: number, binShare: number): number {
  const lists = shape.period * (16 * listUnit(shape.period) + 128);
  const bins = shape.planes * (binBytes(shape.columns, binShare) + 256 + 8 * shape.selection.pattern.length);
  return fixedBytes(shape.selection) + lists + bins + 32 * primeCountBound(Math.sqrt(depth));
}
