/** What a caller allows, what the host offers, and the threads and memory that follow from both. */

import { type Capacity, HOST } from "../host/host.ts";
import type { Method } from "./methods.ts";
import { MEMORY_PER_THREAD, MIN_MEMORY, RUNTIME_BYTES, THREADS_PER_CORE, WORKER_BYTES } from "./tuning.ts";

/** How a caller wants any long call run. */
export interface RunSettings {
  method?: Method;
  threads?: number;
  memory?: number;
  signal?: AbortSignal;
  onProgress?: (fraction: number) => void;
  /** Nothing else waits for the event loop, so a brief count need not load what gives that a turn. */
  holdsLoop?: boolean;
  /** See WorkOptions. */
  awaitWorkers?: boolean;
}

export interface Resources {
  /** The most threads that can run at once, and the most that may be started. */
  cores: number;
  maxThreads: number;
  /** Bytes of memory, or Infinity where that is unknown. */
  memory: number;
}

/** Reading the host's limits takes a millisecond, and a job asks several times. They are kept for so long. */
const CAPACITY_MS = 1000;
let known: Capacity & { until: number } | undefined;

export function hostResources(): Resources {
  if (!known || performance.now() > known.until) known = { ...HOST.capacity(), until: performance.now() + CAPACITY_MS };
  const { cores, memory } = known;
  return { cores, memory, maxThreads: HOST.canStartWorkers() ? THREADS_PER_CORE * cores : 1 };
}

/** The runtime's own memory for the first two threads is outside the budget. */
export function workerBytes(threads: number): number {
  return WORKER_BYTES * Math.max(0, threads - 2);
}

/** The most that a job may take unasked. */
export function memoryCeiling({ memory }: Resources): number {
  return Math.max(MIN_MEMORY, Math.min(memory / 2, memory - RUNTIME_BYTES));
}

/** The total budget of a job on `threads`. */
export function budgetOf(settings: RunSettings, resources: Resources, threads: number): number {
  return settings.memory ?? Math.min(MEMORY_PER_THREAD * threads, memoryCeiling(resources));
}

/** The most threads that are allowed, and that fit the memory if each takes `bytes`. At least one. */
export function mostThreads(settings: RunSettings, resources: Resources, bytes: number = MIN_MEMORY): number {
  const budget = settings.memory ?? memoryCeiling(resources);
  let most = Math.min(settings.threads ?? resources.cores, resources.maxThreads);
  while (most > 1 && bytes * most + workerBytes(most) > budget) most--;
  return most;
}
