/** Draws primes below 2^128, each with the same chance: random candidates are tested until one is prime. */

import { type Candidates, candidatesOf, type Draw, fewPrimesOf, isDrawable } from "./draw.ts";
import { RandomSource } from "./source.ts";

/** So many candidates are tested between two chances to be stopped. */
const TRIALS_AT_ONCE = 256;

/** All the draw's primes. */
function* listAll({ first, step, count }: Candidates, safe: boolean): Generator<undefined, bigint[], void> {
  const primes = [];
  for (let j = 0n; j < count; j++) {
    if (isDrawable(first + step * j, safe)) primes.push(first + step * j);
    if (j % BigInt(TRIALS_AT_ONCE) === 0n) yield;
  }
  return primes;
}

/**
 * Yields primes without end, and undefined now and then while it works. It ends at once if there is none. The draw lies
 * below 2^128, unless it has only few primes.
 */
export function* drawUniformly(draw: Draw): Generator<bigint | undefined, void, void> {
  const source = new RandomSource(draw.seed);
  let primes = fewPrimesOf(draw);
  if (!primes) {
    const candidates = candidatesOf(draw, draw.modulus, draw.residue);
    const index = source.below(candidates.count);
    // Once as many trials in a row have failed as there are candidates, it is no dearer to look at them all.
    for (let failures = 0; failures < candidates.count;) {
      const n = candidates.first + candidates.step * index();
      failures = isDrawable(n, draw.safe) ? 0 : failures + 1;
      if (failures % TRIALS_AT_ONCE === 0) yield failures === 0 ? n : undefined;
    }
    primes = yield* listAll(candidates, draw.safe);
  }
  const index = source.below(BigInt(primes.length));
  while (primes.length > 0) yield primes[Number(index())];
}
