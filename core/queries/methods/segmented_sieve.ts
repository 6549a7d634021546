/** Answers a query about an interval by sieving all of it. This is the paper's method, and it takes any such query. */

import { doneDetail, type Explanation } from "../../run/explanation.ts";
import { sliceOf, WHOLE_JOB } from "../../store/shard.ts";
import type { Method } from "../method.ts";
import { type IntervalQuery, loadEngine, loadJob, type QueryOptions, type ResultOf } from "../query.ts";

/** Bounds on the sieve's nanoseconds for each number, which spare the planner most comparisons with a rival. */
const LEAST_NS_PER_NUMBER = 0.07;
const MOST_NS_PER_NUMBER = 60;

async function explain(query: IntervalQuery, options: QueryOptions): Promise<Explanation> {
  const [job, engine] = await Promise.all([loadJob(query), loadEngine(query)]);
  const { shard = WHOLE_JOB, checkpoint } = options;
  const slice = sliceOf(query, shard);
  const saved = checkpoint &&
    (await import("../../store/checkpoint.ts")).peekCheckpoint(checkpoint, { job: query, shard });
  const plan = engine.explain(
    job,
    query,
    job.open(query, saved ? { ...slice, start: saved.next } : slice).rest,
    options,
  );
  if (!saved) return plan;
  const done = saved.next > slice.stop ? 1 : Number(saved.next - slice.start) / Number(slice.stop - slice.start + 1n);
  return { ...plan, details: { ...plan.details, ...doneDetail(done) } };
}

export const SEGMENTED_SIEVE: Required<Method<IntervalQuery, ResultOf<IntervalQuery>>> = {
  // Of the other commands, it is the job that refuses the method combinatorial.
  accepts: ({ command }, { method }) => command !== "count" || method !== "combinatorial",
  async cost(query, options, rival) {
    const { start, stop } = sliceOf(query, options.shard);
    const length = Number(stop - start + 1n);
    if (rival < length * LEAST_NS_PER_NUMBER) return length * LEAST_NS_PER_NUMBER;
    if (rival >= length * MOST_NS_PER_NUMBER) return length * MOST_NS_PER_NUMBER;
    return await sieveCost(query, options);
  },
  explain,
  async answer(query, options) {
    const [job, engine, { sieveInterval }] = await Promise.all([
      loadJob(query),
      loadEngine(query),
      import("./sieve_interval.ts"),
    ]);
    return await sieveInterval(engine, options.spilling?.job ?? job, query, options);
  },
};

/** The planner's estimate of the sieve's nanoseconds on one thread. */
export async function sieveCost(query: IntervalQuery, options: QueryOptions): Promise<number> {
  return 1e9 * (await explain(query, { ...options, method: "sieve", threads: 1, checkpoint: undefined })).seconds;
}
