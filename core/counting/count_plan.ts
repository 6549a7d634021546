/** Plans a combinatorial count: its bound y, its threads, and how each thread spends its memory. */

import {
  budgetOf,
  hostResources,
  memoryCeiling,
  mostThreads,
  type Resources,
  type RunSettings,
  workerBytes,
} from "../run/budget.ts";
import { WORKER_START_NS } from "../run/tuning.ts";
import { MAX_MACHINE_BYTES } from "../wasm/machine.ts";
import { type Bounds, bytesOf, chooseBounds, rangeOfY } from "./bounds.ts";
import { costBetween, setUpCost, wholeCost } from "./cost.ts";
import { type PartialCount, TERMS } from "./partial_sums.ts";
import { B_BLOCK, B_BYTES_PER_NUMBER, EASY_WINDOW, MIN_B_BLOCK, Y_SLACK } from "./tuning.ts";

/** How many threads work of `ns` gets. Each further thread pays only if the work outlasts its start and its tables. */
function usefulThreads(bounds: Bounds, ns: number, settings: RunSettings, resources: Resources): number {
  const paying = Math.max(1, Math.floor(ns / (WORKER_START_NS + setUpCost(bounds))));
  const useful = settings.awaitWorkers ? Infinity : paying;
  if (useful === 1) return 1;
  return Math.min(useful, mostThreads(settings, resources, bytesOf(bounds)));
}

function threadBudget(settings: RunSettings, resources: Resources, threads: number): number {
  return Math.min(MAX_MACHINE_BYTES, (budgetOf(settings, resources, threads) - workerBytes(threads)) / threads);
}

/** The quickest bounds that fit the budget, if any do. `scale` asks for a different y, so many times the quickest. */
export function planBounds(x: bigint, settings: RunSettings, scale: number = 1): Bounds {
  const resources = hostResources();
  const modest = chooseBounds(x, Infinity, 1 / Y_SLACK);
  const threads = usefulThreads(modest, wholeCost(modest), settings, resources);
  const { y } = chooseBounds(x, threadBudget(settings, resources, threads));
  const [least, most] = rangeOfY(x);
  // If y cannot shrink by that factor, it grows by it instead.
  return { x, y: Math.min(most, Math.floor(y * scale < least ? y / scale : y * scale)) };
}

export function fitsMemory(bounds: Bounds, settings: RunSettings): boolean {
  return bytesOf(bounds) <= (settings.memory ?? memoryCeiling(hostResources()));
}

/** The nanoseconds that a count still needs. With "from", those of its whole ranges, done or not. */
export function costLeft(partial: PartialCount, from: "from" | "to" = "to"): number {
  return TERMS.reduce((sum, term) => sum + costBetween(partial, term, partial[term][from], partial[term].end), 0);
}

/** The threads for what is left of a count, the most numbers that each sieves at once, and the time on one thread. */
export function scheduleCount(
  partial: PartialCount,
  settings: RunSettings,
): { threads: number; block: number; ns: number } {
  const resources = hostResources();
  const ns = costLeft(partial);
  const threads = usefulThreads(partial, ns, settings, resources);
  const spare = Math.max(0, threadBudget(settings, resources, threads) - bytesOf(partial));
  const block = Math.min(B_BLOCK, MIN_B_BLOCK + EASY_WINDOW * Math.floor(spare / B_BYTES_PER_NUMBER / EASY_WINDOW));
  return { threads, block, ns };
}
