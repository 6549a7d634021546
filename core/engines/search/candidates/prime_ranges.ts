/** Cuts the sieving primes into the ranges that threads take, and compares the time that they took with the model's. */

import type { Cost } from "../../../foundation/run/cutter.ts";
import type { Cover } from "../../../foundation/run/ledger.ts";
import { RAMP_SET_UPS } from "../../../foundation/run/tuning.ts";
import { DEEP_UNIT_NS, FORM_COST, SURVIVOR_SET_UP_NS } from "../tuning.ts";

/** The primes in (above, depth]. */
export interface PrimeRange {
  above: bigint;
  depth: bigint;
}

/** Setting a range of primes up takes this long for each number up to their square root, to find their own base. */
const BASE_NS = 20;
/** A run that is slower than the model by more than this has spent its time on set-up, and not on its primes. */
const MOST_SLOWNESS = 4;

export function coverOfPrimes({ above, depth }: PrimeRange): Cover {
  return { of: "sieving primes", start: above + 1n, stop: depth };
}

/** The longest that a unit of a deep sieve should take. */
export function longestUnitNs(setUpNs: number): number {
  return Math.max(DEEP_UNIT_NS, RAMP_SET_UPS * setUpNs);
}

/** The cost of a range that starts `above` some depth, and makes some `passes` over copies of the `survivors`. */
export function rangeCost(
  above: bigint,
  { passes, survivors }: { passes: number; survivors: number },
  nsOf: (range: PrimeRange) => number,
): Cost {
  const setUpNs = passes * (FORM_COST.part + BASE_NS * Math.sqrt(Number(above))) + SURVIVOR_SET_UP_NS * survivors;
  return {
    nsOf: (length) => nsOf({ above, depth: above + length }),
    setUpNs,
    shortestNs: setUpNs,
    longestNs: longestUnitNs(setUpNs),
  };
}

/** The time on the clock since a run has `begun`, over the model's time for what it has done. */
export function slownessSince(begun: number, modelNs: number): number {
  return Math.min(MOST_SLOWNESS, (performance.now() - begun) * 1e6 / modelNs);
}
