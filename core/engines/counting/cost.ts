/**
 * The cost model of combinatorial counting: the nanoseconds that each term takes up to a point of its range. The cuts
 * into units for threads, and into shards, follow from it.
 */

import { MERTENS } from "../../foundation/sieve/plan/cost.ts";
import { primesBetween } from "../../foundation/sieve/plan/sizes.ts";
import { type Bounds, classCount } from "./bounds.ts";
import { GRAINS, type PartialCount, type PartialSum, rangeOf, type Term, TERMS } from "./partial_sums.ts";
import { COST, DENSE_LEAVES, HARD_BYTES, MORE_CLASSES, WEIGHED_COST } from "./tuning.ts";

/** A sum over the primes is estimated from this many samples, evenly spaced in their logarithm. */
const SAMPLES = 48;

function sumOverPrimes(high: number, each: (p: number) => number): number {
  const step = (high / 16) ** (1 / SAMPLES);
  let sum = 0;
  for (let i = 0, low = 16; step > 1 && i < SAMPLES; i++, low *= step) {
    sum += primesBetween(low, low * step) * each(low * Math.sqrt(step));
  }
  return sum;
}

function easyCost(x: number, y: number, u: number, cost: typeof COST): number {
  const leaves = sumOverPrimes(Math.cbrt(x), (p) => {
    const n = x / p;
    const q0 = Math.max(p, y / p, n / p ** 2);
    const q1 = Math.min(y, n / p);
    const root = Math.sqrt(n);
    return q0 < q1 ? primesBetween(Math.max(n / u, Math.min(q0, n / q1)), Math.min(q1, root, n / q0)) : 0;
  });
  return cost.easyLeaf * leaves + cost.easyNumber * u;
}

function hardCost(x: number, y: number, u: number, cost: typeof COST): number {
  const leaves = sumOverPrimes(x ** (1 / 4), (p) => {
    const n = x / p;
    const first = Math.max(p, y / p, n / u);
    // By Buchstab's function, about this share of the m are composite and have no prime up to p.
    const share = Math.max(
      0,
      Math.min(MERTENS / Math.log(p) - 1 / Math.log(y), Math.log(Math.log(y) / Math.log(p) - 1) / Math.log(y)),
    );
    const upTo = (m: number): number =>
      primesBetween(first, Math.min(m, n / p ** 2)) + share * Math.max(0, m - Math.max(first, p * p));
    // A segment at the quotient N / m holds about m² / N of the m for each of its numbers.
    const dense = Math.sqrt(DENSE_LEAVES * n * Math.log(y) / (30 * HARD_BYTES));
    return cost.hardLeaf * upTo(y) + cost.sparseLeaf * upTo(Math.min(y, dense)) +
      cost.scannedNumber * Math.max(0, y - Math.max(first, p * p));
  });
  return leaves + cost.hardNumber * u;
}

/** The time of a term up to the point `u` of its range, give or take a constant: only differences have a meaning. */
export function costUpTo(bounds: Bounds, term: Term, u: number): number {
  const x = Number(bounds.x);
  const { y, weight } = bounds;
  const cost = weight ? WEIGHED_COST : COST;
  const scale = 1 + MORE_CLASSES * (Math.ceil(classCount(weight) / 8) - 1);
  if (term === "ac") return scale * easyCost(x, y, u, cost);
  if (term === "d") return scale * hardCost(x, y, u, cost);
  if (term === "b") return scale * (cost.bNumber * u + cost.bPrime * primesBetween(x / u, Math.sqrt(x)));
  return term === "phi0" ? scale * cost.ordinary * u : u;
}

export function costBetween(bounds: Bounds, term: Term, from: number, to: number): number {
  return costUpTo(bounds, term, to) - costUpTo(bounds, term, from);
}

/** The time that each thread spends on its tables, before its first unit. */
export function setUpCost({ y }: Bounds): number {
  return COST.start + COST.table * y;
}

export function wholeCost(bounds: Bounds): number {
  return TERMS.reduce((sum, term) => sum + costBetween(bounds, term, ...rangeOf(bounds, term)), 0);
}

/** The first point of [from, end] by which the term has taken `ns` since `from`. Stored shards rely on this cut. */
function cutAfter(bounds: Bounds, term: Term, from: number, end: number, ns: number): number {
  const grain = GRAINS[term];
  const before = costUpTo(bounds, term, from);
  const spent = (grains: number): number => costUpTo(bounds, term, from + grain * grains) - before;
  let low = 0;
  let high = (end - from) / grain;
  let atHigh = spent(high);
  while (high - low > 1 && atHigh > ns) {
    // The costs crowd at the start of a range, so the search halves the logarithm first.
    const middle = Math.floor(high > 4 * (low + 1) ? Math.sqrt((low + 1) * high) : (low + high) / 2);
    const atMiddle = spent(middle);
    if (atMiddle < ns) low = middle;
    else [high, atHigh] = [middle, atMiddle];
  }
  return from + grain * high;
}

/**
 * Shard `index` of `count`, from 1, with nothing done yet. The terms are laid end to end and cut into equal times, so
 * most shards have a single term and need only its tables.
 */
export function openCount(bounds: Bounds, index: number = 1, count: number = 1): PartialCount {
  const whole = wholeCost(bounds);
  let before = 0;
  const sums = TERMS.map((term): [Term, PartialSum] => {
    const [first, last] = rangeOf(bounds, term);
    const cost = costBetween(bounds, term, first, last);
    const [from, end] = [index - 1, index].map((i) => {
      const ns = whole * i / count - before;
      return i === count || ns > cost ? last : ns <= 0 ? first : cutAfter(bounds, term, first, last, ns);
    });
    before += cost;
    return [term, { from, to: from, end, sum: 0n, weights: [], counts: [] }];
  });
  return { ...bounds, ...Object.fromEntries(sums) as Record<Term, PartialSum> };
}
