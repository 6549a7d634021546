/**
 * Each term is a sum over a range. A stretch of that range counts only from its own start, so what came before is
 * added when two tallies join. That lets threads, checkpoints and shards all work without knowing of each other.
 */

import { integerRoot } from "../arithmetic/integers.ts";
import { testPrime } from "../arithmetic/primality.ts";
import { smallPrimes } from "../arithmetic/small_primes.ts";
import { MismatchError } from "../errors.ts";
import type { Interval } from "../jobs/job.ts";
import { roundUp } from "../wasm/machine.ts";
import { type Bounds, MIN_X } from "./bounds.ts";
import { COUNTED_BYTES } from "./layout.ts";
import { isPlausible } from "./plausible.ts";

/** In the order in which they are done. B is last because its units are alike, so threads end together. */
export const TERMS = ["sigma", "phi0", "ac", "d", "b"] as const;
export type Term = typeof TERMS[number];

export interface Sums {
  sum: bigint;
  /** For each level of D, and once for A and C and for B: the leaves with their signs, and the numbers that count. */
  weights: number[];
  counts: number[];
}

/** The sums over [from, to), on the way to `end`. */
export interface Tally extends Sums {
  from: number;
  to: number;
  end: number;
}

/** Some or all of the work for π(x). It is stored as it stands. */
export type Reckoning = Bounds & Record<Term, Tally>;

/** Ranges are cut only at a multiple of this after their start. */
export const GRAINS: Record<Term, number> = { sigma: 1, phi0: 1, ac: 256, d: 30 * COUNTED_BYTES, b: 1 };

/** Σ is one step, Φ0 runs over its n, and the others over their quotients. */
export function rangeOf({ x, y }: Bounds, term: Term): [number, number] {
  const root = Number(integerRoot(x, 2));
  const last = Number(x / BigInt(y + 1));
  if (term === "b") return [root, Math.max(root, last + 1)];
  return [0, roundUp({ sigma: 1, phi0: y, ac: root + 1, d: last + 1 }[term], GRAINS[term])];
}

/** The tally with the sums of what follows it, up to `to`. Levels that have no leaves any more are missing there. */
export function extendTally(tally: Tally, later: Sums, to: number): Tally {
  const add = (a: number[], b: number[]): number[] =>
    (a.length < b.length ? b : a).map((_, i) => (a[i] ?? 0) + (b[i] ?? 0));
  const sum = later.weights.reduce(
    (total, weight, i) => total + BigInt(weight) * BigInt(tally.counts[i] ?? 0),
    tally.sum + later.sum,
  );
  return { ...tally, to, sum, weights: add(tally.weights, later.weights), counts: add(tally.counts, later.counts) };
}

/** The whole of neighbouring reckonings, or undefined if they have other bounds or do not cover every range. */
export function joinReckonings([first, ...others]: Reckoning[]): Reckoning | undefined {
  const whole = { ...first };
  for (const term of TERMS) {
    for (const { x, y, [term]: later } of others) {
      if (x !== first.x || y !== first.y || later.from !== whole[term].to) return undefined;
      whole[term] = extendTally(whole[term], later, later.to);
    }
    if (String([whole[term].from, whole[term].to]) !== String(rangeOf(first, term))) return undefined;
  }
  return whole;
}

/** Σ with the part that needs π(√x). */
export function wholeSigma({ sum, counts }: Sums, upToRoot: bigint): bigint {
  const a = BigInt(counts[0]);
  return sum + a - 1n + (upToRoot * (upToRoot - 1n) - a * (a - 1n)) / 2n;
}

/** The terms of a whole reckoning. B counts from √x on, and has a leaf for each prime from y up to there. */
export function termsOf({ x, sigma, phi0, ac, d, b }: Reckoning): Record<Term, bigint> {
  const root = integerRoot(x, 2);
  const leaves = BigInt(b.weights[0] ?? 0);
  const upToRoot = BigInt(sigma.counts[0]) + leaves;
  return {
    sigma: wholeSigma(sigma, upToRoot),
    phi0: phi0.sum,
    ac: ac.sum,
    d: d.sum,
    b: b.sum + leaves * (upToRoot - BigInt(testPrime(root))),
  };
}

/** π(x), once it has been held against the known bound. */
export function addTerms(x: bigint, { sigma, phi0, ac, d, b }: Record<Term, bigint>): bigint {
  const count = ac - b + d + phi0 + sigma;
  if (isPlausible(x, count)) return count;
  throw new MismatchError(`The combinatorial count up to ${x} is too far from li(x) to be right`);
}

export function primesOf(whole: Reckoning): bigint {
  return addTerms(whole.x, termsOf(whole));
}

/** The x for which an interval needs a reckoning of π(x). */
export function pointsOf({ start, stop }: Interval): bigint[] {
  return start > stop ? [] : [stop, start - 1n].filter((x) => x >= MIN_X);
}

/** The primes of the interval, from π(x) at its points. */
export function primesBetweenPoints({ start, stop }: Interval, atPoint: (x: bigint) => bigint): bigint {
  const pi = (x: bigint): bigint => x < MIN_X ? BigInt(smallPrimes(Number(x)).length) : atPoint(x);
  return start > stop ? 0n : pi(stop) - pi(start - 1n);
}

/** The same from the whole reckonings of those points. */
export function primesByReckonings(interval: Interval, wholes: Reckoning[]): bigint {
  return primesBetweenPoints(interval, (x) => primesOf(wholes.find((whole) => whole.x === x)!));
}
