/**
 * Runs the combinatorial counts that an interval needs, one for each end, with their progress and their checkpoint. A
 * count is a `PartialCount`, whose sums are extended until they are whole.
 */

import { type Bounds, bytesOf, chooseBounds, MAX_X } from "../../counting/bounds.ts";
import { openCount, setUpCost, wholeCost } from "../../counting/cost.ts";
import { costLeft, fitsMemory, planBounds } from "../../counting/count_plan.ts";
import { explainCounts } from "../../counting/explain.ts";
import { type PartialCount, pointsOf, primesByCounts } from "../../counting/partial_sums.ts";
import { finishCount } from "../../counting/run_count.ts";
import { SHARD_BYTES } from "../../counting/tuning.ts";
import { InputError } from "../../errors.ts";
import type { IntervalSettings } from "../../intervals/schedule.ts";
import type { Interval } from "../../jobs/job.ts";
import { isPlain } from "../../jobs/tuples.ts";
import { doneDetail, type Explanation } from "../../run/explanation.ts";
import { MEMORY_PER_THREAD, MIN_MEMORY } from "../../run/tuning.ts";
import type { WorkShare } from "../../store/document.ts";
import type { CountRecord } from "../../store/job_record.ts";
import { type Shard, sliceOf, WHOLE_JOB } from "../../store/shard.ts";
import type { Queries, QueryOptions } from "../query.ts";

type Count = Queries["count"];

/**
 * If a checkpoint's tables do not fit the budget, its count is begun again, provided that loses at most this much work.
 */
const RESTARTED_NS = 10e9;

function refuseMemory(bounds: Bounds, what: string, remedy: string): never {
  const mebibytes = Math.ceil(bytesOf(bounds) / 2 ** 20);
  throw new InputError(`${what} needs ${mebibytes}M up to ${bounds.x}: give that much memory${remedy}`);
}

/** Throws if the method cannot do the count. */
export function checkCombinatorial(query: Count, settings: IntervalSettings): void {
  if (!isPlain(query)) throw new InputError("the method combinatorial counts plain primes alone: use the method sieve");
  if (query.stop > MAX_X) {
    throw new InputError(
      `the method combinatorial ends at 1e22, and this job reaches ${query.stop}: use the method sieve`,
    );
  }
  const [bounds] = pointsOf(query).map((x) => chooseBounds(x, 0));
  if (bounds && !fitsMemory(bounds, settings)) {
    refuseMemory(bounds, "the method combinatorial", ", or use the method sieve");
  }
}

/** The nanoseconds that counting the primes of an interval takes on one thread, or Infinity if it cannot be done. */
export function combinatorialCost(interval: Interval, settings: IntervalSettings): number {
  if (interval.stop > MAX_X) return Infinity;
  const all = pointsOf(interval).map((x) => chooseBounds(x, settings.memory ?? MEMORY_PER_THREAD));
  if (all.some((bounds) => bytesOf(bounds) > MIN_MEMORY && !fitsMemory(bounds, settings))) return Infinity;
  return all.reduce((sum, bounds) => sum + setUpCost(bounds) + wholeCost(bounds), 0);
}

/**
 * The counts, not yet begun. A shard of the `work` has bounds that depend on x alone, so that all shards agree on them.
 */
function openCounts(interval: Interval, options: QueryOptions, work?: Shard): PartialCount[] {
  return pointsOf(interval).map((x) => {
    if (!work) return openCount(planBounds(x, options, options.boundScale ?? 1));
    const bounds = chooseBounds(x, SHARD_BYTES);
    if (!fitsMemory(bounds, options)) refuseMemory(bounds, "a shard of the method combinatorial", "");
    return openCount(bounds, work.index, work.count);
  });
}

/** The nanoseconds that the counts take, `from` their beginnings or from where they have come `to`. */
function costOf(all: PartialCount[], from: "from" | "to"): number {
  return all.reduce((sum, partial) => sum + costLeft(partial, from), 0);
}

/** The `saved` counts if they can go on under these settings, and otherwise the `fresh` ones. */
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

/** Finishes one count after another. `reached` is shown each state from which they could resume. */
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

/** Counts the query's interval, or the part of it that is the options' shard. */
export async function countCombinatorially(query: Count, options: QueryOptions): Promise<{ count: bigint }> {
  const { shard = WHOLE_JOB, checkpoint: path } = options;
  const slice = sliceOf(query, shard);
  if (path === undefined) return { count: primesByCounts(slice, await finishAll(openCounts(slice, options), options)) };

  const { Checkpoint } = await import("../../store/checkpoint.ts");
  const checkpoint = new Checkpoint<{ count: bigint }>(path, query, shard);
  const { partial, ...saved } = checkpoint.resume({ result: { count: 0n }, rest: slice }, slice.start);
  return await checkpoint.during(options, async () => {
    const start = resumable(partial, openCounts(saved.rest, options), options);
    const all = await finishAll(start, options, (reached) => checkpoint.reach(saved, reached));
    const result = { count: saved.result.count + primesByCounts(saved.rest, all) };
    checkpoint.reach({ result, rest: { start: slice.stop + 1n, stop: slice.stop } });
    return result;
  });
}

/** Sums one shard's share of each term. */
export async function sumWorkShare(job: CountRecord, shard: Shard, options: QueryOptions): Promise<WorkShare> {
  const fresh = openCounts(job, options, shard);
  if (options.checkpoint === undefined) return { reckonings: await finishAll(fresh, options) };

  const { Checkpoint } = await import("../../store/checkpoint.ts");
  const checkpoint = new Checkpoint<{ count: bigint }>(options.checkpoint, job, shard);
  const { partial, ...saved } = checkpoint.resume({ result: { count: 0n }, rest: job }, job.start);
  const start = resumable(partial, fresh, options);
  const finish = (): Promise<PartialCount[]> =>
    finishAll(start, options, (reached) => checkpoint.reach(saved, reached));
  return { reckonings: await checkpoint.during(options, finish) };
}

/** Describes what is left of the count. A `job` that names the method is a shard of the work. */
export async function explainCombinatorial(job: CountRecord, options: QueryOptions): Promise<Explanation> {
  const { shard = WHOLE_JOB, checkpoint } = options;
  const saved = checkpoint && (await import("../../store/checkpoint.ts")).peekCheckpoint(checkpoint, { job, shard });
  const slice = job.method ? job : sliceOf(job, shard);
  const fresh = openCounts(saved ? { ...slice, start: saved.next } : slice, options, job.method && shard);
  if (!saved) return explainCounts(fresh, options);
  const counts = resumable(saved.partial, fresh, options);
  const plan = explainCounts(counts, options);
  const done = counts.length > 0 ? 1 - costOf(counts, "to") / costOf(counts, "from") : 1;
  return { ...plan, details: { ...plan.details, ...doneDetail(done) } };
}
