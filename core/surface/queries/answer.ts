/** Answers or plans a query that has one result. The library, the command line and the page all come through here. */

import type { Primality } from "../../foundation/arithmetic/primality.ts";
import { Slice } from "../../foundation/run/context.ts";
import { withinTimeLimit } from "../../foundation/run/deadline.ts";
import type { QueryPlan } from "../../foundation/run/query_plan.ts";
import { chooseMethod } from "./choose.ts";
import type { Description, MethodOf, Question } from "./description.ts";
import type { AnswerOptions, Query, QueryOptions, ResultOf } from "./query.ts";

export interface QueryAnswer<Q extends Query> {
  result: ResultOf<Q>;
  /** Whether every prime that the result rests on is proven. */
  primality: Primality;
}

/** The options, with the formats of all jobs if there is a checkpoint to read. */
export async function withCodecs<Options extends QueryOptions>(options: Options): Promise<Options> {
  return options.checkpoint === undefined ? options : { ...options, codecs: (await import("./registry.ts")).CODECS };
}

export async function planQuery<Q extends Query>(
  { description, query }: Question<Q>,
  given: QueryOptions,
): Promise<QueryPlan> {
  const options = await withCodecs(given);
  return await (await chooseMethod(description, query, options)).plan(query, options);
}

/** Chooses the query's method, and runs a job on it within the time limit. */
export async function withMethod<Q extends Query, Result>(
  { description, query }: Question<Q>,
  given: AnswerOptions<Q>,
  job: (method: MethodOf<Q>, options: AnswerOptions<Q>) => Promise<Result>,
): Promise<Result> {
  given.signal?.throwIfAborted();
  const options = await withCodecs(given.slice ? given : { ...given, slice: new Slice() });
  const result = await withinTimeLimit(
    options,
    async (limited) => await job(await chooseMethod(description, query, limited), limited),
  );
  options.report?.({ fraction: 1 });
  return result;
}

/** Answers a query by a method, and by a second route too if the options ask for that. */
export function answerBy<Q extends Query>(
  { verify }: Description<Q>,
  method: MethodOf<Q>,
  query: Q,
  options: AnswerOptions<Q>,
): Promise<ResultOf<Q>> {
  return options.verify && verify ? verify(method, query, options) : method.answer(query, options);
}

/** With a shard in the options, the result is that shard's alone. */
export async function answer<Q extends Query>(
  question: Question<Q>,
  options: AnswerOptions<Q>,
): Promise<QueryAnswer<Q>> {
  const { description, query } = question;
  const result = await withMethod(
    question,
    options,
    (method, options) => answerBy(description, method, query, options),
  );
  return { result, primality: description.primality(query, result) };
}
