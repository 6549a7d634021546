/** Works out how many threads and how much memory a call gets, from what its caller allows and what the host offers. */

import type { Capacity } from "../../host/contract.ts";
import { HOST } from "../../host/host.ts";
import { WORKERS } from "../../host/workers.ts";
import { MAX_MACHINE_BYTES } from "../wasm/machine.ts";
import type { Resources, RunContext } from "./context.ts";
import { MEMORY_PER_THREAD, MIN_MEMORY, RUNTIME_BYTES, THREADS_PER_CORE, WORKER_BYTES } from "./tuning.ts";

/** How long the host's limits are remembered. Reading them takes a millisecond, and a job asks several times. */
const CAPACITY_MS = 1000;
let known: Capacity & { until: number } | undefined;

function resourcesOf({ resources }: RunContext): Resources {
  if (resources) return resources;
  if (!known || performance.now() > known.until) known = { ...HOST.capacity(), until: performance.now() + CAPACITY_MS };
  return { cores: known.cores, memory: known.memory };
}

/** Finding this out takes most of a millisecond, which a job on one thread is spared. */
function mostStarted({ cores, maxThreads }: Resources): number {
  return maxThreads ?? (WORKERS.canStartWorkers() ? THREADS_PER_CORE * cores : 1);
}

/** What the runtime's workers take out of the budget. The first two threads are not charged. */
export function workerBytes(threads: number): number {
  return WORKER_BYTES * Math.max(0, threads - 2);
}

/** The most memory that a call may take: its budget, or if it has none, what the host can spare. */
export function memoryCeiling(context: RunContext): number {
  if (context.memory !== undefined) return context.memory;
  const { memory } = resourcesOf(context);
  return Math.max(MIN_MEMORY, Math.min(memory / 2, memory - RUNTIME_BYTES));
}

/** The total memory budget of a call that runs on `threads` threads. */
export function budgetOf(context: RunContext, threads: number): number {
  return context.memory ?? Math.min(MEMORY_PER_THREAD * threads, memoryCeiling(context));
}

/** The part of that budget that each thread has for its own work. */
export function threadBudget(context: RunContext, threads: number): number {
  return Math.min(MAX_MACHINE_BYTES, (budgetOf(context, threads) - workerBytes(threads)) / threads);
}

/** The most threads that the context allows, and that fit the memory if each needs `bytes`. At least one. */
export function mostThreads(context: RunContext, bytes: number | ((threads: number) => number) = MIN_MEMORY): number {
  const budget = memoryCeiling(context);
  let most = context.threads ?? resourcesOf(context).cores;
  if (most > 1) most = Math.min(most, mostStarted(resourcesOf(context)));
  while (most > 1 && (typeof bytes === "number" ? bytes : bytes(most)) * most + workerBytes(most) > budget) most--;
  return most;
}

/**
 * The contexts of two steps that run at once, of which the first has `share` of the work. They have the calling thread
 * in common, and divide the workers and the memory.
 */
export function dividedBetween<Context extends RunContext>(context: Context, share: number): [Context, Context] {
  const all = mostThreads(context);
  const resources = resourcesOf(context);
  const first = 1 + Math.round((all - 1) * share);
  return [first, all + 1 - first].map((threads) => ({
    ...context,
    threads: context.threads === undefined && threads === all ? undefined : threads,
    memory: context.memory && Math.max(MIN_MEMORY, context.memory * threads / (all + 1)),
    resources: { ...resources, memory: resources.memory * threads / (all + 1) },
  })) as [Context, Context];
}
