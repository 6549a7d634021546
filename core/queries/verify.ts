/** Finds a count a second time, by a route that shares as little with the first as is affordable. */

import { MismatchError } from "../errors.ts";
import { explainJob } from "../intervals/explain.ts";
import type { IntervalSettings } from "../intervals/schedule.ts";
import { COUNT } from "../jobs/count.ts";
import type { Explanation } from "../run/explanation.ts";
import type { PlanKind } from "../sieve/plan/request.ts";
import { type Queries, sliceOf, WHOLE_JOB } from "../store/query.ts";
import { combinatorialCost, countCombinatorially, explainCombinatorial, sieveCost } from "./combinatorial.ts";
import { solve, type SolveOptions } from "./solve.ts";

/** The combinatorial method checks a sieve if it takes at most so many times as long, or this long. */
const AFFORDED_RATIO = 4;
const AFFORDED_NS = 1e9;
/** The second y over the first. */
const OTHER_BOUNDS = 0.6;
/** Below this x, y has too little room to move. */
const LEAST_CHECKED_BY_BOUNDS = 10n ** 6n;

function describe({ method, details, kernels }: Explanation): string {
  if (method === "combinatorial") return `the combinatorial method${details.y ? ` (y = ${details.y})` : ""}`;
  if (kernels.length === 0) return "tests of its few candidates";
  return `the sieve (wheel ${details.wheel}; ${kernels.map(({ kernel }) => kernel).join(", ")})`;
}

/** The settings for the first of the two routes, whose progress is the first half. */
export function firstHalf<Options extends IntervalSettings>(options: Options): Options {
  return { ...options, onProgress: options.onProgress && ((fraction) => options.onProgress!(fraction / 2)) };
}

function kindOf({ kernels }: Explanation): PlanKind {
  const last = kernels.at(-1)?.kernel;
  return last === "left to tests" ? "tested" : last === "streamed" ? "streamed" : "resident";
}

/** Throws MismatchError unless the query, or its shard, has the `count` that the `first` route gave. */
export async function confirm(
  query: Queries["count"],
  count: bigint,
  first: Explanation,
  options: SolveOptions,
): Promise<void> {
  const { threads, memory, signal, awaitWorkers, shard } = options;
  const slice = { ...query, ...sliceOf(query, shard ?? WHOLE_JOB) };
  const onProgress = options.onProgress && ((fraction: number) => options.onProgress!((1 + fraction) / 2));
  const settings: SolveOptions = { threads, memory, signal, awaitWorkers, shard, onProgress };
  const wasCombinatorial = first.method === "combinatorial";
  const combinatorial = wasCombinatorial
    ? slice.stop >= LEAST_CHECKED_BY_BOUNDS
    : combinatorialCost(slice, settings) <= Math.max(AFFORDED_NS, AFFORDED_RATIO * sieveCost(slice, settings));

  let second: Explanation;
  let again: { count: bigint };
  if (combinatorial) {
    const scale = wasCombinatorial ? OTHER_BOUNDS : 1;
    second = explainCombinatorial(slice, settings, undefined, scale);
    again = await countCombinatorially(query, settings, scale);
  } else {
    settings.overrides = { unlike: { wheel: Number(first.details.wheel), kind: kindOf(first) } };
    second = explainJob(COUNT, query, COUNT.open(query, slice).rest, settings);
    again = await solve(COUNT, query, settings);
  }
  if (again.count === count) return options.verify?.(`${describe(first)} and ${describe(second)} agree`);
  throw new MismatchError(
    `Verification failed: ${describe(first)} and ${describe(second)} differ by ${
      again.count - count
    } in [${slice.start}, ${slice.stop}]`,
  );
}
