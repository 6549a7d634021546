/** Describes a combinatorial count, for `--explain`. An interval has a count for each end that is not trivial. */

import type { Interval } from "../jobs/job.ts";
import type { RunSettings } from "../run/budget.ts";
import { type Explanation, withoutSieve } from "../run/explanation.ts";
import { type Bounds, bytesOf } from "./bounds.ts";
import { setUpCost, wholeCost } from "./cost.ts";
import { scheduleCount } from "./count_plan.ts";
import { K } from "./layout.ts";
import { type PartialCount, pointsOf } from "./partial_sums.ts";
import { smallCountBounds } from "./small_count.ts";
import { B_BYTES_PER_NUMBER, MIN_B_BLOCK } from "./tuning.ts";

function explainBounds(all: Bounds[], threads: number, ns: number, bytes: number): Explanation {
  return {
    method: "combinatorial",
    details: { x: all.map(({ x }) => x).join(" and "), y: all.map(({ y }) => y).join(" and "), k: K },
    kernels: [],
    threads,
    seconds: ns / 1e9,
    bytes: Math.ceil(threads * bytes),
  };
}

/** The largest count comes first, and sets the threads and the memory. */
export function explainCounts(counts: PartialCount[], settings: RunSettings): Explanation {
  if (counts.length === 0) return withoutSieve("combinatorial");
  const plans = counts.map((count) => scheduleCount(count, settings));
  const [{ threads, block }] = plans;
  const ns = plans.reduce((sum, plan, i) => sum + setUpCost(counts[i]) + plan.ns / plan.threads, 0);
  return explainBounds(counts, threads, ns, bytesOf(counts[0]) + B_BYTES_PER_NUMBER * (block - MIN_B_BLOCK));
}

export function explainSmallCount(interval: Interval): Explanation {
  const all = pointsOf(interval).map(smallCountBounds);
  return explainBounds(all, 1, all.reduce((sum, bounds) => sum + wholeCost(bounds), 0), bytesOf(all[0]));
}
