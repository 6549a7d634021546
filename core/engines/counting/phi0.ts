/** Gourdon's term Φ0: the ordinary leaves μ(n)·φ(x / n, k), for the n up to y. */

import type { Steps } from "../../foundation/wasm/machine.ts";
import { COPRIMES, PRIMORIAL } from "./layout.ts";
import type { Sums } from "./partial_sums.ts";
import { halvesOf, inSteps, type Tables } from "./tables.ts";

/** The sum for the n in (from, to]. */
export function* sumOrdinary({ x, kernels }: Tables, from: number, to: number): Steps<Sums> {
  // The table of factors has no entry for n = 1, so its leaf φ(x, k) is added here.
  let sum = from > 0
    ? 0n
    : x / BigInt(PRIMORIAL) * BigInt(COPRIMES) + BigInt(kernels.rank(Number(x % BigInt(PRIMORIAL))));
  yield* inSteps(kernels.rank(from), kernels.rank(to), (first, end) => {
    const [upper, lower] = kernels.sumOrdinary(first, end, ...halvesOf(x));
    sum += (upper * BigInt(COPRIMES) << 32n) + lower;
  });
  return { sum, weights: [], counts: [] };
}
