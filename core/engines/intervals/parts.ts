/**
 * Chooses the length of an interval's parts, each of which is sieved as one block. A part must be long enough to repay
 * its set-up, and short enough to fit the memory.
 */

import { findPlan, MAX_CANDIDATES, priceOf } from "../../foundation/sieve/plan/plan.ts";
import type { Plan } from "../../foundation/sieve/plan/request.ts";
import {
  BALANCE_SLACK,
  COST,
  HORIZON,
  MIN_PART_NS,
  PART_SLACK,
  SHORT_BLOCK_NS,
} from "../../foundation/sieve/tuning.ts";
import { type Interval, lengthOf } from "../jobs/job.ts";
import { requestsOf, type Task } from "./task.ts";

export interface PartLimits {
  threads: number;
  /** The time and the output that a part should stay below, where that costs little. */
  ns: number;
  outputBytes: number;
  /** Whether to start with short parts, for a reader who may want only the first few answers. */
  ramp: boolean;
}

/** What one part of `length` numbers would take. */
export interface PartEstimate {
  length: number;
  ns: number;
  outputBytes: number;
  plan: Plan;
}

/** What a part of `length` numbers up to `top` would take, or undefined if it does not fit the memory. */
export function estimate<Spec>(task: Task<Spec>, length: number, top: number): PartEstimate | undefined {
  if (length > (task.job.longest?.(task.spec) ?? Infinity)) return undefined;
  let ns = 0;
  let plan;
  for (const request of requestsOf(task)) {
    plan = findPlan(request, Math.ceil((length + (request.reach ?? 0)) / Number(request.selection.modulus)), top);
    if (!plan || plan.bytes > request.memory) return undefined;
    ns += plan.cost;
  }
  const output = task.job.output?.(task.spec, top) ?? { bytes: 0, ns: 0 };
  return plan && { length, ns: ns + length * output.ns, outputBytes: length * output.bytes, plan };
}

/** A part's price for each number. */
function rate({ ns, length, plan }: PartEstimate): number {
  return priceOf(ns, plan.bytes) / length;
}

/** The best length for the next parts, among those that divide what is left evenly between the threads. */
export function choosePart<Spec>(task: Task<Spec>, left: Interval, limits: PartLimits): PartEstimate {
  const modulus = Number(requestsOf(task)[0].selection.modulus);
  const start = Number(left.start);
  const each = lengthOf(left) / limits.threads;
  const isShort = (part: PartEstimate): boolean => part.ns <= limits.ns && part.outputBytes <= limits.outputBytes;
  // The parts that were weighed, from the longest down.
  const ladder: PartEstimate[] = [];
  let best = Infinity;
  const isSlow = (part: PartEstimate): boolean => rate(part) > best * PART_SLACK;
  for (let rounds = Math.ceil(each / modulus / MAX_CANDIDATES);; rounds = Math.ceil(rounds * 1.3)) {
    const length = Math.ceil(each / rounds);
    const top = Math.min(Number(left.stop), start + Math.max(length, HORIZON));
    const weigh = (task: Task<Spec>): PartEstimate | undefined => {
      const part = estimate(task, length, top);
      // A thread touches its memory for the first time only once.
      return part && { ...part, ns: part.ns - COST.freshByte * part.plan.bytes * (1 - 1 / rounds) };
    };
    const part = weigh(task);
    if (!part && length <= modulus) throw new Error(`Internal fault: no plan fits ${task.memory} bytes`);
    if (!part) continue;
    // A long part may have a worse plan, for want of columns or memory, so the rate can rise before it falls.
    if (isSlow(part) && isShort(part) && isSlow(weigh({ ...task, memory: Infinity })!)) break;
    best = Math.min(best, rate(part));
    ladder.push(part);
    if (length <= modulus || (isShort(part) && part.ns < MIN_PART_NS)) break;
    // Where the whole is short and memory is no concern, parts that have begun to get dearer go on doing so.
    const isRoomy = ladder[0].length === Math.ceil(each) && ladder[0].ns < SHORT_BLOCK_NS && isShort(ladder[0]);
    if (isRoomy && rate(part) > best * BALANCE_SLACK) break;
  }
  const good = ladder.filter((part) => !isSlow(part));
  const short = good.filter(isShort);
  const quickest = Math.min(...short.map(rate));
  return short.findLast((part) => rate(part) <= quickest * BALANCE_SLACK) ?? good.at(-1)!;
}
