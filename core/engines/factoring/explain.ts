/** Describes how one number would be factored, for `--explain`. */

import { MAX_U64 } from "../../foundation/arithmetic/integers.ts";
import type { RunContext } from "../../foundation/run/context.ts";
import { doneDetail, type QueryPlan, withoutSieve } from "../../foundation/run/query_plan.ts";
import { planCurves } from "./curves/curve_search.ts";
import { outlookAfter } from "./curves/series.ts";
import { CURVE_BYTES } from "./curves/tuning.ts";
import { curveBudget } from "./factorer.ts";
import type { Factorization } from "./factorization.ts";
import { FACTORING_END } from "./layout.ts";
import { planSieve } from "./quadratic/plan.ts";
import { fitsSieve, fixedBytes, isTooLongToSieve, spareBytes } from "./quadratic/sizes.ts";

/** The plan for the largest cofactor, in the worst case: that no curve splits it. */
export function explainFactoring(
  { cofactors, powers, n: whole }: Factorization,
  context: RunContext,
  shards: number,
): QueryPlan {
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
    const method = "rho, p-1 and curves";
    if (!isTooLongToSieve(n)) return { ...withoutSieve(method), details, bytes: CURVE_BYTES };
    const { threads, planBytes } = planCurves(context);
    const outlook = outlookAfter(tried, n);
    const reach = outlook && { "ruled out": `factors of up to ${outlook.ruledOut} digits` };
    const bytes = threads * (CURVE_BYTES + planBytes);
    return { ...withoutSieve(method), details: { ...details, ...reach }, threads, seconds: Infinity, bytes };
  }
  const { sizes, threads, room } = planSieve(n, context);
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
