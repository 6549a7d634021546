/** Does one shard of a query, and joins the shards of one into its answer. */

import { type Document, writeDocument } from "../../foundation/store/document.ts";
import type { Shard } from "../../foundation/store/shard.ts";
import { findShards, orderShards } from "../../foundation/store/shard_files.ts";
import type { SpillBuffer } from "../../foundation/store/spill_buffer.ts";
import { answerBy, withMethod } from "./answer.ts";
import { CODECS } from "./codecs.ts";
import type { MethodName } from "./method_names.ts";
import type { Query, QueryOptions, ResultOf } from "./query.ts";

/** The options with which a shard was made, and with which `merge` prints in turn. */
export interface Looks {
  json: boolean;
  exponents?: boolean;
  values?: boolean;
  layout?: string;
}

/** Returns the shard's own result, and the way to write its document. */
export async function answerShard<Q extends Query>(
  query: Q,
  shard: Shard,
  options: QueryOptions,
): Promise<{ result: ResultOf<Q>; write(looks: Looks): Iterable<Uint8Array> }> {
  const { result, job, stored, list } = await withMethod(query, { ...options, shard }, async (method, options) => {
    if (method.share && !options.verify) return await method.share(query, options);
    const result = await answerBy(method, query, options);
    return { result, job: query, stored: result as object };
  });
  const contentWith = (looks: Looks) => ({ job, shard, ...looks, result: stored });
  return { result, write: (looks) => writeDocument("shard", CODECS[job.command], contentWith(looks), list) };
}

/**
 * The shards in some streams, in order. Throws unless they are exactly those of one job. Long lists go to the `buffer`.
 */
export async function readShards(
  sources: { name: string; chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array> }[],
  buffer: SpillBuffer,
): Promise<Document<Query>[]> {
  const found: Document[][] = [];
  for (const { name, chunks } of sources) found.push(await findShards(CODECS, name, chunks, buffer));
  return orderShards(found.flat(), CODECS) as Document<Query>[];
}

/** The answer to the `query` of some shards. Their job names the method, if not all of its methods cut it alike. */
export function mergeInto<Q extends Query>(query: Q, shards: Document[], options: QueryOptions): Promise<ResultOf<Q>> {
  const [{ job, shard }] = shards;
  const { method = "sieve" } = job as { method?: MethodName };
  const merging = { ...options, method, shard };
  return withMethod(
    query,
    merging,
    (method, options) => method.merge!(query, { ...options, shard: undefined }, shards),
  );
}
