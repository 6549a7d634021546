/** Runs a plain query by the description that the registry has for it, and gives its whole answer as one value. */

import { pairsOf } from "../../core/engines/jobs/gap_list.ts";
import { asBigInts } from "../../core/engines/jobs/value_text.ts";
import { openListing } from "../../core/surface/queries/listing.ts";
import { openRange, openValues } from "../../core/surface/queries/methods/range_streams.ts";
import { openTable } from "../../core/surface/queries/methods/sieved_streams.ts";
import { descriptionOf } from "../../core/surface/queries/registry.ts";
import * as answering from "../../core/surface/queries/answer.ts";
import * as sharding from "../../core/surface/queries/shards.ts";

export const STREAMS = { list: openListing, table: openTable, range: openRange, values: openValues };

export const openStream = (query, options) => STREAMS[query.command](query, options);

export const questionOf = (query) => ({ description: descriptionOf(query), query });

/** The plain items that one item of a query's `take` stands for, where that is a batch or a row. */
const COPIES = {
  "form-list": asBigInts,
  candidates: asBigInts,
  gaps: pairsOf,
  tally: ({ stop, totals }) => [`${stop} ${totals}`],
};

/** The result with the items that were handed on, and without what may differ between two right answers. */
function withItems({ command }, result, items) {
  if (typeof result !== "object" || command === "prove") return result;
  if (result === null) return items;
  const { seconds: _, ...rest } = result;
  // A merge has no factors, since each shard writes its own.
  if (command === "sieve-file") return { ...rest, factors: [], lines: [...rest.lines()] };
  if (command === "gaps") return { ...rest, gaps: items };
  if (command === "form-list" || command === "candidates") return { ...rest, found: items };
  if (command === "tally") rest.totals = [...rest.totals];
  return command === "tally" && items.length > 0 ? { ...rest, rows: items } : rest;
}

/** Runs `find` with options whose `take` gathers the items, and then passes them to any `take` of the options. */
export async function gathered(query, options, find) {
  const items = [];
  async function take(batch) {
    for (const item of batch.flatMap(COPIES[query.command] ?? ((item) => [item]))) items.push(item);
    await options.take?.(batch);
  }
  return withItems(query, await find({ ...options, take }), items);
}

export const answer = (query, options) =>
  gathered(query, options, async (options) => (await answering.answer(questionOf(query), options)).result);

export const planQuery = (query, options) => answering.planQuery(questionOf(query), options);

export const answerShard = (query, shard, options) => sharding.answerShard(questionOf(query), shard, options);

export const mergeInto = (set, options) =>
  gathered(set.query, options, async (options) => (await sharding.mergeInto(set, options)).result);
