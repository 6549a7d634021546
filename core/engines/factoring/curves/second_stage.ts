/**
 * The second stage of ECM and p ± 1. If an element's order modulo a prime p of n is g·step ± j, then its multiples by
 * g·step and by j have the same value modulo p. So p divides the product of the differences that pairing.ts picks.
 */

import { ONE } from "../../../foundation/arithmetic/long/layout.ts";
import type { PairedRing } from "../../../foundation/arithmetic/long/paired_ring.ts";
import type { Address, Steps } from "../../../foundation/wasm/machine.ts";
import { SPARE } from "../quadratic/layout.ts";
import { type Group, laneDivisors, properAmong } from "./group.ts";
import { type CurveKernels, curveKernels } from "./kernels.ts";
import { Pairing, shapeFor } from "./pairing.ts";
import type { PlanCache } from "./plan_cache.ts";
import { STAGE_BYTES } from "./tuning.ts";

/** Multiplies the differences of giant and baby steps, for one batch of giant steps after another. */
class Differences {
  readonly babies: Address[];
  readonly giants: Address[];
  readonly #products: Address[];
  readonly #masks: Address;
  readonly #kernels: CurveKernels;

  constructor(private readonly ring: PairedRing, private readonly pairing: Pairing, giants: number) {
    this.babies = ring.allocate(pairing.babies.length);
    this.giants = ring.allocate(giants);
    this.#products = ring.allocate(2);
    this.#masks = ring.machine.allocate(4 * pairing.words * giants);
    this.#kernels = curveKernels(ring);
  }

  /** A divisor of n from the batch with these masks. It is n only if no single difference gives a smaller one. */
  *divisor(masks: Uint32Array): Steps<bigint> {
    const { ring, ring: { n } } = this;
    const count = masks.length / this.pairing.words;
    ring.machine.u32.set(masks, this.#masks / 4);
    const divisors = yield* this.#divisorsOf(0, count);
    if (!divisors.includes(n)) return properAmong(divisors, n) ?? 1n;
    // All of n's primes have turned up together, so the batch is gone through again in smaller steps.
    for (let giant = 0; giant < count; giant++) {
      const own = yield* this.#divisorsOf(giant, giant + 1);
      for (const baby of own.includes(n) ? this.babies : []) {
        ring.kernels.subtract(SPARE, this.giants[giant], baby);
        own.push(...laneDivisors(ring, SPARE));
        yield 0;
      }
      const proper = properAmong(own, n);
      if (proper) return proper;
    }
    return n;
  }

  *#divisorsOf(from: number, to: number): Steps<bigint[]> {
    const { ring, babies, giants, pairing: { words } } = this;
    const [product, other] = this.#products;
    const giantsPerStep = Math.ceil(ring.productsPerStep / babies.length);
    this.#products.forEach((register) => ring.copy(register, ONE));
    for (let giant = from; giant < to; giant++) {
      const mask = this.#masks + 4 * words * giant;
      this.#kernels.crossPairs(product, other, giants[giant], babies[0], mask, mask + 4 * words);
      if (giant % giantsPerStep === 0) yield 0;
    }
    ring.kernels.multiply(product, product, other);
    return laneDivisors(ring, product);
  }
}

/** Tries each prime from `b1` to `b2` on an element that has been through the first stage. Returns a divisor of n. */
export function* secondStage(group: Group, element: Address, b1: number, b2: number, plans: PlanCache): Steps<bigint> {
  const { ring } = group;
  const registers = Math.floor(STAGE_BYTES / ring.bytes);
  const pairing = yield* plans.get(`pairing up to ${b2} in ${registers}`, function* () {
    yield 0;
    return new Pairing(b1, b2, shapeFor(b1, b2, registers));
  }, ({ babies }) => 20 * babies.length);
  const { step, reach, batch } = pairing.shape;
  const [first, last] = [b1 + 1, b2].map((bound) => Math.round(bound / step));
  const differences = new Differences(ring, pairing, Math.min(batch, last + 1 - first));
  let divisor = yield* (yield* group.walk(element, 1, 2))(pairing.babies, differences.babies);
  const walk = yield* group.walk(element, first * step, step);
  for (let giant = first; giant <= last && divisor === 1n; giant += batch) {
    const count = Math.min(batch, last + 1 - giant);
    const key = `masks up to ${b2} by ${step} ${reach} ${batch} from ${giant}`;
    const masks = yield* plans.get(key, () => pairing.masks(giant, count), ({ byteLength }) => byteLength);
    divisor = yield* walk(Array.from({ length: count }, (_, i) => (giant + i) * step), differences.giants);
    if (divisor === 1n) divisor = yield* differences.divisor(masks);
  }
  return divisor;
}
