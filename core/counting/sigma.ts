/** Σ, but for the part that needs π(√x), which tally.ts adds. Its one count is π(y). */

import { K } from "./layout.ts";
import type { Tables } from "./tables.ts";
import type { Sums } from "./tally.ts";

export function sumSigma({ a, levels, levelSum }: Tables): Sums {
  // Above x^(1/3) every pair of primes is a trivial leaf.
  const above = BigInt(a - Math.max(K, levels));
  return { sum: levelSum + above * (above - 1n) / 2n, weights: [], counts: [a] };
}
