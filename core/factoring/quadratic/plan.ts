/** Plans one quadratic sieve: its sizes, its threads and its memory. */

import { budgetOf, hostResources, mostThreads, type RunSettings, workerBytes } from "../../run/budget.ts";
import { fixedBytes, type Sizes, sizesFor } from "./sizes.ts";
import { POOLED_SECONDS } from "./tuning.ts";

export interface QuadraticSettings extends RunSettings {
  /** Replaces some of the sizes that would be chosen, for tests and tuning. */
  sizes?: Partial<Sizes>;
}

export interface SievePlan {
  sizes: Sizes;
  threads: number;
  /** The bytes for partial relations that are not yet in a cycle. */
  room: number;
}

export function planSieve(n: bigint, settings: QuadraticSettings): SievePlan {
  // A short sieve fits any budget, and asking the host would take a share of its time.
  const isShort = sizesFor(n).seconds < POOLED_SECONDS && !settings.awaitWorkers;
  const resources = isShort ? { cores: 1, maxThreads: 1, memory: Infinity } : hostResources();
  const threads = mostThreads(settings, resources);
  const memory = budgetOf(settings, resources, threads) - workerBytes(threads);
  const sizes = { ...sizesFor(n, memory), ...settings.sizes };
  return { sizes, threads, room: memory - fixedBytes(sizes, threads) };
}
