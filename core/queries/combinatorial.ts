/** Counts an interval as π(stop) − π(start − 1), whole or as a shard of the work, with or without a checkpoint. */

import { type Bounds, bytesOf, chooseBounds, MAX_X } from "../counting/bounds.ts";
import { openCount, setUpCost, wholeCost } from "../counting/cost.ts";
import { costLeft, fitsMemory, planBounds, scheduleCount } from "../counting/count_plan.ts";
import { K } from "../counting/layout.ts";
import { type PartialCount, pointsOf, primesByCounts } from "../counting/partial_sums.ts";
import { finishCount } from "../counting/run_count.ts";
import { smallCountBounds } from "../counting/small_count.ts";
import { B_BYTES_PER_NUMBER, COST, MIN_B_BLOCK, SHARD_BYTES } from "../counting/tuning.ts";
import { InputError } from "../errors.ts";
import { explainJob } from "../intervals/explain.ts";
import type { IntervalSettings } from "../intervals/schedule.ts";
import { COUNT } from "../jobs/count.ts";
import type { Interval } from "../jobs/job.ts";
import { isPlain } from "../jobs/tuples.ts";
import { type Explanation, withoutSieve } from "../run/explanation.ts";
import { MEMORY_PER_THREAD, MIN_MEMORY } from "../run/tuning.ts";
import type { Content } from "../store/document.ts";
import { type Queries, type Shard, sliceOf, WHOLE_JOB } from "../store/query.ts";
import type { SolveOptions } from "./solve.ts";

type Count = Queries["count"];

/** A checkpoint whose tables do not fit the budget is begun again if that loses no more than this. */
const RESTARTED_NS = 10e9;

function refuseMemory(bounds: Bounds, what: string, remedy: string): never {
  const mebibytes = Math.ceil(bytesOf(bounds) / 2 ** 20);
  throw new InputError(`${what} needs ${mebibytes}M up to ${bounds.x}: give that much memory${remedy}`);
}

function leastBounds(x: bigint): Bounds {
  return chooseBounds(x, 0);
}

/** Throws if the method cannot do the count. */
export function checkCombinatorial(query: Count, settings: IntervalSettings): void {
  if (!isPlain(query)) throw new InputError("the method combinatorial counts plain primes alone: use the method sieve");
  if (query.stop > MAX_X) {
    throw new InputError(
      `the method combinatorial ends at 1e22, and this job reaches ${query.stop}: use the method sieve`,
    );
  }
  const [bounds] = pointsOf(query).map(leastBounds);
  if (bounds && !fitsMemory(bounds, settings)) {
    refuseMemory(bounds, "the method combinatorial", ", or use the method sieve");
  }
}

/** Its time on one thread, or Infinity if it cannot do the count. */
export function combinatorialCost(query: Count, settings: IntervalSettings): number {
  if (!isPlain(query) || query.stop > MAX_X) return Infinity;
  const all = pointsOf(query).map((x) => chooseBounds(x, settings.memory ?? MEMORY_PER_THREAD));
  if (all.some((bounds) => bytesOf(bounds) > MIN_MEMORY && !fitsMemory(bounds, settings))) return Infinity;
  return all.reduce((sum, bounds) => sum + setUpCost(bounds) + wholeCost(bounds), 0);
}

/** The sieve's time on one thread. */
export function sieveCost(query: Count, settings: IntervalSettings): number {
  return 1e9 *
    explainJob(COUNT, query, COUNT.open(query, query).rest, { ...settings, method: "sieve", threads: 1 }).seconds;
}

export function isQuickerThanSieve(query: Count, settings: IntervalSettings): boolean {
  const ns = combinatorialCost(query, settings);
  const length = Number(query.stop - query.start + 1n);
  // The planner is asked only where the answer is not plain.
  return ns < length * COST.leastSieved || (ns < length * COST.mostSieved && ns < sieveCost(query, settings));
}

/** A shard of the work has bounds that depend on x alone, so that all its fellows have the same. */
function openAll(
  interval: Interval,
  settings: IntervalSettings,
  work: Shard | undefined,
  scale: number = 1,
): PartialCount[] {
  return pointsOf(interval).map((x) => {
    if (!work) return openCount(planBounds(x, settings, scale));
    const bounds = chooseBounds(x, SHARD_BYTES);
    if (!fitsMemory(bounds, settings)) refuseMemory(bounds, "a shard of the method combinatorial", "");
    return openCount(bounds, work.index, work.count);
  });
}

function costOf(all: PartialCount[], from: "from" | "to"): number {
  return all.reduce((sum, partial) => sum + costLeft(partial, from), 0);
}

