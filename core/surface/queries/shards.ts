/** Does one shard of a query, and joins the shards of one into its answer. */

import { type Document, writeDocument } from "../../foundation/store/document.ts";
import { type Shard, sliceOf } from "../../foundation/store/shard.ts";
import { findShards, orderShards } from "../../foundation/store/shard_files.ts";
import type { SpillBuffer } from "../../foundation/store/spill_buffer.ts";
import { answerBy, type QueryAnswer, withMethod } from "./answer.ts";
import type { Looks, Question } from "./description.ts";
import type { Share } from "./method.ts";
import type { MethodName } from "./method_names.ts";
import type { AnswerOptions, Query, QueryOptions, ResultOf } from "./query.ts";
import { CODECS, descriptionOf } from "./registry.ts";
import { refuseToStoreFirst } from "./validate.ts";

/** Returns the shard's own answer, and the way to write its document. */
export async function answerShard<Q extends Query>(
  question: Question<Q>,
  shard: Shard,
  options: QueryOptions,
): Promise<QueryAnswer<Q> & { write(looks: Looks): Iterable<Uint8Array> }> {
  const { description, query } = question;
  refuseToStoreFirst(query, { shard });
  const share: Share<ResultOf<Q>> = await withMethod(question, { ...options, shard }, async (method, options) => {
    if (method.share && !options.verify) return await method.share(query, options);
    const result = await answerBy(description, method, query, options);
    return { result, job: query, stored: result as object };
  });
  const { result, job, stored, list } = share;
  function write({ json, ...looks }: Looks): Iterable<Uint8Array> {
    const content = { job, shard, json, ...description.looks, ...looks, result: stored };
    return writeDocument("shard", CODECS[job.command], content, list);
  }
  const own = "start" in query ? { ...query, ...sliceOf(query, shard) } : query;
  return { result, primality: description.primality(own, result), write };
}

/** All the shards of one job, in order, with its question and the looks that they share. */
export interface ShardSet<Q extends Query = Query> extends Question<Q> {
  shards: Document[];
  looks: Looks;
}

/** Reads the shards in some streams. Throws unless they are exactly those of one job. Long lists go to the `buffer`. */
export async function readShards(
  sources: { name: string; chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array> }[],
  buffer: SpillBuffer,
): Promise<ShardSet> {
  const found: Document[][] = [];
  for (const { name, chunks } of sources) found.push(await findShards(CODECS, name, chunks, buffer));
  const shards = orderShards(found.flat(), CODECS);
  const [{ job, values, layout }] = shards;
  const looks = {
    json: shards.every(({ json }) => json === true),
    exponents: shards.every(({ exponents }) => exponents === true),
    values: values === true,
    layout: typeof layout === "string" ? layout : undefined,
  };
  return { description: descriptionOf(job as Query, looks), query: job as Query, shards, looks };
}

/** The answer to the query of some shards. Their job names the method, if not all of its methods cut it alike. */
export async function mergeInto<Q extends Query>(set: ShardSet<Q>, options: AnswerOptions<Q>): Promise<QueryAnswer<Q>> {
  const { description, query, shards } = set;
  const [{ job, shard }] = shards;
  const { method = "sieve" } = job as { method?: MethodName };
  const result = await withMethod(
    set,
    { ...options, method, shard },
    (method, options) => method.merge!(query, { ...options, shard: undefined }, shards),
  );
  return { result, primality: description.primality(query, result) };
}
