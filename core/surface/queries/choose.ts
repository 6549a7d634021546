/**
 * The one place that picks the method for a query with one result. The answer and `--explain` both start here, so they
 * cannot differ. To add a method, write its file in methods/, and list it below.
 */

import { lazily, type Method } from "./method.ts";
import { asInPaper, type MethodRows, methodsNamed } from "./method_names.ts";
import type { Queries, Query, QueryOptions, ResultOf } from "./query.ts";

/** The rows of a command that only the sieve answers. */
function bySieve<Q>(method: Method<Q, unknown>): MethodRows<Method<Q, unknown>> {
  return { auto: [method], sieve: [method], circles: [asInPaper(method)] };
}

async function countMethods(): Promise<MethodRows<Method<Queries["count"], unknown>>> {
  const [{ SMALL_SIEVE }, { SMALL_COMBINATORIAL, COMBINATORIAL, NAMED_COMBINATORIAL, WORK_SHARD }, { SIEVED_COUNT }] =
    await Promise.all([
      import("./methods/small_sieve.ts"),
      import("./methods/combinatorial.ts"),
      import("./methods/segmented_sieve.ts"),
    ]);
  return {
    auto: [SMALL_SIEVE, SMALL_COMBINATORIAL, COMBINATORIAL, SIEVED_COUNT],
    sieve: [SMALL_SIEVE, SIEVED_COUNT],
    circles: [asInPaper(SIEVED_COUNT)],
    combinatorial: [WORK_SHARD, NAMED_COMBINATORIAL],
  };
}

async function tallyMethods(): Promise<MethodRows<Method<Queries["tally"], unknown>>> {
  const [{ COMBINATORIAL_TALLY, NAMED_TALLY, SIEVED_TALLY }, { WORK_SHARD }] = await Promise.all([
    import("./methods/tallies.ts"),
    import("./methods/combinatorial.ts"),
  ]);
  return {
    ...bySieve(SIEVED_TALLY),
    auto: [COMBINATORIAL_TALLY, SIEVED_TALLY],
    combinatorial: [WORK_SHARD, NAMED_TALLY],
  };
}

async function mertensMethods(): Promise<MethodRows<Method<Queries["mertens"], unknown>>> {
  const [{ MERTENS }, { SIEVED_MERTENS }] = await Promise.all([
    import("./methods/mertens.ts"),
    import("./methods/sieved_mertens.ts"),
  ]);
  return { auto: [MERTENS], sieve: [SIEVED_MERTENS], combinatorial: [MERTENS] };
}

async function searchMethods(): Promise<MethodRows<Method<Queries["nth"], unknown>>> {
  const [{ LONG_SEARCH, WALK }, { checkCirclesReach, checkFormulaReach, countAndWalk }] = await Promise.all([
    import("./methods/walk.ts"),
    import("./methods/count_and_walk.ts"),
  ]);
  return {
    auto: [LONG_SEARCH, WALK, countAndWalk(chooseMethod, "auto")],
    sieve: [LONG_SEARCH, WALK, countAndWalk(chooseMethod, "sieve")],
    circles: [countAndWalk(chooseMethod, "circles", checkCirclesReach)],
    // Only the first count is long enough to gain from the formula.
    combinatorial: [countAndWalk(chooseMethod, "auto", checkFormulaReach)],
  };
}

/** Loads the methods of each command. The last of each row accepts whatever the others leave. */
export const METHODS: { [Command in keyof Queries]: () => Promise<MethodRows<Method<Queries[Command], unknown>>> } = {
  count: countMethods,
  gaps: async () => bySieve((await import("./methods/sieved_gaps.ts")).SIEVED_GAPS),
  goldbach: async () => bySieve((await import("./methods/segmented_sieve.ts")).SIEVED_GOLDBACH),
  "goldbach-verdict": async () => bySieve((await import("./methods/goldbach_verdict.ts")).GOLDBACH_VERDICT),
  tally: tallyMethods,
  histogram: async () => bySieve((await import("./methods/segmented_sieve.ts")).SIEVED_HISTOGRAM),
  mertens: mertensMethods,
  nth: searchMethods,
  isprime: async () => [(await import("./methods/primality_test.ts")).PRIMALITY_TEST],
  prove: async () => [(await import("./methods/certifying.ts")).CERTIFICATE],
  random: () => import("./methods/random_draws.ts").then(({ DRAWS }) => ({ auto: DRAWS, sieve: DRAWS })),
  factor: async () => [(await import("./methods/factoring.ts")).FACTORING],
  "form-count": async () => bySieve((await import("./methods/form_searches.ts")).FORM_INTERVAL),
  "form-list": async () => bySieve((await import("./methods/form_searches.ts")).FORM_INTERVAL),
  "form-nth": async () => bySieve((await import("./methods/form_searches.ts")).FORM_NTH),
  candidates: async () => bySieve((await import("./methods/sieved_candidates.ts")).SIEVED_CANDIDATES),
};

const loadProofSteps = lazily(() => import("./methods/proof_steps.ts"));
const loaded = new Map<string, Promise<unknown>>();

/** The method for a query. With `prove`, a step that proves its primes is added, unless it has its own. */
export async function chooseMethod<Q extends Query>(query: Q, options: QueryOptions): Promise<Method<Q, ResultOf<Q>>> {
  if (!loaded.has(query.command)) loaded.set(query.command, METHODS[query.command]());
  const rows = await loaded.get(query.command) as MethodRows<Method<Q, ResultOf<Q>>>;
  const method = await cheapest(methodsNamed(rows, options.method), query, options);
  const lacksProofs = "prove" in query && query.prove && !("forms" in query);
  return lacksProofs ? (await loadProofSteps()).withProofs(method, query) : method;
}

/** Of the methods that accept the query: the first if it has no cost, and otherwise the cheapest. */
async function cheapest<Q, Result>(
  methods: Method<Q, Result>[],
  query: Q,
  options: QueryOptions,
): Promise<Method<Q, Result>> {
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
