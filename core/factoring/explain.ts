/** Describes how one number would be factored, for `--explain`. */

import { MAX_U64 } from "../arithmetic/integers.ts";
import { hostResources, mostThreads, type RunSettings } from "../run/budget.ts";
import { doneDetail, type Explanation, withoutSieve } from "../run/explanation.ts";
import { curveBudget } from "./factorer.ts";
import type { Factorization } from "./factorization.ts";
import { FACTORING_END } from "./layout.ts";
import { planSieve } from "./quadratic/plan.ts";
import { fitsSieve, fixedBytes, isTooLongToSieve, spareBytes } from "./quadratic/sizes.ts";
import { CURVE_BYTES } from "./tuning.ts";

/** The plan for the largest cofactor, in the worst case: that no curve splits it. */
export function explainFactoring(
  { cofactors, powers, n: whole }: Factorization,
  settings: RunSettings,
  shards: number,
): Explanation {
  const cofactor = cofactors.at(-1);
  if (!cofactor) {
    const isPrime = powers[0]?.prime === whole;
    const method = isPrime
      ? "a primality test"
      : whole <= MAX_U64
      ? "trial division, rho and curves on words"
      : "trial division and primality tests";
    return { ...withoutSieve(method), details: { composite: "none left" }, bytes: FACTORING_END };
  }
  const { n, tried, siqs } = cofactor;
  const details = { composite: `${String(n).length} digits`, ...tried > 0 && { "curves done": tried } };
  if (!fitsSieve(n)) {
    const threads = isTooLongToSieve(n) ? mostThreads(settings, hostResources(), CURVE_BYTES) : 1;
    const seconds = isTooLongToSieve(n) ? Infinity : 0;
    return { ...withoutSieve("rho, p-1 and curves"), details, threads, seconds, bytes: threads * CURVE_BYTES };
  }
  const { sizes, threads, room } = planSieve(n, settings);
  const { primes, kibibytes, pairBits } = sizes;
  const sieved = !siqs ? 0 : Math.min(1, shards > 1 ? siqs.relations.fulls * shards / siqs.fullsWanted : siqs.fraction);
  const seconds = siqs ? (1 - sieved) * sizes.seconds : sizes.seconds + curveBudget(n) / 1e9;
  return {
    method: siqs ? "the quadratic sieve" : "rho, p-1 and curves, then the quadratic sieve",
    details: {
      ...details,
      ...siqs && doneDetail(sieved),
      base: primes,
      interval: 1024 * kibibytes,
      "large primes": pairBits > 0 ? 2 : 1,
    },
    kernels: [],
    threads,
    seconds: seconds / threads / shards,
    bytes: Math.ceil(fixedBytes(sizes, threads) + Math.min(room, spareBytes(sizes) / shards)),
  };
}
