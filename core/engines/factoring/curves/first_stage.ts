/** The first stage of ECM and p ± 1: multiplies an element by every prime power up to B1. */

import { gcdWith } from "../../../foundation/arithmetic/euclid.ts";
import type { Address, Steps } from "../../../foundation/wasm/machine.ts";
import { type Group, laneDivisors, properAmong } from "./group.ts";
import { Multiplier, primePowers, timesOf } from "./multiplier.ts";
import { PlanCache } from "./plan_cache.ts";
import { MULTIPLIER_CHUNK } from "./tuning.ts";

/** Multiplies by the powers of the primes in (above, limit], a chunk of them at a time. */
function* multiplyBetween(
  group: Group,
  element: Address,
  [above, limit]: number[],
  b1: number,
  plans: PlanCache = new PlanCache(),
): Steps {
  for (let low = above; low < limit; low += MULTIPLIER_CHUNK) {
    const make = (): Steps<Multiplier> => primePowers(low, Math.min(limit, low + MULTIPLIER_CHUNK), b1);
    yield* group.multiply(element, yield* plans.get(`powers above ${low}`, make, ({ bytes }) => bytes));
  }
}

/**
 * For an element that the primes in (above, limit] take to the identity modulo all of n, in one `lane`. Looks for a
 * prime at which its orders modulo n's primes differ, by multiplying by each half of the range and searching the other.
 */
function* separate(
  group: Group,
  element: Address,
  lane: number,
  [above, limit]: number[],
  b1: number,
): Steps<bigint | undefined> {
  const { ring, ring: { n, machine } } = group;
  const divisorNow = (): bigint => gcdWith(n, ring.getRaw(group.witness(element), lane));
  let divisor = divisorNow();
  if (limit - above === 1) {
    for (let times = timesOf(limit, b1); times > 0 && divisor === 1n; times--, divisor = divisorNow()) {
      yield* group.multiply(element, new Multiplier(BigInt(limit)));
    }
  }
  if (divisor > 1n || limit - above === 1) return properAmong([divisor], n);
  const middle = Math.floor((above + limit) / 2);
  const halves = [[above, middle], [middle, limit]];
  for (const half of [0, 1]) {
    const mark = machine.mark();
    const copy = group.clone(element);
    yield* multiplyBetween(group, copy, halves[half], b1);
    const found = yield* separate(group, copy, lane, halves[1 - half], b1);
    machine.release(mark);
    if (found) return found;
  }
}

/** Returns a divisor of n. It is 1 if the second stage may go on with the element, and n if the element is used up. */
export function* firstStage(group: Group, element: Address, b1: number, plans: PlanCache): Steps<bigint> {
  const { ring, ring: { n } } = group;
  const start = group.clone(element);
  yield* multiplyBetween(group, element, [1, b1], b1, plans);
  const divisors = laneDivisors(ring, group.witness(element));
  const lane = divisors.indexOf(n);
  return properAmong(divisors, n) ?? (lane < 0 ? 1n : (yield* separate(group, start, lane, [1, b1], b1)) ?? n);
}
