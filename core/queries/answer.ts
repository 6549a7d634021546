/** Answers a query by the method that suits it. Each method loads only when it is used. */

import { InputError } from "../errors.ts";
import type { IntervalSettings } from "../intervals/schedule.ts";
import type { Interval } from "../jobs/job.ts";
import { isPlain, type TupleSpec } from "../jobs/tuples.ts";
import type { Explanation } from "../run/explanation.ts";
import { countSmall, isSmall } from "../sieve/small_interval.ts";
import { SMALL_LENGTH } from "../sieve/tuning.ts";
import type { Content } from "../store/document.ts";
import { type Queries, type Query, type ResultOf, type Shard, sliceOf, summaryOf, WHOLE_JOB } from "../store/query.ts";
import { finishSteps } from "../wasm/machine.ts";
import type { SolveOptions } from "./solve.ts";

/** Whether the plain primes of an interval may be found without a plan. */
export function takesSmallWay(
  spec: TupleSpec,
  { start, stop }: Interval,
  { method = "auto", overrides }: IntervalSettings,
): boolean {
  return isPlain(spec) && isSmall(start, stop) && (method === "auto" || method === "sieve") &&
    overrides?.logSegment === undefined;
}

/** Whether the query, or its shard of the interval, is counted combinatorially. Throws if it must be, and cannot. */
async function isCombinatorial(query: Query, options: SolveOptions): Promise<boolean> {
  const { method = "auto", shard = WHOLE_JOB } = options;
  if (query.command !== "count" || method === "sieve" || method === "circles") return false;
  if (method === "auto" && (!isPlain(query) || query.stop - query.start < SMALL_LENGTH)) return false;
  const { checkCombinatorial, isQuickerThanSieve } = await import("./combinatorial.ts");
  if (method === "auto") return isQuickerThanSieve({ ...query, ...sliceOf(query, shard) }, options);
  checkCombinatorial(query, options);
  return true;
}

/** Up to here a count takes some tens of milliseconds at most, and needs no plan. */
const MAX_BRIEF = 2 ** 41;

/** Whether the query, or its shard, is such a count. That takes about as long as sieving x^(2/3) numbers. */
function isBrief(query: Query, { method = "auto", shard = WHOLE_JOB, checkpoint }: SolveOptions): boolean {
  if (query.command !== "count" || method !== "auto" || checkpoint !== undefined || !isPlain(query)) return false;
  const { start, stop } = sliceOf(query, shard);
  return stop <= MAX_BRIEF && stop - start >= Math.max(SMALL_LENGTH, 2 * Number(stop) ** (2 / 3));
}

async function answerOnce(query: Query, options: SolveOptions): Promise<ResultOf<Query>> {
  options.signal?.throwIfAborted();
  if (query.command === "count" && !options.checkpoint && !options.shard && takesSmallWay(query, query, options)) {
    const count = BigInt(countSmall(query.start, query.stop));
    options.onProgress?.(1);
    return { count };
  }
  if (isBrief(query, options)) {
    const steps = (await import("../counting/small_count.ts")).countSmallCombinatorially(
      sliceOf(query, options.shard ?? WHOLE_JOB),
    );
    const count = options.mayBlockEventLoop
      ? finishSteps(steps)
      : await (await import("../run/time_slices.ts")).finishInSlices(steps, () => options.signal?.throwIfAborted());
    options.onProgress?.(1);
    return { count };
  }
  if (await isCombinatorial(query, options)) {
    return await (await import("./combinatorial.ts")).countCombinatorially(query as Queries["count"], options);
  }
  const { solve } = await import("./solve.ts");
  return await solve(options.listing?.summary ?? await summaryOf(query), query, options);
}

/** A shard in the options is one of the interval. */
export async function answer<Q extends Query>(query: Q, options: SolveOptions): Promise<ResultOf<Q>> {
  if (!options.verify || query.command !== "count") return await answerOnce(query, options) as ResultOf<Q>;
  const { confirm, firstHalf } = await import("./verify.ts");
  const result = await answerOnce(query, firstHalf(options)) as { count: bigint };
  await confirm(query, result.count, await explainAnswer(query, options), options);
  return result as ResultOf<Q>;
}

function cutsWork(query: Query, { method, shard }: SolveOptions): query is Queries["count"] {
  return query.command === "count" && method === "combinatorial" && shard !== undefined;
}

/** What a shard's document holds. */
export async function answerShard(query: Query, shard: Shard, settings: SolveOptions): Promise<Content> {
  const options = { ...settings, shard };
  if (!cutsWork(query, options)) return { job: query, shard, result: await answer(query, options) };
  if (options.verify) {
    throw new InputError(
      "a shard of the method combinatorial is no count, so it cannot be verified: leave out the method",
    );
  }
  return await (await import("./combinatorial.ts")).reckonShard(query, shard, options);
}

/** What `answer` or `answerShard` would do. */
export async function explainAnswer(query: Query, options: SolveOptions): Promise<Explanation> {
  const slice = sliceOf(query, options.shard ?? WHOLE_JOB);
  if (isBrief(query, options)) return (await import("./combinatorial.ts")).explainBriefly(slice);
  if (await isCombinatorial(query, options)) {
    const { explainCombinatorial } = await import("./combinatorial.ts");
    return cutsWork(query, options)
      ? explainCombinatorial(query, options, options.shard)
      : explainCombinatorial(slice, options);
  }
  const { explainJob } = await import("../intervals/explain.ts");
  const summary = await summaryOf(query);
  return explainJob(summary, query, summary.open(query, slice).rest, options);
}
