/**
 * `--verify`: finds a count a second time, by a route that shares as little with the first as is affordable. The n-th
 * prime is verified by counting the primes up to it.
 */

import type { CombinatorialPlan } from "../../engines/counting/explain.ts";
import type { Tally, Totals } from "../../engines/jobs/tally/measure.ts";
import { addEntries } from "../../engines/jobs/tally/tally.ts";
import type { TestingPlan } from "../../engines/search/explain.ts";
import { InputError, MismatchError } from "../../errors.ts";
import { forStage } from "../../foundation/run/context.ts";
import type { QueryPlan } from "../../foundation/run/query_plan.ts";
import { type Shard, sliceOf } from "../../foundation/store/shard.ts";
import type { SievePlan } from "../../sieve/plan/request.ts";
import { chooseMethod } from "./choose.ts";
import type { Method } from "./method.ts";
import { combinatorialCost } from "./methods/combinatorial_count.ts";
import type { Found, Queries, Query, QueryOptions } from "./query.ts";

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
function otherRoute(query: Queries["count" | "tally"], first: CountPlan, options: QueryOptions): QueryOptions {
  if (first.engine === "combinatorial") {
    if (query.stop >= LEAST_CHECKED_BY_BOUNDS) return { method: "combinatorial", boundScale: OTHER_BOUNDS };
  } else if (
    combinatorialCost(query, query, options) <=
      Math.max(AFFORDED_NS, AFFORDED_RATIO * 1e9 * first.seconds * first.threads)
  ) {
    return { method: "combinatorial" };
  }
  const [wheel, kind] = first.engine === "sieve" ? [first.details.wheel, first.base] : [0, "resident" as const];
  // Among long numbers, the second route shares neither the products, where the host has both kinds, nor the depth.
  const depth = Math.max(LEAST_OTHER_DEPTH, Math.ceil(OTHER_DEPTH * (first.kernels.at(-1)?.upTo ?? 0)));
  return { method: "sieve", overrides: { unlike: { wheel, kind }, path: "integer", long: { depth } } };
}

type Claim = Queries["count" | "tally" | "mertens"];

function totalsIn(result: unknown): Totals {
  const { count, sum, totals, entries = [] } = result as Partial<{ count: bigint; sum: bigint } & Tally>;
  if (!totals) return [count ?? sum!];
  const all = totals.slice();
  addEntries(all, entries);
  return all;
}

/** The query whose totals the `result` of a count, a tally or a search implies, and those totals. */
function claimOf(query: Query, result: unknown, shard?: Shard): { query: Claim; totals: Totals } {
  if (query.command === "mertens") return { query, totals: totalsIn(result) };
  if (query.command === "tally" && query.of === "moebius") {
    return { query: { command: "mertens", x: query.stop }, totals: totalsIn(result) };
  }
  if (query.command === "tally") return { query: { ...query, step: null }, totals: totalsIn(result) };
  if (query.command === "count") return { query: { ...query, ...sliceOf(query, shard) }, totals: totalsIn(result) };
  const { n, from, direction, modulus, residue } = query as Queries["nth"];
  const prime = result as bigint;
  const interval = direction > 0n ? { start: from + 1n, stop: prime } : { start: prime, stop: from - 1n };
  return { query: { command: "count", ...interval, patterns: [[0]], modulus, residue }, totals: [n] };
}

/** Answers a search by form twice, with depths far apart, and the second time without the wheel sieve. */
async function verifyForms<Q, Result>(method: Method<Q, Result>, query: Q, options: QueryOptions): Promise<Result> {
  const result = await method.answer(query, forStage(options, 0, 0.5));
  const checking = { ...forStage(options, 0.5, 1), checkpoint: undefined, remark: undefined };
  const first = (await method.plan(query, checking)).kernels.at(-1)?.upTo ?? 0;
  const depth = first > 2 ** 16 ? Math.floor(first ** 0.75) : 16 * Math.max(first, 256);
  const other = await method.answer(query, { ...checking, overrides: { long: { depth, wheelDepth: 0 } } });
  const [one, two] = [result, other].map((found) => (found as Found).count ?? found);
  const routes = `sieves to ${first} and to ${depth}`;
  if (one !== two) throw new MismatchError(`Verification failed: ${routes} give ${one} and ${two}`);
  options.verify?.(`${routes} agree`);
  return result;
}

/** Answers a count or a search by `method`, and throws MismatchError unless a second route confirms the answer. */
export async function answerVerified<Q extends Query, Result>(
  method: Method<Q, Result>,
  query: Q,
  options: QueryOptions,
): Promise<Result> {
  if (options.shard && (query.command === "mertens" || query.command === "tally")) {
    throw new InputError("a shard of this job is no whole answer, so it cannot be verified: verify the whole job");
  }
  if ("forms" in query) return await verifyForms(method, query, options);
  const result = await method.answer(query, forStage(options, 0, 0.5));
  const first = await method.plan(query, { ...options, checkpoint: undefined }) as CountPlan;
  const claim = claimOf(query, result, options.shard);

  const { threads, memory, signal, report, slice, policy } = forStage(options, 0.5, 1);
  const context = { threads, memory, signal, report, slice, policy };
  const other = claim.query.command === "mertens"
    ? { boundScale: OTHER_BOUNDS }
    : otherRoute(claim.query, first, context);
  const checking = { ...context, ...other };
  const checker = await chooseMethod(claim.query, checking);
  const routes = `${describe(first)} and ${describe(await checker.plan(claim.query, checking) as CountPlan)}`;
  const totals = totalsIn(await checker.answer(claim.query, checking));
  let difference = 0n;
  for (let i = 0; difference === 0n && i < Math.max(totals.length, claim.totals.length); i++) {
    difference = (totals[i] ?? 0n) - (claim.totals[i] ?? 0n);
  }
  if (difference) {
    const { start, stop } = claim.query.command === "mertens" ? { start: 1n, stop: claim.query.x } : claim.query;
    throw new MismatchError(`Verification failed: ${routes} differ by ${difference} in [${start}, ${stop}]`);
  }
  options.verify?.(`${routes} agree`);
  return result;
}
