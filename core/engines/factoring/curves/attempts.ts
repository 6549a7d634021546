/** One attempt to split a number by ECM or p ± 1, as work for threads. */

import { LONG_MACHINES } from "../../../foundation/arithmetic/long/kernels.ts";
import { PairedRing } from "../../../foundation/arithmetic/long/paired_ring.ts";
import type { Pieces, UnitRunner, Work } from "../../../foundation/run/work.ts";
import type { Address, Steps } from "../../../foundation/wasm/machine.ts";
import { seeded } from "../seeded.ts";
import { EdwardsCurves } from "./edwards.ts";
import { firstStage } from "./first_stage.ts";
import { CURVES_MODULE } from "./kernels.ts";
import { LucasGroups } from "./lucas.ts";
import { Multiplier } from "./multiplier.ts";
import { PlanCache } from "./plan_cache.ts";
import { secondStage } from "./second_stage.ts";
import { type Bounds, boundsAt } from "./series.ts";

export interface Attempt {
  n: bigint;
  /** The attempt's place in the series, which is even. */
  place: number;
  /** The memory that a thread may take for keeping plans. */
  planBytes: number;
}

/** Both stages in both lanes. The place names the curves. Returns a divisor of the ring's n, which may be 1 or n. */
export function* runStages(
  ring: PairedRing,
  place: number,
  { b1, b2, discriminants }: Omit<Bounds, "level">,
  plans: PlanCache,
): Steps<bigint> {
  const { n } = ring;
  const group = discriminants ? new LucasGroups(ring) : new EdwardsCurves(ring);
  let element: Address;
  if (group instanceof LucasGroups) {
    element = group.start(discriminants!, BigInt(2 ** 10 + seeded(n, place)));
    // What divides p − 1 for all of n's primes divides n − 1, as d does for those of the cyclotomic value Φ_d(b).
    yield* group.multiply(element, new Multiplier(n >> 1n));
  } else {
    element = group.start(place);
  }
  plans.turnTo(b1);
  const divisor = yield* firstStage(group, element, b1, plans);
  return divisor > 1n ? divisor : yield* secondStage(group, element, b1, b2, plans);
}

/** The output of an attempt is a proper divisor in hexadecimal, or nothing. */
export const ATTEMPTS: Work<null, Attempt> = {
  name: "attempts",
  modules: [CURVES_MODULE],
  open(): UnitRunner<Attempt> {
    const plans = new PlanCache();
    return function* ({ n, place, planBytes }): Pieces {
      plans.room = planBytes;
      const divisor = yield* LONG_MACHINES.lend((machine) =>
        runStages(new PairedRing(machine, n), place, boundsAt(place), plans)
      );
      if (divisor > 1n && divisor < n) yield new TextEncoder().encode(`0x${divisor.toString(16)}`);
    };
  },
};
