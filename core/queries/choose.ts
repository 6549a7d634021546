/**
 * The one place that picks the method for a query with one result. The answer and `--explain` both start here, so they
 * cannot differ. To add a method, write its file in methods/, and list it below.
 */

import type { Method } from "./method.ts";
import { COMBINATORIAL, WORK_SHARD } from "./methods/combinatorial.ts";
import { countAndWalk } from "./methods/count_and_walk.ts";
import { FACTORING } from "./methods/factoring.ts";
import { LONG_SEARCH } from "./methods/long_search.ts";
import { PRIMALITY_TEST } from "./methods/primality_test.ts";
import { CERTIFICATE, QUICKEST_PROOFS } from "./methods/proving.ts";
import { SIEVED_DRAWS, UNIFORM_DRAWS } from "./methods/random_draws.ts";
import { SEGMENTED_SIEVE } from "./methods/segmented_sieve.ts";
import { SMALL_COMBINATORIAL } from "./methods/small_combinatorial.ts";
import { SMALL_SIEVE } from "./methods/small_sieve.ts";
import { WALK } from "./methods/walk.ts";
import type { Queries, Query, QueryOptions, ResultOf } from "./query.ts";

/** The methods for each command, in order of preference. The last of each row accepts whatever the others leave. */
const METHODS: { [Command in keyof Queries]: Method<Queries[Command], unknown>[] } = {
  count: [SMALL_SIEVE, SMALL_COMBINATORIAL, WORK_SHARD, COMBINATORIAL, SEGMENTED_SIEVE],
  gaps: [SEGMENTED_SIEVE],
  goldbach: [SEGMENTED_SIEVE],
  nth: [LONG_SEARCH, WALK, countAndWalk(chooseMethod)],
  isprime: [QUICKEST_PROOFS, PRIMALITY_TEST],
  prove: [CERTIFICATE],
  random: [UNIFORM_DRAWS, SIEVED_DRAWS],
  factor: [FACTORING],
};

/** Of the methods that accept the query: the first if it has no cost, and otherwise the cheapest. */
export async function chooseMethod<Q extends Query>(query: Q, options: QueryOptions): Promise<Method<Q, ResultOf<Q>>> {
  const methods = METHODS[query.command] as Method<Q, ResultOf<Q>>[];
  const candidates = methods.filter((method) => method.accepts(query, options));
  let [best] = candidates;
  if (candidates.length === 1 || !best.cost) return best;
  let least = Infinity;
  for (const method of candidates) {
    const cost = await method.cost?.(query, options, least) ?? 0;
    if (cost <= least) [best, least] = [method, cost];
  }
  return best;
}
