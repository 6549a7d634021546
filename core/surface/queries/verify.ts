/**
 * `--verify`: finds a count a second time, by a route that shares as little with the first as is affordable. An answer
 * that is no count is verified by a count that it implies, as the n-th prime is by the primes up to it.
 */

import type { CombinatorialPlan } from "../../engines/counting/explain.ts";
import type { Interval } from "../../engines/jobs/job.ts";
import type { Totals } from "../../engines/jobs/tally/measure.ts";
import type { TestingPlan } from "../../engines/search/explain.ts";
import { InputError, MismatchError } from "../../errors.ts";
import { forStage } from "../../foundation/run/context.ts";
import type { QueryPlan } from "../../foundation/run/query_plan.ts";
import type { SievePlan } from "../../foundation/sieve/plan/request.ts";
import { chooseMethod } from "./choose.ts";
import type { MethodOf, Question } from "./description.ts";
import { combinatorialCost } from "./methods/combinatorial_count.ts";
import type { AnswerOptions, Queries, Query, QueryOptions, ResultOf } from "./query.ts";

/** The combinatorial method checks a sieve if it takes at most this many times as long, or at most AFFORDED_NS. */
const AFFORDED_RATIO = 4;
const AFFORDED_NS = 1e9;
/** When one combinatorial count checks another, the second's bound y is this many times the first's. */
const OTHER_BOUNDS = 0.6;
/** When one search checks another, the second sieves to this share of the first's depth. */
const OTHER_DEPTH = 1 / 3;
const LEAST_OTHER_DEPTH = 128;
/** Below this x, y has too little room to move. */
const LEAST_CHECKED_BY_BOUNDS = 10n ** 6n;

/** The plans of a count or a search. One that has no engine tests a few candidates. */
type CountPlan = CombinatorialPlan | SievePlan | TestingPlan | QueryPlan & { engine?: undefined };

function describe(plan: CountPlan): string {
  switch (plan.engine) {
    case "combinatorial":
      return `the combinatorial method${plan.details.y ? ` (y = ${plan.details.y.join(" and ")})` : ""}`;
    case "tests":
      return `tests with ${plan.details.products} products after a sieve to ${plan.kernels.at(-1)!.upTo}`;
    case "sieve":
      return `the sieve (wheel ${plan.details.wheel}; ${plan.kernels.map(({ kernel }) => kernel).join(", ")})`;
  }
  if (plan.details.u) return `the sum with u = ${plan.details.u}`;
  return plan.method === "sieve" ? "the sieve" : "tests of its few candidates";
}

/** The options that make `chooseMethod` take another route than the `first`. */
function otherRoute(query: Query, first: CountPlan, options: QueryOptions): QueryOptions {
  // A sum that is not over primes has one formula alone.
  if (!("patterns" in query)) return { boundScale: OTHER_BOUNDS };
  const count = query as Queries["count"];
  const affordedNs = Math.max(AFFORDED_NS, AFFORDED_RATIO * 1e9 * first.seconds * first.threads);
  if (first.engine === "combinatorial") {
    if (count.stop >= LEAST_CHECKED_BY_BOUNDS) return { method: "combinatorial", boundScale: OTHER_BOUNDS };
  } else if (combinatorialCost(count, count, options) <= affordedNs) {
    return { method: "combinatorial" };
  }
  const unlike = first.engine === "sieve"
    ? { wheel: first.details.wheel, kind: first.base }
    : { wheel: 0, kind: "resident" as const };
  // Among long numbers, the second route shares neither the products, where the host has both kinds, nor the depth.
  const depth = Math.max(LEAST_OTHER_DEPTH, Math.ceil(OTHER_DEPTH * (first.kernels.at(-1)?.upTo ?? 0)));
  return { method: "sieve", overrides: { unlike, path: "integer", long: { depth } } };
}

/** What an answer implies: that the query about an `interval` has these `totals`. */
export interface Claim<Q extends Query> extends Question<Q> {
  interval: Interval;
  totals: Totals;
  /** The totals in a result of that query. */
  totalsIn(result: ResultOf<Q>): Totals;
}

/** Throws if the options have a shard, for a job whose shards hold only partial sums. */
export function refuseShard({ shard }: QueryOptions): void {
  if (!shard) return;
  throw new InputError("a shard of this job holds only a partial sum, which cannot be verified: verify the whole job");
}

/** Answers a query by a `method`, and throws MismatchError unless a second route confirms the answer's claim. */
export async function verifyClaim<Q extends Query, Claimed extends Query>(
  method: MethodOf<Q>,
  query: Q,
  options: AnswerOptions<Q>,
  claimOf: (result: ResultOf<Q>) => Claim<Claimed>,
): Promise<ResultOf<Q>> {
  const result = await method.answer(query, forStage(options, 0, 0.5));
  const first = await method.plan(query, { ...options, checkpoint: undefined }) as CountPlan;
  const claim = claimOf(result);

  const { threads, memory, signal, report, slice, policy } = forStage(options, 0.5, 1);
  const context = { threads, memory, signal, report, slice, policy };
  const checking = { ...context, ...otherRoute(claim.query, first, context) };
  const checker = await chooseMethod(claim.description, claim.query, checking);
  const routes = `${describe(first)} and ${describe(await checker.plan(claim.query, checking) as CountPlan)}`;
  const totals = claim.totalsIn(await checker.answer(claim.query, checking));
  for (let i = 0; i < Math.max(totals.length, claim.totals.length); i++) {
    const difference = (totals[i] ?? 0n) - (claim.totals[i] ?? 0n);
    if (difference === 0n) continue;
    const { start, stop } = claim.interval;
    throw new MismatchError(`Verification failed: ${routes} differ by ${difference} in [${start}, ${stop}]`);
  }
  options.verify?.(`${routes} agree`);
  return result;
}
