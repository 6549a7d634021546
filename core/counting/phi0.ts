/** Φ0, the ordinary leaves. */

import type { Steps } from "../wasm/machine.ts";
import { COPRIMES, PRIMORIAL } from "./layout.ts";
import { halvesOf, inSteps, type Tables } from "./tables.ts";
import type { Sums } from "./tally.ts";

/** For the n in (from, to]. */
export function* sumOrdinary({ x, kernels }: Tables, from: number, to: number): Steps<Sums> {
  // The factors have no entry for n = 1.
  let sum = from > 0
    ? 0n
    : x / BigInt(PRIMORIAL) * BigInt(COPRIMES) + BigInt(kernels.rank(Number(x % BigInt(PRIMORIAL))));
  yield* inSteps(kernels.rank(from), kernels.rank(to), (first, end) => {
    const [upper, lower] = kernels.sumOrdinary(first, end, ...halvesOf(x));
    sum += (upper * BigInt(COPRIMES) << 32n) + lower;
  });
  return { sum, weights: [], counts: [] };
}
