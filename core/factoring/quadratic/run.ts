/** Runs a harvest, and tells the journal and the person who waits. */

import { finishInSlices } from "../../run/time_slices.ts";
import type { FactorSettings } from "../settings.ts";
import type { Harvest } from "./harvest.ts";

export async function splitBySieve(harvest: Harvest, settings: FactorSettings): Promise<bigint> {
  const { signal, onStage } = settings;
  const { relations } = harvest;
  for (;;) {
    const fraction = (): number => relations.cycles < harvest.wanted ? Math.min(0.999, harvest.fraction) : 1;
    await sieveUntil(harvest, 1, fraction, settings);
    const steps = harvest.solve((stage) => onStage?.({ part: harvest.n, activity: `quadratic sieve, ${stage}` }));
    const divisor = await finishInSlices(steps, () => signal?.throwIfAborted());
    if (divisor) return divisor;
  }
}

/** Until the `fraction` that is done reaches 1. */
export function sieveUntil(
  harvest: Harvest,
  stride: number,
  fraction: () => number,
  settings: FactorSettings,
): Promise<void> {
  function enough(): boolean {
    const activity = `quadratic sieve, ${harvest.relations.cycles} of ${harvest.wanted} relations`;
    const done = fraction();
    settings.journal?.noteHarvest(harvest);
    settings.onStage?.({ part: harvest.n, activity, fraction: Math.min(1, done) });
    return done >= 1;
  }
  return harvest.sieve(stride, enough, settings);
}
