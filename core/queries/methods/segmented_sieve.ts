/** Answers a query about an interval by sieving all of it. This is the paper's method, and it takes any such query. */

import { MAX_U128 } from "../../arithmetic/integers.ts";
import type { GoldbachCheck } from "../../jobs/goldbach.ts";
import type { FoldingJob, Interval } from "../../jobs/job.ts";
import { runWork } from "../../run/run_work.ts";
import { sliceOf } from "../../store/shard.ts";
import { type Fold, folding } from "../fold.ts";
import type { Method } from "../method.ts";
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
    const { assignLongJob, explainLongJob } = await import("../../long_numbers/long_jobs.ts");
    return {
      ...job,
      plan: (...args) => explainLongJob(job, ...args),
      run: (query, rest, options) => runWork(assignLongJob(job, query, rest, options), options),
    };
  }
  const { checkJob, explainJob, runJob } = await import("../../intervals/run_job.ts");
  return {
    ...job,
    check: (...args) => checkJob(job, ...args),
    plan: (...args) => explainJob(job, ...args),
    run: (query, rest, options) => runJob(job, query, rest, options),
  };
}

export const SIEVED_COUNT: Method<Queries["count"], { count: bigint }> = {
  ...folding(async (query: Queries["count"], options) =>
    await sievingFold<Queries["count"], { count: bigint }>((await import("../../jobs/count.ts")).COUNT, query, options)
  ),
  async cost(query, options, rival) {
    const { start, stop } = sliceOf(query, options.shard);
    const length = Number(stop - start + 1n);
    const least = length / Number(query.modulus) * LEAST_NS_PER_NUMBER;
    if (rival < least) return least;
    if (rival >= length * MOST_NS_PER_NUMBER) return length * MOST_NS_PER_NUMBER;
    return await sieveCost(query, options);
  },
};

/** The planner's estimate of the sieve's nanoseconds on one thread. */
async function sieveCost(query: Queries["count"], options: QueryOptions): Promise<number> {
  return 1e9 * (await SIEVED_COUNT.plan(query, { ...options, threads: 1, checkpoint: undefined })).seconds;
}

export const SIEVED_GOLDBACH: Method<Queries["goldbach"], GoldbachCheck> = folding(async (
  query: Queries["goldbach"],
  options,
) =>
  await sievingFold<Queries["goldbach"], GoldbachCheck>(
    (await import("../../jobs/goldbach.ts")).GOLDBACH,
    query,
    options,
  )
);
