/**
 * Gourdon's term Σ: the trivial leaves, and all that has a closed form. The part that needs π(√x) is added later, by
 * `wholeSigma` in partial_sums.ts.
 */

import { K } from "./layout.ts";
import type { Sums } from "./partial_sums.ts";
import type { Tables } from "./tables.ts";

/** Σ without that part. Its single count is π(y). */
export function sumSigma({ a, levels, levelSum }: Tables): Sums {
  // Above x^(1/3) every pair of primes is a trivial leaf.
  const above = BigInt(a - Math.max(K, levels));
  return { sum: levelSum + above * (above - 1n) / 2n, weights: [], counts: [a] };
}
