/** Chooses the threads of a Goldbach cover and the length of its table. A longer table needs fewer large primes. */

import { budgetOf, workerBytes } from "../../foundation/run/budget.ts";
import type { RunContext } from "../../foundation/run/context.ts";
import { quickestPlan } from "../../foundation/run/policy.ts";
import { sharesMemory } from "../../foundation/run/shared_memory.ts";
import { testRates } from "../../foundation/sieve/plan/cost.ts";
import { priceOf } from "../../foundation/sieve/plan/plan.ts";
import { LOG_SEGMENT } from "../../foundation/sieve/tuning.ts";
import { type Interval, lengthOf } from "../jobs/job.ts";
import { SHARED_COVER_MODULE } from "./kernels.ts";
import { LIST_BYTES, ROW_BITS } from "./layout.ts";
import {
  blockLength,
  clustersWanted,
  type CoverShape,
  planeBits,
  shapeOf,
  tableBytes,
  uncheckedRows,
} from "./shape.ts";
import { CLUSTER_PRIMES, COST, PART_BLOCKS, PARTS_PER_THREAD } from "./tuning.ts";

export interface CoverPlan {
  shape: CoverShape;
  threads: number;
  /** Whether the threads have one table between them. */
  isShared: boolean;
  /** The blocks of a part. */
  blocks: number;
  ns: number;
  bytes: number;
}

/** What a thread needs beside the table and the lists: the sieves of the table and of the clusters. */
const THREAD_BYTES = 3 * 2 ** 20;
/** The most of the memory that the lists of a part's blocks may take. */
const LISTS_SHARE = 1 / 8;
/**
 * The share of the numbers that are prime, among those that survive the sieve of the clusters, times their logarithm.
 */
const SIEVED_DENSITY = 14.8;

/** The time of one block up to `top`. */
function blockNs(shape: CoverShape, top: number): number {
  const { reject, accept } = testRates(top);
  const rejected = Math.max(1, Math.log(top) / SIEVED_DENSITY) ** CLUSTER_PRIMES;
  const cluster = rejected * reject + CLUSTER_PRIMES * accept + COST.listedCluster;
  return COST.block + clustersWanted(shape) * cluster + COST.rowBit * uncheckedRows(shape) * blockLength(shape) / 2;
}

function planOn(threads: number, route: CoverShape["route"], interval: Interval, context: RunContext): CoverPlan {
  const length = lengthOf(interval);
  const top = Number(interval.stop);
  const isShared = threads > 1 && sharesMemory(context) && SHARED_COVER_MODULE.isSupported();
  const room = budgetOf(context, threads) - workerBytes(threads);
  let best: CoverPlan | undefined;
  for (let turns = 8;; turns = 8 * Math.ceil(1.1 * turns / 8)) {
    const shape = shapeOf(route, turns, top);
    const rounds = Math.ceil(length / blockLength(shape) / threads);
    const listBytes = LIST_BYTES * shape.wheel / 2;
    const most = Math.min(
      PART_BLOCKS,
      LISTS_SHARE * room / threads / listBytes,
      rounds / (threads > 1 ? PARTS_PER_THREAD : 1),
    );
    const blocks = Math.max(1, Math.floor(most));
    const bytes = tableBytes(shape) * (isShared ? 1 : threads) + (THREAD_BYTES + blocks * listBytes) * threads;
    if (best && (bytes > room || planeBits(shape) > 2 ** LOG_SEGMENT)) return best;
    const building = COST.tableNumber * ROW_BITS * shape.wheel * (turns + shape.reach) / (isShared ? threads : 1);
    const ns = COST.setUp + building + rounds * blockNs(shape, top);
    if (!best || priceOf(ns, bytes) < priceOf(best.ns, best.bytes)) {
      best = { shape, threads, isShared, blocks, ns, bytes };
    }
    if (blockLength(shape) >= length) return best;
  }
}

/** The quickest way to cover an interval that is not empty. */
export function planCover(route: CoverShape["route"], interval: Interval, context: RunContext): CoverPlan {
  const least = THREAD_BYTES + tableBytes(shapeOf(route, 8, Number(interval.stop)));
  return quickestPlan((threads) => planOn(threads, route, interval, context), context, least);
}
