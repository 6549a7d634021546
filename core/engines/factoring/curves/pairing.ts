/**
 * Plans the second stage, which tries each prime q from B1 to B2 as one more factor of an element's order. It writes q
 * as g·step ± j, for a giant step g and a baby step j, and one product tries both signs. Baby steps that reach over
 * several giant steps give each prime several chances to share its product with another (Montgomery, "Speeding the
 * Pollard and elliptic curve methods of factorization", 1987).
 */

import { coprimesOf, totient } from "../../../foundation/arithmetic/small_primes.ts";
import { listPrimes } from "../../../foundation/sieve/prime_list.ts";
import type { Steps } from "../../../foundation/wasm/machine.ts";
import { GIANT_BATCH, GIANT_STEPS, PRODUCTS_PER_STEP, REACHES } from "./tuning.ts";

export interface Shape {
  step: number;
  /** The baby steps are the numbers coprime to the step, up to `reach` halves of it. */
  reach: number;
  /** This many giant steps are planned, and brought to one denominator, together. */
  batch: number;
}

/** About the products of a second stage. */
export function secondStageProducts(b1: number, b2: number, { step, reach }: Shape): number {
  const coprimes = totient(step);
  const chances = reach * step / coprimes / Math.log(b2 / 2);
  const primes = (b2 - b1) / (Math.log(b2) - 1);
  return PRODUCTS_PER_STEP * (reach * coprimes / 2 + b2 / step) + primes * (1 - chances / (1 + chances) / 2);
}

/** The shape with the fewest products, among those that need at most `registers` registers. */
export function shapeFor(b1: number, b2: number, registers: number): Shape {
  // Each value needs a second register until it has been divided by its denominator.
  const batch = Math.min(GIANT_BATCH, Math.floor(registers / 6));
  const shapes = GIANT_STEPS.flatMap((step) => REACHES.map((reach) => ({ step, reach, batch })))
    .filter(({ step, reach }) => step <= 2 * b1 && reach * totient(step) + batch <= registers);
  const products = shapes.map((shape) => secondStageProducts(b1, b2, shape));
  return shapes[products.indexOf(Math.min(...products))];
}

export class Pairing {
  readonly babies: number[];
  /** The i32 that hold a bit for each baby step. */
  readonly words: number;
  /** For half of each baby step, its place among them. */
  readonly #places: Uint16Array;

  constructor(readonly b1: number, readonly b2: number, readonly shape: Shape) {
    const { step, reach } = shape;
    const coprimes = coprimesOf(step);
    this.babies = Array.from(
      { length: reach * coprimes.length / 2 },
      (_, i) => step * Math.floor(i / coprimes.length) + coprimes[i % coprimes.length],
    );
    this.words = Math.ceil(this.babies.length / 32);
    this.#places = new Uint16Array(Math.ceil(reach * step / 4));
    this.babies.forEach((j, place) => this.#places[j >> 1] = place);
  }

  /** For each of `giants` giants from the `first` on, the bits of the baby steps that it is paired with. */
  *masks(first: number, giants: number): Steps<Uint32Array> {
    const { step } = this.shape;
    const low = (first - 0.5) * step;
    const high = Math.min(this.b2, low + giants * step);
    const primes = yield* listPrimes(Math.max(this.b1, low), high);
    yield 0;
    return this.#pair(primes, low, giants);
  }

  /** Gives each prime, from the lowest up, the nearest partner above it that is still free. */
  #pair(primes: Float64Array, low: number, giants: number): Uint32Array {
    const { words, shape: { step, reach } } = this;
    const places = this.#places;
    const masks = new Uint32Array(words * giants);
    const isFree = new Uint8Array((giants + reach) * step / 2);
    const half = step / 2;
    for (let i = 0; i < primes.length; i++) isFree[primes[i] - low >> 1] = 1;
    for (let i = 0; i < primes.length; i++) {
      const offset = primes[i] - low | 0;
      if (!isFree[offset >> 1]) continue;
      let giant = offset / step | 0;
      let baby = giant * step + half - offset;
      const skipped = baby < 0 ? 1 : 0;
      for (let g = giant + skipped, j = baby + skipped * step; g < giants && j < reach * half; g++, j += step) {
        if (!isFree[(offset >> 1) + j]) continue;
        isFree[(offset >> 1) + j] = 0;
        giant = g;
        baby = j;
        break;
      }
      const place = places[Math.abs(baby) >> 1];
      masks[words * giant + (place >> 5)] |= 1 << place;
    }
    return masks;
  }
}
