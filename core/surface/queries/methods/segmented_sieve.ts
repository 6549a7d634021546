/** Answers a query about an interval by sieving all of it. This is the paper's method, and it takes any such query. */

import type { GoldbachCheck } from "../../../engines/jobs/goldbach.ts";
import { type FoldingJob, type Interval, lengthOf } from "../../../engines/jobs/job.ts";
import type { Histogram } from "../../../engines/jobs/tally/histogram.ts";
import { MAX_U128 } from "../../../foundation/arithmetic/integers.ts";
import { runWork } from "../../../foundation/run/run_work.ts";
import type { JobRecord } from "../../../foundation/store/codec.ts";
import { sliceOf } from "../../../foundation/store/shard.ts";
import { type Fold, folding } from "../fold.ts";
import { type Method, plannedCost } from "../method.ts";
import type { Queries, QueryOptions } from "../query.ts";

/** Bounds on the sieve's nanoseconds for each number, which spare the planner most comparisons with a rival. */
const LEAST_NS_PER_NUMBER = 0.07;
const MOST_NS_PER_NUMBER = 60;

/** The fold of a sieving job: by the sieve alone below 2^128, and by a sieve and tests beyond. */
export async function sievingFold<Q extends Interval, Result>(
  job: FoldingJob<Q, Result>,
  { stop }: Q,
  { overrides }: QueryOptions,
): Promise<Fold<Q, Result>> {
  if (stop > MAX_U128 && !overrides?.asInPaper) {
    const { assignLongJob, explainLongJob } = await import("../../../engines/search/long_tuples.ts");
    return {
      ...job,
      plan: (spec, interval, options) => explainLongJob({ job, spec, interval }, options),
      async *run(spec, interval, options) {
        const assignment = assignLongJob({ job, spec, interval }, options);
        // An interval that has no member of the class is done as it stands.
        yield* assignment ? runWork(assignment, options) : [{ unit: interval }];
      },
    };
  }
  const { checkJob, explainJob, runJob } = await import("../../../engines/intervals/run_job.ts");
  return {
    ...job,
    check: (spec, interval, options) => checkJob({ job, spec, interval }, options),
    plan: (spec, interval, options) => explainJob({ job, spec, interval }, options),
    run: (spec, interval, options) => runJob({ job, spec, interval }, options),
  };
}

/** The method of the sieving job that `load` gives. */
function sieving<Q extends JobRecord & Interval, Result extends object>(load: () => Promise<FoldingJob<Q, Result>>) {
  return folding(async (query: Q, options) => await sievingFold(await load(), query, options));
}

export const SIEVED_COUNT: Method<Queries["count"], { count: bigint }> = {
  ...sieving<Queries["count"], { count: bigint }>(async () => (await import("../../../engines/jobs/count.ts")).COUNT),
  async cost(query, options, rival) {
    const length = lengthOf(sliceOf(query, options.shard));
    const least = length / Number(query.modulus) * LEAST_NS_PER_NUMBER;
    if (rival < least) return least;
    if (rival >= length * MOST_NS_PER_NUMBER) return length * MOST_NS_PER_NUMBER;
    return await plannedCost(SIEVED_COUNT.plan, query, options);
  },
};

export const SIEVED_GOLDBACH: Method<Queries["goldbach"], GoldbachCheck> = sieving(async () =>
  (await import("../../../engines/jobs/goldbach.ts")).GOLDBACH
);

export const SIEVED_HISTOGRAM: Method<Queries["histogram"], Histogram> = sieving(async () =>
  (await import("../../../engines/jobs/tally/histogram.ts")).HISTOGRAM
);
