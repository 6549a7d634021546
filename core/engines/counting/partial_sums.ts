/**
 * The state of a combinatorial count. Each of Gourdon's terms is a sum over a range, and most of their leaves are
 * counts of primes or survivors up to a point. A piece of the range counts only from its own start, and what came
 * before is added when two partial sums join. So threads, checkpoints and shards can each sum a piece without knowing
 * of the others.
 */

import { MismatchError } from "../../errors.ts";
import { integerRoot } from "../../foundation/arithmetic/integers.ts";
import { testPrime } from "../../foundation/arithmetic/primality.ts";
import { smallPrimes } from "../../foundation/arithmetic/small_primes.ts";
import { type Cover, Ledger, numbered } from "../../foundation/run/ledger.ts";
import { roundUp } from "../../foundation/wasm/machine.ts";
import type { Interval } from "../jobs/job.ts";
import { type Bounds, MIN_X } from "./bounds.ts";
import { COUNTED_BYTES } from "./layout.ts";
import { isPlausible } from "./schoenfeld_bound.ts";
import { weighingOf, type Weight } from "./weights/weight.ts";

/** The terms, in the order in which they are summed. B is last because its units are alike, so threads end together. */
export const TERMS = ["sigma", "phi0", "ac", "d", "b"] as const;
export type Term = typeof TERMS[number];

/** A number of things, or in a count with weights, the sum of their weights as a bigint. */
export type Amount = number | bigint;

/** What one piece of a term's range gives. */
export interface Sums {
  sum: bigint;
  /** How many leaves the piece has, with their signs. D has an entry for each level. A and C, and B, have one. */
  weights: Amount[];
  /** How many primes, or survivors of each level, the piece holds. Every later leaf counts those too. */
  counts: Amount[];
}

/** A term's sums over [from, to), on the way to `end`. */
export interface PartialSum extends Sums {
  from: number;
  to: number;
  end: number;
}

/** Some or all of the work for π(x). Checkpoints and shards store it as it stands, under the name `reckonings`. */
export type PartialCount = Bounds & Record<Term, PartialSum>;

/** A term's range is cut only at a multiple of this after its start. */
export const GRAINS: Record<Term, number> = { sigma: 1, phi0: 1, ac: 256, d: 30 * COUNTED_BYTES, b: 1 };

/** A term's whole range. Σ is one step, Φ0 runs over its n, and the others run over their quotients. */
export function rangeOf({ x, y }: Bounds, term: Term): [number, number] {
  const root = Number(integerRoot(x, 2));
  const last = Number(x / BigInt(y + 1));
  if (term === "b") return [root, Math.max(root, last + 1)];
  return [0, roundUp({ sigma: 1, phi0: y, ac: root + 1, d: last + 1 }[term], GRAINS[term])];
}

/** The part [from, to) of a term's range. */
export function coverOfTerm(term: Term, from: number, to: number): Cover {
  return numbered(`steps of the term ${term}`, from, BigInt(to) - BigInt(from));
}

/** Throws unless each term has been summed over its whole range, whether in one run, in several, or in shards. */
export function checkFinished(count: PartialCount): void {
  const ledger = new Ledger(...TERMS.map((term) => coverOfTerm(term, ...rangeOf(count, term))));
  for (const term of TERMS) ledger.enter(coverOfTerm(term, count[term].from, count[term].to));
  ledger.close();
}

/**
 * Extends a partial sum up to `to`, by the sums of the piece that follows it. That piece omits levels that have run out
 * of leaves.
 */
export function extendSum(partialSum: PartialSum, later: Sums, to: number, weight?: Weight): PartialSum {
  const weighing = weighingOf(weight ?? "size");
  const plus = (a: Amount = 0, b: Amount = 0): Amount => weight ? BigInt(a) + BigInt(b) : Number(a) + Number(b);
  const add = (a: Amount[], b: Amount[]): Amount[] => (a.length < b.length ? b : a).map((_, i) => plus(a[i], b[i]));
  const sum = later.weights.reduce<bigint>(
    (total, leaves, i) => total + weighing.times(BigInt(leaves), BigInt(partialSum.counts[i] ?? 0)),
    partialSum.sum + later.sum,
  );
  return {
    ...partialSum,
    to,
    sum,
    weights: add(partialSum.weights, later.weights),
    counts: add(partialSum.counts, later.counts),
  };
}

/** Joins the partial counts of neighbouring shards. Undefined if their bounds differ, or if they leave a hole. */
export function joinPartialCounts([first, ...others]: PartialCount[]): PartialCount | undefined {
  const whole = { ...first };
  for (const term of TERMS) {
    for (const { x, y, [term]: later } of others) {
      if (x !== first.x || y !== first.y || later.from !== whole[term].to) return undefined;
      whole[term] = extendSum(whole[term], later, later.to, first.weight);
    }
    if (String([whole[term].from, whole[term].to]) !== String(rangeOf(first, term))) return undefined;
  }
  return whole;
}

/** Completes Σ, given π(√x). */
export function wholeSigma({ sum, counts }: Sums, upToRoot: bigint): bigint {
  const a = BigInt(counts[0]);
  return sum + a - 1n + (upToRoot * (upToRoot - 1n) - a * (a - 1n)) / 2n;
}

/** The five terms of a finished count. B's sum counts primes from √x on, so π(√x) is added for each of its leaves. */
export function termsOf({ x, sigma, phi0, ac, d, b }: PartialCount): Record<Term, bigint> {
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

/** π(x) from its terms. Throws if the sum is outside Schoenfeld's bound. */
export function addTerms(x: bigint, { sigma, phi0, ac, d, b }: Record<Term, bigint>): bigint {
  const count = ac - b + d + phi0 + sigma;
  if (isPlausible(x, count)) return count;
  throw new MismatchError(`The combinatorial count up to ${x} is too far from li(x) to be right`);
}

/** π(x) from a finished count. */
export function primesOf(whole: PartialCount): bigint {
  return addTerms(whole.x, termsOf(whole));
}

/** The x at which π(x) must be counted for an interval: stop and start − 1, unless they are small enough to look up. */
export function pointsOf({ start, stop }: Interval): bigint[] {
  return start > stop ? [] : [stop, start - 1n].filter((x) => x >= MIN_X);
}

/** The number of primes in the interval, given π(x) at its points. */
export function primesBetweenPoints({ start, stop }: Interval, atPoint: (x: bigint) => bigint): bigint {
  const pi = (x: bigint): bigint => x < MIN_X ? BigInt(smallPrimes(Number(x)).length) : atPoint(x);
  return start > stop ? 0n : pi(stop) - pi(start - 1n);
}
