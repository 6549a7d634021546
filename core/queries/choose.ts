/**
 * The one place that picks the method for a query with one result. The answer and `--explain` both start here, so they
 * cannot differ. To add a method, write its file in methods/, and list it below.
 */

import type { Method } from "./method.ts";
import { asInPaper, type MethodRows, methodsNamed } from "./method_names.ts";
import { COMBINATORIAL, NAMED_COMBINATORIAL, WORK_SHARD } from "./methods/combinatorial.ts";
import { checkCirclesReach, checkFormulaReach, countAndWalk } from "./methods/count_and_walk.ts";
import { FACTORING } from "./methods/factoring.ts";
import { LONG_SEARCH } from "./methods/long_search.ts";
import { PRIMALITY_TEST } from "./methods/primality_test.ts";
import { CERTIFICATE, provenDraws, provenSearch, QUICKEST_PROOFS } from "./methods/proving.ts";
import { SIEVED_DRAWS, UNIFORM_DRAWS } from "./methods/random_draws.ts";
import { SIEVED_COUNT, SIEVED_GOLDBACH } from "./methods/segmented_sieve.ts";
import { SIEVED_GAPS } from "./methods/sieved_gaps.ts";
import { SMALL_COMBINATORIAL } from "./methods/small_combinatorial.ts";
import { SMALL_SIEVE } from "./methods/small_sieve.ts";
import { WALK } from "./methods/walk.ts";
import type { Queries, Query, QueryOptions, ResultOf } from "./query.ts";

/** The rows of a command that only the sieve answers. */
function bySieve<Q>(method: Method<Q, unknown>): MethodRows<Method<Q, unknown>> {
  return { auto: [method], sieve: [method], circles: [asInPaper(method)] };
}

const PROVEN_SEARCH = provenSearch(chooseMethod);
const DRAWS = [provenDraws(chooseMethod), UNIFORM_DRAWS, SIEVED_DRAWS];

/** The methods for each command. The last of each row accepts whatever the others leave. */
export const METHODS: { [Command in keyof Queries]: MethodRows<Method<Queries[Command], unknown>> } = {
  count: {
    auto: [SMALL_SIEVE, SMALL_COMBINATORIAL, COMBINATORIAL, SIEVED_COUNT],
    sieve: [SMALL_SIEVE, SIEVED_COUNT],
    circles: [asInPaper(SIEVED_COUNT)],
    combinatorial: [WORK_SHARD, NAMED_COMBINATORIAL],
  },
  gaps: bySieve(SIEVED_GAPS),
  goldbach: bySieve(SIEVED_GOLDBACH),
  nth: {
    auto: [PROVEN_SEARCH, LONG_SEARCH, WALK, countAndWalk(chooseMethod, "auto")],
    sieve: [PROVEN_SEARCH, LONG_SEARCH, WALK, countAndWalk(chooseMethod, "sieve")],
    circles: [countAndWalk(chooseMethod, "circles", checkCirclesReach)],
    // Only the first count is long enough to gain from the formula.
    combinatorial: [countAndWalk(chooseMethod, "auto", checkFormulaReach)],
  },
  isprime: [QUICKEST_PROOFS, PRIMALITY_TEST],
  prove: [CERTIFICATE],
  random: { auto: DRAWS, sieve: DRAWS },
  factor: [FACTORING],
};

/** Of the methods that accept the query: the first if it has no cost, and otherwise the cheapest. */
export async function chooseMethod<Q extends Query>(query: Q, options: QueryOptions): Promise<Method<Q, ResultOf<Q>>> {
  const methods = methodsNamed(METHODS[query.command] as MethodRows<Method<Q, ResultOf<Q>>>, options.method);
  const candidates = methods.filter((method) => method.accepts?.(query, options) ?? true);
  let [best] = candidates;
  if (candidates.length === 1 || !best.cost) return best;
  let least = Infinity;
  for (const method of candidates) {
    const cost = await method.cost?.(query, options, least) ?? 0;
    if (cost <= least) [best, least] = [method, cost];
  }
  return best;
}
