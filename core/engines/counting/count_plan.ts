/** Plans a combinatorial count: its bound y, its threads, and how each thread spends its memory. */

import { memoryCeiling, threadBudget } from "../../foundation/run/budget.ts";
import { threadsFor } from "../../foundation/run/policy.ts";
import { sharesMemory } from "../../foundation/run/shared_memory.ts";
import type { SieveContext } from "../intervals/schedule.ts";
import { type Bounds, bytesOf, chooseBounds, type Point, rangeOfY } from "./bounds.ts";
import { costBetween, setUpCost, wholeCost } from "./cost.ts";
import { SHARED_COUNTING_MODULE } from "./kernels.ts";
import { type PartialCount, TERMS } from "./partial_sums.ts";
import {
  B_BLOCK,
  B_BLOCK_OVER_BASE,
  B_BYTES_PER_NUMBER,
  EASY_WINDOW,
  LEAST_SHARED_Y,
  MIN_B_BLOCK,
  Y_SLACK,
} from "./tuning.ts";

/** How many of `threads` threads have one set of tables between them. Small tables are quicker built than shared. */
function sharersOf({ y }: Bounds, threads: number, context: SieveContext): number {
  const shares = threads > 1 && y >= (context.overrides?.leastSharedY ?? LEAST_SHARED_Y) && sharesMemory(context) &&
    SHARED_COUNTING_MODULE.isSupported();
  return shares ? threads : 1;
}

/** How many threads work of `ns` gets. A thread that builds its own tables must have work that outlasts that. */
function usefulThreads(bounds: Bounds, ns: number, context: SieveContext): number {
  const setUp = setUpCost(bounds);
  const sharers = (threads: number): number => sharersOf(bounds, threads, context);
  const nsOn = (threads: number): number =>
    sharers(threads) > 1 ? ns / threads : Math.max(ns / threads, 2 * setUp - ns / threads);
  return threadsFor({ ns: nsOn, bytes: (threads) => bytesOf(bounds, sharers(threads)) }, context);
}

/** The quickest bounds that fit the budget, if any do. `scale` asks for a y that is `scale` times the quickest. */
export function planBounds(point: Point, context: SieveContext, scale: number = 1): Bounds {
  const modest = chooseBounds(point, Infinity, 1 / Y_SLACK);
  const threads = usefulThreads(modest, wholeCost(modest), context);
  const sharers = sharersOf(chooseBounds(point, Infinity), threads, context);
  const { y } = chooseBounds(point, threadBudget(context, threads), 1, sharers);
  const [least, most] = rangeOfY(point.x);
  // If y cannot shrink by that factor, it grows by it instead.
  return { ...point, y: Math.min(most, Math.floor(y * scale < least ? y / scale : y * scale)) };
}

export function fitsMemory(bounds: Bounds, context: SieveContext): boolean {
  return bytesOf(bounds) <= memoryCeiling(context);
}

/** The nanoseconds that a count still needs. With "from", those of its whole ranges, done or not. */
export function costLeft(partial: PartialCount, from: "from" | "to" = "to"): number {
  return TERMS.reduce((sum, term) => sum + costBetween(partial, term, partial[term][from], partial[term].end), 0);
}

export interface CountSchedule {
  threads: number;
  sharesTables: boolean;
  /** The most numbers that a thread sieves at once, and the memory for each thread. */
  block: number;
  bytes: number;
  /** The time on one thread. */
  ns: number;
}

/** The schedule of what is left of a count. */
export function scheduleCount(partial: PartialCount, context: SieveContext): CountSchedule {
  const ns = costLeft(partial);
  const threads = usefulThreads(partial, ns, context);
  const sharers = sharersOf(partial, threads, context);
  const least = bytesOf(partial, sharers);
  const spare = Math.max(0, threadBudget(context, threads) - least);
  // On many threads the blocks are most of the memory, so they are only as long as their base needs.
  const needed = threads > 2 ? B_BLOCK_OVER_BASE * Math.sqrt(Number(partial.x) / partial.y) : B_BLOCK;
  const more = Math.min(Math.min(B_BLOCK, needed) - MIN_B_BLOCK, spare / B_BYTES_PER_NUMBER);
  const block = MIN_B_BLOCK + EASY_WINDOW * Math.max(0, Math.floor(more / EASY_WINDOW));
  return { threads, sharesTables: sharers > 1, block, bytes: least + B_BYTES_PER_NUMBER * (block - MIN_B_BLOCK), ns };
}
