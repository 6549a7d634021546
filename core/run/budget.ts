/** Works out how many threads and how much memory a call gets, from what its caller allows and what the host offers. */

import type { Capacity } from "../host/contract.ts";
import { HOST } from "../host/host.ts";
import type { MethodName } from "./method_names.ts";
import { MEMORY_PER_THREAD, MIN_MEMORY, RUNTIME_BYTES, THREADS_PER_CORE, WORKER_BYTES } from "./tuning.ts";

/** The settings that every long call takes. */
export interface RunSettings {
  method?: MethodName;
  threads?: number;
  memory?: number;
  signal?: AbortSignal;
  onProgress?: (fraction: number) => void;
  /** Nothing else needs the event loop, so it may be held for some tens of milliseconds. */
  mayBlockEventLoop?: boolean;
  /** For tests: uses all the `threads` however short the job is, and starts only once the workers are ready. */
  awaitWorkers?: boolean;
}

export interface Resources {
  /** The most threads that can run at once. */
  cores: number;
  /** The most threads that may be started. */
  maxThreads: number;
  /** Bytes of memory, or Infinity where that is unknown. */
  memory: number;
}

/** How long the host's limits are remembered. Reading them takes a millisecond, and a job asks several times. */
const CAPACITY_MS = 1000;
let known: Capacity & { until: number } | undefined;

export function hostResources(): Resources {
  if (!known || performance.now() > known.until) known = { ...HOST.capacity(), until: performance.now() + CAPACITY_MS };
  const { cores, memory } = known;
  return {
    cores,
    memory,
    // Finding this out takes most of a millisecond, which a job on one thread is spared.
    get maxThreads(): number {
      return HOST.canStartWorkers() ? THREADS_PER_CORE * cores : 1;
    },
  };
}

/** What the runtime's workers take out of the budget. The first two threads are not charged. */
export function workerBytes(threads: number): number {
  return WORKER_BYTES * Math.max(0, threads - 2);
}

/** The most memory that a job may take if its caller set no budget. */
export function memoryCeiling({ memory }: Resources): number {
  return Math.max(MIN_MEMORY, Math.min(memory / 2, memory - RUNTIME_BYTES));
}

/** The total memory budget of a job that runs on so many `threads`. */
export function budgetOf(settings: RunSettings, resources: Resources, threads: number): number {
  return settings.memory ?? Math.min(MEMORY_PER_THREAD * threads, memoryCeiling(resources));
}

/** The most threads that the settings allow, and that fit the memory if each needs `bytes`. At least one. */
export function mostThreads(settings: RunSettings, resources: Resources, bytes: number = MIN_MEMORY): number {
  const budget = settings.memory ?? memoryCeiling(resources);
  let most = settings.threads ?? resources.cores;
  if (most > 1) most = Math.min(most, resources.maxThreads);
  while (most > 1 && bytes * most + workerBytes(most) > budget) most--;
  return most;
}
