/**
 * The endless series of attempts to split a number, with growing bounds. An attempt takes two places in the series, one
 * for each lane: two curves of ECM, or at the start of some levels two seeds of p ± 1.
 */

import { bitLength } from "../../../foundation/arithmetic/integers.ts";
import { pairedSquareNs } from "../../../foundation/arithmetic/long/cost.ts";
import { quickestPath } from "../../../foundation/arithmetic/long/kernels.ts";
import { limbsFor } from "../../../foundation/arithmetic/long/paired_ring.ts";
import { BOOTSTRAP_LIMIT, smallPrimes } from "../../../foundation/arithmetic/small_primes.ts";
import { ATTEMPT_COST, CURVE_STAGE_RATIO, type Level, LEVELS, LUCAS_STAGE_RATIO, RULED_OUT_MARGIN } from "./tuning.ts";

export const LANES = 2;

export interface Bounds {
  /** The attempt's place among LEVELS. */
  level: number;
  b1: number;
  b2: number;
  /** For a run of p ± 1, the discriminant of each lane. */
  discriminants?: number[];
}

function lucasPlaces({ pMinus1, pPlus1 }: Level): number {
  return LANES * (Number(pMinus1 !== undefined) + (pPlus1?.runs ?? 0));
}

function placesOf(level: Level): number {
  return lucasPlaces(level) + level.curves;
}

/** The place at which a level starts. */
export function startOfLevel(level: number): number {
  return LEVELS.slice(0, level).reduce((sum, earlier) => sum + placesOf(earlier), 0);
}

/** The bounds of the attempt at an even `place`. */
export function boundsAt(place: number): Bounds {
  let level = 0;
  let within = place;
  for (; level < LEVELS.length - 1 && within >= placesOf(LEVELS[level]); level++) within -= placesOf(LEVELS[level]);
  const { b1, pMinus1, pPlus1 } = LEVELS[level];
  const lucas = (b1: number, discriminants: number[]): Bounds => ({
    level,
    b1,
    b2: LUCAS_STAGE_RATIO * b1,
    discriminants,
  });
  if (within >= lucasPlaces(LEVELS[level])) return { level, b1, b2: CURVE_STAGE_RATIO * b1 };
  // The discriminant −3 gives an order that is a multiple of 6. Different primes give independent chances.
  if (within === 0 && pMinus1) return lucas(pMinus1, [1, -3]);
  const first = LEVELS.slice(0, level).reduce((sum, earlier) => sum + lucasPlaces(earlier), within);
  return lucas(pPlus1!.b1, smallPrimes(BOOTSTRAP_LIMIT).slice(first, first + LANES).map((p) => -p));
}

/**
 * About the nanoseconds of a square in both lanes modulo n. It is the same on every host, so that all the shards of a
 * job agree on how many curves they run together.
 */
export function squareNs(n: bigint): number {
  return pairedSquareNs(limbsFor(bitLength(n)), "fused");
}

/** About the nanoseconds of the attempt at a place, where a square takes `square`. */
export function attemptNs(place: number, square: number): number {
  const { b1, discriminants } = boundsAt(place);
  const squares = b1 * (discriminants ? ATTEMPT_COST.lucas : ATTEMPT_COST.curves) + ATTEMPT_COST.startSquares;
  return squares * square + ATTEMPT_COST.startNs;
}

/** About the nanoseconds of all the attempts before the place `end`. */
export function seriesNs(end: number, square: number): number {
  let ns = 0;
  for (let place = 0; place < end;) {
    const { level, discriminants } = boundsAt(place);
    const alike = discriminants ? place + LANES : level + 1 < LEVELS.length ? startOfLevel(level + 1) : end;
    ns += (Math.min(end, alike) - place) / LANES * attemptNs(place, square);
    place = alike;
  }
  return ns;
}

/** What the attempts so far have shown, and what the current level will add. */
export interface Outlook {
  /** A factor of up to this many digits would almost surely have been found. */
  ruledOut: number;
  /** The same once this level is done, and the nanoseconds on one thread until then. */
  next: number;
  ns: number;
}

/** The outlook after `tried` failed places, or undefined in the first level and once the last has had its curves. */
export function outlookAfter(tried: number, n: bigint): Outlook | undefined {
  const { level } = boundsAt(tried);
  const end = startOfLevel(level + 1);
  if (level === 0 || tried >= end) return undefined;
  const square = pairedSquareNs(limbsFor(bitLength(n)), quickestPath());
  const [ruledOut, next] = [level - 1, level].map((done) => LEVELS[done].digits - RULED_OUT_MARGIN);
  return { ruledOut, next, ns: seriesNs(end, square) - seriesNs(tried, square) };
}
