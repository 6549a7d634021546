/**
 * `--verify`: finds a count a second time, by a route that shares as little with the first as is affordable. The n-th
 * prime is verified by counting the primes up to it.
 */

import { MAX_U128 } from "../arithmetic/integers.ts";
import { MismatchError } from "../errors.ts";
import { isPlain } from "../jobs/tuples.ts";
import type { Explanation } from "../run/explanation.ts";
import type { PlanKind } from "../sieve/plan/request.ts";
import { type Shard, sliceOf } from "../store/shard.ts";
import { chooseMethod } from "./choose.ts";
import type { Method } from "./method.ts";
import { combinatorialCost } from "./methods/combinatorial_count.ts";
import { sieveCost } from "./methods/segmented_sieve.ts";
import type { Queries, Query, QueryOptions } from "./query.ts";

/** The combinatorial method checks a sieve if it takes at most so many times as long, or at most AFFORDED_NS. */
const AFFORDED_RATIO = 4;
const AFFORDED_NS = 1e9;
/** When one combinatorial count checks another, the second's bound y is this many times the first's. */
const OTHER_BOUNDS = 0.6;
/** Below this x, y has too little room to move. */
const LEAST_CHECKED_BY_BOUNDS = 10n ** 6n;

function describe({ method, details, kernels }: Explanation): string {
  if (method === "combinatorial") return `the combinatorial method${details.y ? ` (y = ${details.y})` : ""}`;
  if (details.products) return `tests with ${details.products} products after a sieve to ${kernels.at(-1)!.upTo}`;
  if (kernels.length === 0) return "tests of its few candidates";
  return `the sieve (wheel ${details.wheel}; ${kernels.map(({ kernel }) => kernel).join(", ")})`;
}

function kindOf({ kernels }: Explanation): PlanKind {
  const last = kernels.at(-1)?.kernel;
  return last === "left to tests" ? "tested" : last === "streamed" ? "streamed" : "resident";
}

/** The options that make `chooseMethod` take another route than the `first`. */
async function otherRoute(query: Queries["count"], first: Explanation, options: QueryOptions): Promise<QueryOptions> {
  if (first.method === "combinatorial") {
    if (query.stop >= LEAST_CHECKED_BY_BOUNDS) return { method: "combinatorial", boundScale: OTHER_BOUNDS };
  } else if (isPlain(query) && query.stop <= MAX_U128) {
    const afforded = Math.max(AFFORDED_NS, AFFORDED_RATIO * await sieveCost(query, options));
    if (combinatorialCost(query, options) <= afforded) return { method: "combinatorial" };
  }
  const unlike = { wheel: Number(first.details.wheel), kind: kindOf(first), depth: first.kernels.at(-1)?.upTo };
  return { method: "sieve", overrides: { unlike } };
}

/** The count that the `result` of a count or a search implies. */
function claimOf(query: Query, result: unknown, shard?: Shard): { query: Queries["count"]; count: bigint } {
  if (query.command === "count") {
    return { query: { ...query, ...sliceOf(query, shard) }, count: (result as { count: bigint }).count };
  }
  const { n, from, direction, modulus, residue } = query as Queries["nth"];
  const prime = result as bigint;
  const interval = direction > 0n ? { start: from + 1n, stop: prime } : { start: prime, stop: from - 1n };
  return { query: { command: "count", ...interval, patterns: [[0]], modulus, residue }, count: n };
}

/** Answers a count or a search by `method`, and throws MismatchError unless a second route confirms the answer. */
export async function answerVerified<Q extends Query, Result>(
  method: Method<Q, Result>,
  query: Q,
  options: QueryOptions,
): Promise<Result> {
  const { threads, memory, signal, awaitWorkers, onProgress } = options;
  const result = await method.answer(query, { ...options, onProgress: onProgress && ((done) => onProgress(done / 2)) });
  const first = await method.explain(query, { ...options, checkpoint: undefined });
  const claim = claimOf(query, result, options.shard);

  const resources = { threads, memory, signal, awaitWorkers };
  const checking: QueryOptions = {
    ...resources,
    ...await otherRoute(claim.query, first, resources),
    onProgress: onProgress && ((done) => onProgress((1 + done) / 2)),
  };
  const checker = await chooseMethod(claim.query, checking);
  const routes = `${describe(first)} and ${describe(await checker.explain(claim.query, checking))}`;
  const difference = (await checker.answer(claim.query, checking)).count - claim.count;
  if (difference !== 0n) {
    const { start, stop } = claim.query;
    throw new MismatchError(`Verification failed: ${routes} differ by ${difference} in [${start}, ${stop}]`);
  }
  options.verify?.(`${routes} agree`);
  return result;
}
