/** Answers or explains a query that has one result. The library and the command line both come through here. */

import type { Explanation } from "../run/explanation.ts";
import type { Content } from "../store/document.ts";
import type { Shard } from "../store/shard.ts";
import { chooseMethod } from "./choose.ts";
import { workShardRecord } from "./methods/combinatorial.ts";
import type { IntervalQuery, Queries, Query, QueryOptions, ResultOf } from "./query.ts";

export async function explainQuery(query: Query, options: QueryOptions): Promise<Explanation> {
  return await (await chooseMethod(query, options)).explain(query, options);
}

/** With a shard in the options, the result is that shard's alone. */
export async function answer<Q extends Query>(query: Q, options: QueryOptions): Promise<ResultOf<Q>> {
  options.signal?.throwIfAborted();
  const method = await chooseMethod(query, options);
  if (!options.verify) return await method.answer(query, options);
  const { answerVerified } = await import("./verify.ts");
  return await answerVerified(method, query, options);
}

/** Does one shard of a query, and returns what its file holds. */
export async function answerShard(query: IntervalQuery, shard: Shard, options: QueryOptions): Promise<Content> {
  const result = await answer(query, { ...options, shard });
  return { job: "reckonings" in result ? workShardRecord(query as Queries["count"]) : query, shard, result };
}
