/**
 * Picks the method for a query that is answered without waiting, as choose.ts does for the others: by a stream, whose
 * library iterators are synchronous, or by a value at once.
 */

import { assignNthPrime } from "../../engines/search/long_tuples.ts";
import { MAX_NUMBER } from "../../foundation/arithmetic/integers.ts";
import { PROVEN_BELOW } from "../../foundation/arithmetic/primality.ts";
import { runWorkSync } from "../../foundation/run/run_work.ts";
import type { Stream, SyncMethod } from "./method.ts";
import { asInPaper, type MethodRows, methodsNamed } from "./method_names.ts";
import { gatheredArray, SMALL_ARRAY } from "./methods/prime_array.ts";
import { SIEVED_RANGE, SIEVED_VALUES, VALUES_FROM_FACTORS } from "./methods/range_streams.ts";
import { LONG_LIST, SIEVED_LIST, SIEVED_TABLE } from "./methods/sieved_streams.ts";
import { SMALL_LIST } from "./methods/small_sieve.ts";
import { foundOrThrown, isLongSearch, walk } from "./methods/walk.ts";
import type { Queries, QueryOptions, StreamQueries, StreamQuery } from "./query.ts";

function bySieve<Q>(methods: SyncMethod<Q>[], withCircles: SyncMethod<Q>): MethodRows<SyncMethod<Q>> {
  return { auto: methods, sieve: methods, circles: [asInPaper(withCircles)] };
}

/** The methods for each command. The first that accepts a query takes it. */
export const STREAMS: { [Command in keyof StreamQueries]: MethodRows<SyncMethod<StreamQueries[Command]>> } = {
  list: bySieve([SMALL_LIST, LONG_LIST, SIEVED_LIST], SIEVED_LIST),
  table: bySieve([SIEVED_TABLE], SIEVED_TABLE),
  range: bySieve([SIEVED_RANGE], SIEVED_RANGE),
  values: bySieve([SIEVED_VALUES, VALUES_FROM_FACTORS], VALUES_FROM_FACTORS),
};

const GATHERED_ARRAY = gatheredArray(openStream);
const ARRAYS = { auto: [SMALL_ARRAY, GATHERED_ARRAY], sieve: [SMALL_ARRAY, GATHERED_ARRAY], circles: [GATHERED_ARRAY] };

const ADJACENT: SyncMethod<Queries["nth"], bigint>[] = [
  {
    accepts: isLongSearch,
    answer(search) {
      const [prime] = runWorkSync(assignNthPrime(search, { threads: 1 }), {});
      return foundOrThrown(search, prime, MAX_NUMBER);
    },
  },
  { answer: (search) => foundOrThrown(search, walk(search)) },
];

function answerNow<Q, Result>(rows: MethodRows<SyncMethod<Q, Result>>, query: Q, options: QueryOptions): Result {
  const methods = methodsNamed(rows, options.method);
  return methods.find((method) => method.accepts?.(query, options) ?? true)!.answer(query, options);
}

/** A listing with `prove` has its proofs only if it is read by `pieces`. */
export function openStream<Q extends StreamQuery>(query: Q, options: QueryOptions): Stream {
  const stream = answerNow(STREAMS[query.command] as MethodRows<SyncMethod<Q>>, query, options);
  if (query.command !== "list" || !query.prove || query.stop < PROVEN_BELOW) return stream;
  async function* pieces(): AsyncGenerator<Uint8Array, void, void> {
    yield* (await import("./methods/proof_steps.ts")).provenLines(query as StreamQueries["list"], options);
  }
  return { ...stream, pieces };
}

/** The primes of a listing below 2^53, as one array. */
export function listAsArray(query: StreamQueries["list"], options: QueryOptions): Float64Array {
  return answerNow(ARRAYS, query, options);
}

/** The first prime of a search. */
export function findAdjacent(search: Queries["nth"]): bigint {
  return answerNow(ADJACENT, search, {});
}
