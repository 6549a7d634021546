/**
 * The endless series of the discriminants that the descent tries, cheapest first. Each is a fundamental D < 0, and so a
 * product of prime discriminants: −4, ±8, and p* = ±p ≡ 1 modulo 4. The series is computed in tiers, as far as it is
 * needed.
 */

import { product } from "../../../foundation/arithmetic/integers.ts";
import { primeFactors } from "../../../foundation/arithmetic/small_primes.ts";
import { listPrimes } from "../../../foundation/sieve/prime_list.ts";
import type { Steps } from "../../../foundation/wasm/machine.ts";
import { discriminantCost, FIRST_TIER, TIER_COST_GROWTH, tierSizeGrowth } from "../tuning.ts";

export interface Discriminant {
  value: number;
  /** The prime discriminants whose product it is. */
  factors: number[];
  /** The classes in each genus. If all its factors are squares modulo N, N is a norm once in `degree` times. */
  degree: number;
  /** The orders that it gives, for an N that is a norm: one for each unit of its field. */
  orders: number;
}

/** The prime discriminants whose product is a fundamental discriminant. */
export function primeDiscriminantsOf(discriminant: number): number[] {
  const odd = primeFactors(-discriminant).filter((p) => p > 2).map((p) => p % 4 === 1 ? p : -p);
  const even = discriminant / product(odd);
  return even === 1 ? odd : [even, ...odd];
}

/** At each |D| up to `size`, the number of reduced forms ax² + bxy + cy² with b² − 4ac = D: its class number. */
function* classNumbers(size: number): Steps<Uint16Array> {
  const counts = new Uint16Array(size + 1);
  for (let a = 1; 3 * a * a <= size; a++) {
    for (let b = 0; b <= a; b++) {
      // The form with −b is reduced too, unless b is 0 or a, or c is a.
      const forms = b === 0 || b === a ? 1 : 2;
      let at = 4 * a * a - b * b;
      if (at <= size) counts[at]++;
      for (at += 4 * a; at <= size; at += 4 * a) counts[at] += forms;
    }
    yield 0;
  }
  return counts;
}

function limitsOf(tier: number, growth: number): { size: number; cost: number } {
  if (tier < 0) return { size: 0, cost: 0 };
  return { size: FIRST_TIER.size * growth ** tier, cost: FIRST_TIER.cost * TIER_COST_GROWTH ** tier };
}

/** The discriminants that are within a tier's limits, and not within those of the tier before. */
function* buildTier(tier: number, growth: number): Steps<Discriminant[]> {
  const [limits, earlier] = [limitsOf(tier, growth), limitsOf(tier - 1, growth)];
  const counts = yield* classNumbers(limits.size);
  let largest = 2;
  while (discriminantCost(largest, 1) <= limits.cost) largest = Math.ceil(1.05 * largest);
  const primes = (yield* listPrimes(2, largest)).map((p) => p % 4 === 1 ? p : -p);
  const found: (Discriminant & { cost: number })[] = [];

  /** Takes the product `value` of the `factors`, and its multiples by the odd prime discriminants from `next` on. */
  function extend(value: number, factors: number[], next: number): void {
    if (value < 0) {
      const degree = counts[-value] >> factors.length - 1;
      const cost = discriminantCost(Math.abs(factors.at(-1)!), degree);
      const isNew = cost > earlier.cost || -value > earlier.size;
      const orders = value === -3 ? 6 : value === -4 ? 4 : 2;
      if (isNew && cost <= limits.cost) found.push({ value, factors, degree, orders, cost });
    }
    for (; Math.abs(value * primes[next]) <= limits.size; next++) {
      extend(value * primes[next], [...factors, primes[next]], next + 1);
    }
  }

  for (const even of [1, -4, 8, -8]) {
    extend(even, even === 1 ? [] : [even], 0);
    yield 0;
  }
  return found.sort((a, b) => a.cost - b.cost || b.value - a.value);
}

/** Each series so far, by the factor by which its tiers grow in size. */
const allSeries = new Map<number, { series: Discriminant[]; tiers: number }>();

/** The series for a number of `bits` bits, after it has been made longer than `length`. */
export function* discriminantsPast(length: number, bits: number): Steps<readonly Discriminant[]> {
  const growth = tierSizeGrowth(bits);
  const known = allSeries.get(growth) ?? { series: [], tiers: 0 };
  allSeries.set(growth, known);
  while (known.series.length <= length) {
    const tier = known.tiers;
    const built = yield* buildTier(tier, growth);
    // Another proof may have built the tier meanwhile.
    if (tier < known.tiers) continue;
    for (const discriminant of built) known.series.push(discriminant);
    known.tiers++;
  }
  return known.series;
}
