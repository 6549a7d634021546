/** Answers a query by the method that suits it. Each method loads only when it is used. */

import type { Explanation } from "../intervals/explain.ts";
import type { Settings } from "../intervals/schedule.ts";
import type { Interval } from "../jobs/job.ts";
import { isPlain, type TupleSpec } from "../jobs/tuples.ts";
import { countSmall, isSmall } from "../sieve/small.ts";
import { type Query, type ResultOf, sliceOf, summaryOf } from "../store/query.ts";
import type { SolveOptions } from "./solve.ts";

/** Whether the plain primes of an interval may be found without a plan. */
export function takesSmallWay(spec: TupleSpec, { start, stop }: Interval, { method, overrides }: Settings): boolean {
  return isPlain(spec) && isSmall(start, stop) && method !== "circles" && overrides?.logSegment === undefined;
}

export async function answer<Q extends Query>(query: Q, options: SolveOptions): Promise<ResultOf<Q>> {
  options.signal?.throwIfAborted();
  if (query.command === "count" && !options.checkpoint && !options.shard && takesSmallWay(query, query, options)) {
    const result = { count: BigInt(countSmall(query.start, query.stop)) };
    options.onProgress?.(1);
    return result as ResultOf<Q>;
  }
  const { solve } = await import("./solve.ts");
  return await solve(options.listing?.summary ?? await summaryOf(query), query, options) as ResultOf<Q>;
}

/** What `answer` would do. */
export async function explainAnswer(query: Query, options: SolveOptions): Promise<Explanation> {
  const { explainJob } = await import("../intervals/explain.ts"), summary = await summaryOf(query);
  const { rest } = summary.open(query, options.shard ? sliceOf(query, options.shard) : query);
  return explainJob(summary, query, rest, options);
}
