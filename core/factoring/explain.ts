/** Describes how one number would be factored, for `--explain`. */

import { hostResources, mostThreads, type RunSettings } from "../run/budget.ts";
import { type Explanation, withoutSieve } from "../run/explanation.ts";
import { curveBudget } from "./factorer.ts";
import type { Factorization } from "./factorization.ts";
import { planSieve } from "./quadratic/plan.ts";
import { fitsSieve, fixedBytes, isTooLongToSieve, spareBytes } from "./quadratic/sizes.ts";
import { CURVE_BYTES } from "./tuning.ts";

/** The plan for the largest cofactor, in the worst case: that no curve splits it. */
export function explainFactoring({ cofactors }: Factorization, settings: RunSettings, shards: number): Explanation {
  const n = cofactors.at(-1)?.n;
  if (!n) return withoutSieve("trial division, rho and curves on words");
  const details = { composite: `${String(n).length} digits` };
  if (!fitsSieve(n)) {
    const threads = isTooLongToSieve(n) ? mostThreads(settings, hostResources(), CURVE_BYTES) : 1;
    const seconds = isTooLongToSieve(n) ? Infinity : 0;
    return { ...withoutSieve("rho, p-1 and curves"), details, threads, seconds, bytes: threads * CURVE_BYTES };
  }
  const { sizes, threads, room } = planSieve(n, settings);
  const { primes, kibibytes, pairBits } = sizes;
  return {
    method: "rho, p-1 and curves, then the quadratic sieve",
    details: { ...details, base: primes, interval: 1024 * kibibytes, "large primes": pairBits > 0 ? 2 : 1 },
    kernels: [],
    threads,
    seconds: (sizes.seconds + curveBudget(n) / 1e9) / threads / shards,
    bytes: Math.ceil(fixedBytes(sizes, threads) + Math.min(room, spareBytes(sizes) / shards)),
  };
}
