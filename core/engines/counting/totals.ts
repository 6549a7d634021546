/** Which tallies the combinatorial method can find, by which weight, and their totals from its counts. */

import { primeCountBound, primeFactors, smallPrimes } from "../../foundation/arithmetic/small_primes.ts";
import type { Interval, TupleSpec } from "../jobs/job.ts";
import type { Measure } from "../jobs/tally/measure.ts";
import { classCount, MIN_X } from "./bounds.ts";
import { SLOTS } from "./layout.ts";
import { checkFinished, type PartialCount, primesOf } from "./partial_sums.ts";
import { weightUpTo } from "./weights/closed_terms.ts";
import { classesOf, weighingOf, type Weight } from "./weights/weight.ts";

/** A count of primes or tuples, or with a measure a tally of them. */
export type Countable = TupleSpec & Partial<Measure>;

/** The most sums that D may keep, for all its levels and classes. A checkpoint holds them all. */
const MOST_ACCOUNTS = 2 ** 18;

/** The weight that a query needs, which is undefined for plain primes, or null if no weight will do. */
export function weightFor(
  { stop, patterns, modulus, of = "count", classes = 1, power }: Countable,
): Weight | undefined | null {
  if (patterns[0].length > 1 || (of !== "count" && (of !== "power" || power! > 1))) return null;
  if (power === 1) return modulus === 1n ? "size" : null;
  const period = Number(modulus) * classes;
  if (period === 1) return undefined;
  // All odd numbers would be one class, with too many survivors for a segment.
  const weight = period === 2 ? 4 : period;
  return weight <= SLOTS && classCount(weight) * primeCountBound(Number(stop) ** (1 / 4) + 2) <= MOST_ACCOUNTS
    ? weight
    : null;
}

/** The sum of the weights of the primes up to x. From MIN_X on, that takes a finished count among the `wholes`. */
export function valueAt(x: bigint, weight: Weight | undefined, wholes: PartialCount[]): bigint {
  if (x >= MIN_X) {
    const whole = wholes.find((count) => count.x === x)!;
    checkFinished(whole);
    return weight ? weightUpTo(whole) : primesOf(whole);
  }
  const primes = smallPrimes(Number(x));
  return weight ? weighingOf(weight).sumOver(primes, 1) : BigInt(primes.length);
}

/** A query's totals over an interval, whose primes' weights add up to `value`. */
export function totalsOf(query: Countable, { start, stop }: Interval, value: bigint): bigint[] {
  const weight = weightFor(query);
  if (typeof weight !== "number") return [value];
  const period = Number(query.modulus) * (query.classes ?? 1);
  const totals = Array<bigint>(period).fill(0n);
  const classes = classesOf(weight);
  for (const [i, count] of classes.unpack(value).entries()) totals[classes.residues[i] % period] += count;
  for (const p of primeFactors(period)) if (p >= start && p <= stop) totals[p % period]++;
  return query.modulus > 1n ? [totals[Number(query.residue)]] : totals;
}

/** The same, from the finished counts at the interval's points. */
export function totalsByCounts(query: Countable, interval: Interval, wholes: PartialCount[]): bigint[] {
  const at = (x: bigint): bigint => valueAt(x, weightFor(query) ?? undefined, wholes);
  return totalsOf(query, interval, interval.start > interval.stop ? 0n : at(interval.stop) - at(interval.start - 1n));
}
