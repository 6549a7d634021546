/**
 * The endless series of attempts to split a number, with growing bounds, as work for threads. Most attempts are one
 * curve of ECM. The first at each new bound is a run of p − 1.
 */

import { bitLength } from "../../arithmetic/integers.ts";
import { MontgomeryRing, productCost } from "../../arithmetic/montgomery_ring.ts";
import type { Pieces, UnitRunner, Work } from "../../run/work.ts";
import type { Address } from "../../wasm/machine.ts";
import { FACTORING_MODULE, FactoringMachine } from "../kernels.ts";
import { seeded } from "../seeded.ts";
import { COST, FIRST_P_MINUS_1, LEVELS, P_MINUS_1_LEAD, STAGE_RATIO } from "../tuning.ts";
import { runCurve } from "./ecm.ts";
import { runPMinus1 } from "./p_minus_1.ts";
import { planStages, type StagePlan } from "./stage_plan.ts";

export interface Attempt {
  n: bigint;
  /** The attempt's place in the series, from 0. */
  index: number;
}

/** An attempt's bound B1, and whether it is a run of p − 1. */
export function boundsOf({ n, index }: Attempt): { b1: number; pMinus1: boolean } {
  // With bounds far too high for a small n, every attempt would find all of n's primes at once, and split nothing.
  const last = Math.min(LEVELS.length - 1, Math.floor(bitLength(n) / 28));
  let level = 0;
  for (; level < last && index >= LEVELS[level].curves; level++) index -= LEVELS[level].curves;
  const pMinus1 = index === 0 && level >= FIRST_P_MINUS_1;
  return { b1: LEVELS[Math.min(LEVELS.length - 1, level + (pMinus1 ? P_MINUS_1_LEAD : 0))].b1, pMinus1 };
}

/** About the nanoseconds that an attempt takes. */
export function attemptCost(attempt: Attempt): number {
  const { b1, pMinus1 } = boundsOf(attempt);
  return b1 * COST.curveProducts * productCost(attempt.n) * (pMinus1 ? 0.4 : 1);
}

/**
 * Makes attempts on one machine, which keeps the stage plans. The output is a proper divisor in hexadecimal, or
 * nothing.
 */
export function attemptsOn(machine: FactoringMachine): UnitRunner<Attempt> {
  const plans = new Map<number, StagePlan>();
  // The top of the plans. An attempt that was abandoned has left its regions above it.
  let floor: Address | undefined;
  return function* (attempt): Pieces {
    machine.release(floor ??= machine.mark());
    const { n, index } = attempt;
    const { b1, pMinus1 } = boundsOf(attempt);
    if (!plans.has(b1)) plans.set(b1, yield* planStages(machine, b1, STAGE_RATIO * b1));
    floor = machine.mark();
    const seed = 6n + BigInt(seeded(n, index));
    const method = pMinus1 ? runPMinus1 : runCurve;
    const divisor = yield* method(new MontgomeryRing(machine, n), plans.get(b1)!, seed);
    if (divisor > 1n && divisor < n) yield new TextEncoder().encode(`0x${divisor.toString(16)}`);
  };
}

export const ATTEMPTS: Work<null, Attempt> = {
  name: "attempts",
  modules: [FACTORING_MODULE],
  open: () => attemptsOn(new FactoringMachine()),
};
