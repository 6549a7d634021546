/** Draws primes below 2^128, each with the same chance: random candidates are tested until one is prime. */

import { type Stretch, stretchOf } from "../../foundation/arithmetic/stretch.ts";
import type { Steps } from "../../foundation/wasm/machine.ts";
import { type Draw, fewPrimesOf, isDrawable, noneToDraw } from "./draw.ts";
import { RandomSource } from "./source.ts";

/** This many candidates are tested between two chances to be stopped. */
const TRIALS_AT_ONCE = 256;

/** Primes are handed over in batches of at most this many. */
const BATCH = 1024;

/** All the draw's primes. */
function* listAll({ first, step, count }: Stretch, safe: boolean): Steps<bigint[]> {
  const primes = [];
  for (let j = 0n; j < count; j++) {
    if (isDrawable(first + step * j, safe)) primes.push(first + step * j);
    if (j % BigInt(TRIALS_AT_ONCE) === 0n) yield 0;
  }
  return primes;
}

/**
 * Yields `count` primes in batches, with fractions between them, and throws if the draw has none. The draw lies below
 * 2^128, unless it has only few primes.
 */
export function* drawUniformly(draw: Draw, count: number): Generator<bigint[] | number, void, void> {
  const source = new RandomSource(draw.seed);
  const candidates = stretchOf(draw, draw);
  let listed = fewPrimesOf(draw);
  let index = source.below(listed ? BigInt(listed.length) : candidates.count);
  const batch: bigint[] = [];
  for (let drawn = 0, failures = 0; drawn < count;) {
    if (listed?.length === 0) throw noneToDraw(draw);
    // Once as many trials in a row have failed as there are candidates, it is no dearer to look at them all.
    if (!listed && failures >= candidates.count) {
      listed = yield* listAll(candidates, draw.safe);
      index = source.below(BigInt(listed.length));
      continue;
    }
    const n = listed ? listed[Number(index())] : candidates.first + candidates.step * index();
    failures = listed || isDrawable(n, draw.safe) ? 0 : failures + 1;
    if (failures === 0) {
      batch.push(n);
      drawn++;
    }
    if (drawn === count || batch.length === BATCH) yield batch.splice(0);
    if (failures % TRIALS_AT_ONCE === 0) yield Number(failures === 0) / count;
  }
}
