/**
 * Picks the method for a query whose answer is a stream, as choose.ts does for the others. The library's iterators are
 * synchronous, so these methods cannot wait for an import.
 */

import type { Stream, StreamMethod } from "./method.ts";
import { SIEVED_RANGE, SIEVED_VALUES, VALUES_FROM_FACTORS } from "./methods/ranges.ts";
import { LONG_LIST, SIEVED_LIST, SIEVED_TABLE } from "./methods/sieved_streams.ts";
import { SMALL_LIST } from "./methods/small_sieve.ts";
import type { QueryOptions, StreamQueries, StreamQuery } from "./query.ts";

/** The methods for each command. The first that accepts a query takes it. */
const METHODS: { [Command in keyof StreamQueries]: StreamMethod<StreamQueries[Command]>[] } = {
  list: [SMALL_LIST, LONG_LIST, SIEVED_LIST],
  table: [SIEVED_TABLE],
  range: [SIEVED_RANGE],
  values: [SIEVED_VALUES, VALUES_FROM_FACTORS],
};

export function openStream<Q extends StreamQuery>(query: Q, options: QueryOptions): Stream {
  const methods = METHODS[query.command] as StreamMethod<Q>[];
  return methods.find((method) => method.accepts(query, options))!.open(query, options);
}
