/** Plans a combinatorial count: its bound y, its threads, and how each thread spends its memory. */

import { memoryCeiling, threadBudget } from "../run/budget.ts";
import type { RunContext } from "../run/context.ts";
import { threadsFor } from "../run/policy.ts";
import { type Bounds, bytesOf, chooseBounds, rangeOfY } from "./bounds.ts";
import { costBetween, setUpCost, wholeCost } from "./cost.ts";
import { type PartialCount, TERMS } from "./partial_sums.ts";
import { B_BLOCK, B_BYTES_PER_NUMBER, EASY_WINDOW, MIN_B_BLOCK, Y_SLACK } from "./tuning.ts";

/** How many threads work of `ns` gets. Each thread builds its own tables, and must have work that outlasts that. */
function usefulThreads(bounds: Bounds, ns: number, context: RunContext): number {
  const setUp = setUpCost(bounds);
  const nsOn = (threads: number): number => Math.max(ns / threads, 2 * setUp - ns / threads);
  return threadsFor({ ns: nsOn, bytes: bytesOf(bounds) }, context);
}

/** The quickest bounds that fit the budget, if any do. `scale` asks for a y that is `scale` times the quickest. */
export function planBounds(x: bigint, context: RunContext, scale: number = 1): Bounds {
  const modest = chooseBounds(x, Infinity, 1 / Y_SLACK);
  const threads = usefulThreads(modest, wholeCost(modest), context);
  const { y } = chooseBounds(x, threadBudget(context, threads));
  const [least, most] = rangeOfY(x);
  // If y cannot shrink by that factor, it grows by it instead.
  return { x, y: Math.min(most, Math.floor(y * scale < least ? y / scale : y * scale)) };
}

export function fitsMemory(bounds: Bounds, context: RunContext): boolean {
  return bytesOf(bounds) <= memoryCeiling(context);
}

/** The nanoseconds that a count still needs. With "from", those of its whole ranges, done or not. */
export function costLeft(partial: PartialCount, from: "from" | "to" = "to"): number {
  return TERMS.reduce((sum, term) => sum + costBetween(partial, term, partial[term][from], partial[term].end), 0);
}

/** The threads for what is left of a count, the most numbers that each sieves at once, and the time on one thread. */
export function scheduleCount(
  partial: PartialCount,
  context: RunContext,
): { threads: number; block: number; ns: number } {
  const ns = costLeft(partial);
  const threads = usefulThreads(partial, ns, context);
  const spare = Math.max(0, threadBudget(context, threads) - bytesOf(partial));
  const block = Math.min(B_BLOCK, MIN_B_BLOCK + EASY_WINDOW * Math.floor(spare / B_BYTES_PER_NUMBER / EASY_WINDOW));
  return { threads, block, ns };
}
