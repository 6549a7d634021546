/** Answers or plans a query that has one result. The library, the command line and the page all come through here. */

import { Slice } from "../../foundation/run/context.ts";
import { withinTimeLimit } from "../../foundation/run/deadline.ts";
import type { QueryPlan } from "../../foundation/run/query_plan.ts";
import { chooseMethod } from "./choose.ts";
import type { Method } from "./method.ts";
import type { Query, QueryOptions, ResultOf } from "./query.ts";

export async function planQuery(query: Query, options: QueryOptions): Promise<QueryPlan> {
  return await (await chooseMethod(query, options)).plan(query, options);
}

/** Chooses the query's method, and runs a job on it within the time limit. */
export async function withMethod<Q extends Query, Result>(
  query: Q,
  options: QueryOptions,
  job: (method: Method<Q, ResultOf<Q>>, options: QueryOptions) => Promise<Result>,
): Promise<Result> {
  options.signal?.throwIfAborted();
  const sliced = options.slice ? options : { ...options, slice: new Slice() };
  const result = await withinTimeLimit(
    sliced,
    async (limited) => await job(await chooseMethod(query, limited), limited),
  );
  options.report?.({ fraction: 1 });
  return result;
}

/** Answers a query by a method, and by a second route too if the options ask for that. */
export async function answerBy<Q extends Query, Result>(
  method: Method<Q, Result>,
  query: Q,
  options: QueryOptions,
): Promise<Result> {
  if (!options.verify) return await method.answer(query, options);
  if (method.answerVerified) return await method.answerVerified(query, options);
  return await (await import("./verify.ts")).answerVerified(method, query, options);
}

/** With a shard in the options, the result is that shard's alone. */
export function answer<Q extends Query>(query: Q, options: QueryOptions): Promise<ResultOf<Q>> {
  return withMethod(query, options, (method, options) => answerBy(method, query, options));
}
