/** Describes a combinatorial count, for `--explain`. An interval has a count for each end that is not trivial. */

import type { RunContext } from "../../foundation/run/context.ts";
import { type QueryPlan, withoutSieve } from "../../foundation/run/query_plan.ts";
import type { Interval } from "../jobs/job.ts";
import { type Bounds, bytesOf } from "./bounds.ts";
import { setUpCost, wholeCost } from "./cost.ts";
import { scheduleCount } from "./count_plan.ts";
import { K } from "./layout.ts";
import { type PartialCount, pointsOf } from "./partial_sums.ts";
import { smallCountBounds } from "./small_count.ts";

/** The plan of a combinatorial count, with the bounds for each end of its interval. */
export interface CombinatorialPlan extends QueryPlan {
  engine: "combinatorial";
  details: { x?: bigint[]; y?: number[]; k?: number };
}

function explainBounds(all: Bounds[], threads: number, ns: number, bytes: number): CombinatorialPlan {
  return {
    engine: "combinatorial",
    method: "combinatorial",
    details: { x: all.map(({ x }) => x), y: all.map(({ y }) => y), k: K },
    kernels: [],
    threads,
    seconds: ns / 1e9,
    bytes: Math.ceil(threads * bytes),
  };
}

/** The largest count comes first, and sets the threads and the memory. */
export function explainCounts(counts: PartialCount[], context: RunContext): CombinatorialPlan {
  if (counts.length === 0) return { ...withoutSieve("combinatorial"), engine: "combinatorial", details: {} };
  const plans = counts.map((count) => scheduleCount(count, context));
  const [{ threads, bytes }] = plans;
  const ns = plans.reduce(
    (sum, plan, i) => sum + setUpCost(counts[i]) / (plan.sharesTables ? plan.threads : 1) + plan.ns / plan.threads,
    0,
  );
  return explainBounds(counts, threads, ns, bytes);
}

export function explainSmallCount(interval: Interval): QueryPlan {
  const all = pointsOf(interval).map(smallCountBounds);
  return explainBounds(all, 1, all.reduce((sum, bounds) => sum + wholeCost(bounds), 0), bytesOf(all[0]));
}