/** Those that were saved, if they can go on. */
function resumable(
  saved: PartialCount[] | undefined,
  fresh: PartialCount[],
  settings: IntervalSettings,
): PartialCount[] {
  if (!saved || String(saved.map(({ x }) => x)) !== String(fresh.map(({ x }) => x))) return fresh;
  const tooLarge = saved.find((partial) => costLeft(partial) > 0 && !fitsMemory(partial, settings));
  if (!tooLarge) return saved;
  if (costOf(saved, "from") - costOf(saved, "to") < RESTARTED_NS) return fresh;
  return refuseMemory(tooLarge, "the checkpoint's count", "");
}

async function finishAll(
  start: PartialCount[],
  settings: IntervalSettings,
  reached?: (all: PartialCount[]) => void,
): Promise<PartialCount[]> {
  const whole = costOf(start, "from");
  let all = start;
  for (const [index, partial] of start.entries()) {
    const left = costOf(all, "to");
    const own = costLeft(partial);
    await finishCount(partial, settings, (state, fraction) => {
      all = all.with(index, state);
      reached?.(all);
      if (fraction < 1) settings.onProgress?.(Math.max(0, 1 - (left - own * fraction) / whole));
    });
  }
  settings.onProgress?.(1);
  return all;
}

/** With `scale`, y is so many times the usual. A shard is one of the interval. */
export async function countCombinatorially(
  query: Count,
  options: SolveOptions,
  scale?: number,
): Promise<{ count: bigint }> {
  const { shard = WHOLE_JOB, checkpoint: path } = options;
  const slice = sliceOf(query, shard);
  if (path === undefined) {
    return { count: primesByCounts(slice, await finishAll(openAll(slice, options, undefined, scale), options)) };
  }

  const checkpoint = new (await import("../store/checkpoint.ts")).Checkpoint(path, query, shard);
  const { partial, ...saved } = checkpoint.resume({ result: { count: 0n }, rest: slice }, slice.start);
  return await checkpoint.during(options.signal, async () => {
    const start = resumable(partial, openAll(saved.rest, options, undefined), options);
    const all = await finishAll(start, options, (reached) => checkpoint.reach(saved, reached));
    const result = { count: saved.result.count + primesByCounts(saved.rest, all) };
    checkpoint.reach({ result, rest: { start: slice.stop + 1n, stop: slice.stop } });
    return result;
  });
}

/** One shard of the work of a count. */
export async function reckonShard(query: Count, shard: Shard, options: SolveOptions): Promise<Content> {
  checkCombinatorial(query, options);
  const job = { ...query, method: "combinatorial" as const };
  const fresh = openAll(query, options, shard);
  if (options.checkpoint === undefined) return { job, shard, result: { reckonings: await finishAll(fresh, options) } };

  const checkpoint = new (await import("../store/checkpoint.ts")).Checkpoint<Count>(options.checkpoint, job, shard);
  const { partial, ...saved } = checkpoint.resume({ result: { count: 0n }, rest: query }, query.start);
  const reckonings = await checkpoint.during(
    options.signal,
    () => finishAll(resumable(partial, fresh, options), options, (reached) => checkpoint.reach(saved, reached)),
  );
  return { job, shard, result: { reckonings } };
}

function explainPoints(all: Bounds[], threads: number, ns: number, bytes: number): Explanation {
  return {
    method: "combinatorial",
    details: { x: all.map(({ x }) => x).join(" and "), y: all.map(({ y }) => y).join(" and "), k: K },
    kernels: [],
    threads,
    seconds: ns / 1e9,
    bytes: Math.ceil(threads * bytes),
  };
}

export function explainCombinatorial(
  interval: Interval,
  settings: IntervalSettings,
  work?: Shard,
  scale?: number,
): Explanation {
  const all = openAll(interval, settings, work, scale);
  const plans = all.map((partial) => scheduleCount(partial, settings));
  if (all.length === 0) return withoutSieve("combinatorial");
  const [{ threads, block }] = plans;
  const ns = plans.reduce((sum, plan, i) => sum + setUpCost(all[i]) + plan.ns / plan.threads, 0);
  return explainPoints(all, threads, ns, bytesOf(all[0]) + B_BYTES_PER_NUMBER * (block - MIN_B_BLOCK));
}

export function explainBriefly(interval: Interval): Explanation {
  const all = pointsOf(interval).map(smallCountBounds);
  return explainPoints(all, 1, all.reduce((sum, bounds) => sum + wholeCost(bounds), 0), bytesOf(all[0]));
}
