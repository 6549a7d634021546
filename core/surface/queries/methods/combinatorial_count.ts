/**
 * Runs the combinatorial counts that an interval needs, one for each end, with their progress and their checkpoint. A
 * count is a `PartialCount`, whose sums are extended until they are whole.
 */

import { type Bounds, bytesOf, chooseBounds, MAX_X, type Point } from "../../../engines/counting/bounds.ts";
import type { WorkShare } from "../../../engines/counting/codec.ts";
import { openCount, setUpCost, wholeCost } from "../../../engines/counting/cost.ts";
import { costLeft, fitsMemory, planBounds } from "../../../engines/counting/count_plan.ts";
import { explainCounts } from "../../../engines/counting/explain.ts";
import { SLOTS } from "../../../engines/counting/layout.ts";
import { joinPartialCounts, type PartialCount, pointsOf } from "../../../engines/counting/partial_sums.ts";
import { extendCount } from "../../../engines/counting/run_count.ts";
import { totalsByCounts, weightFor } from "../../../engines/counting/totals.ts";
import { SHARD_BYTES } from "../../../engines/counting/tuning.ts";
import type { SieveContext } from "../../../engines/intervals/schedule.ts";
import type { Interval } from "../../../engines/jobs/job.ts";
import { InputError } from "../../../errors.ts";
import { forStage } from "../../../foundation/run/context.ts";
import { doneDetail, type QueryPlan } from "../../../foundation/run/query_plan.ts";
import { MEMORY_PER_THREAD, MIN_MEMORY } from "../../../foundation/run/tuning.ts";
import type { Document } from "../../../foundation/store/document.ts";
import { type Shard, sliceOf } from "../../../foundation/store/shard.ts";
import { type FoldState, restAfter } from "../fold.ts";
import type { Queries, QueryOptions } from "../query.ts";
import { peek, resumably } from "../resuming.ts";

type Count = Queries["count" | "tally"];
/** Only a shard that cuts the work, rather than the interval, names a `method`. */
export type CountJob = Count & { method?: "combinatorial" };

/** A checkpoint whose tables do not fit the budget is begun again, if that loses at most this much work. */
const RESTARTED_NS = 10e9;

function refuseMemory(bounds: Bounds, what: string, remedy: string): never {
  const mebibytes = Math.ceil(bytesOf(bounds) / 2 ** 20);
  throw new InputError(`${what} needs ${mebibytes}M up to ${bounds.x}: give that much memory${remedy}`);
}

function weighedPoints(query: Count, interval: Interval): Point[] {
  const weight = weightFor(query);
  return pointsOf(interval).map((x) => weight ? { x, weight } : { x });
}

/** Throws if the method cannot do the count. */
export function checkCombinatorial(query: Count, context: SieveContext): void {
  if (weightFor(query) === null) {
    throw new InputError(
      `the method combinatorial counts plain primes alone, sums them, or counts them by a modulus up to ${SLOTS}: use the method sieve`,
    );
  }
  if (query.stop > MAX_X) {
    throw new InputError(
      `the method combinatorial ends at 1e22, and this job reaches ${query.stop}: use the method sieve`,
    );
  }
  const [bounds] = weighedPoints(query, query).map((point) => chooseBounds(point, 0));
  if (bounds && !fitsMemory(bounds, context)) {
    refuseMemory(bounds, "the method combinatorial", ", or use the method sieve");
  }
}

/** The nanoseconds that counting the primes of an interval takes on one thread, or Infinity if it cannot be done. */
export function combinatorialCost(query: Count, interval: Interval, context: SieveContext): number {
  if (interval.stop > MAX_X || weightFor(query) === null) return Infinity;
  const all = weighedPoints(query, interval).map((point) => chooseBounds(point, context.memory ?? MEMORY_PER_THREAD));
  if (all.some((bounds) => bytesOf(bounds) > MIN_MEMORY && !fitsMemory(bounds, context))) return Infinity;
  return all.reduce((sum, bounds) => sum + setUpCost(bounds) + wholeCost(bounds), 0);
}

/** The counts, not yet begun. For a shard of the `work` the bounds depend on x alone, so that all shards agree. */
export function openCounts(query: Count, interval: Interval, options: QueryOptions, work?: Shard): PartialCount[] {
  return weighedPoints(query, interval).map((point) => {
    if (!work) return openCount(planBounds(point, options, options.boundScale ?? 1));
    const bounds = chooseBounds(point, SHARD_BYTES);
    if (!fitsMemory(bounds, options)) refuseMemory(bounds, "a shard of the method combinatorial", "");
    return openCount(bounds, work.index, work.count);
  });
}

/** The nanoseconds that the counts take, `from` their beginnings or from where they have come `to`. */
function costOf(all: PartialCount[], from: "from" | "to"): number {
  return all.reduce((sum, partial) => sum + costLeft(partial, from), 0);
}

/** The `saved` counts if they can go on under these settings, and otherwise the `fresh` ones. */
export function resumable(
  saved: PartialCount[] | undefined,
  fresh: PartialCount[],
  context: SieveContext,
): PartialCount[] {
  if (!saved || String(saved.map(({ x }) => x)) !== String(fresh.map(({ x }) => x))) return fresh;
  const tooLarge = saved.find((partial) => costLeft(partial) > 0 && !fitsMemory(partial, context));
  if (!tooLarge) return saved;
  if (costOf(saved, "from") - costOf(saved, "to") < RESTARTED_NS) return fresh;
  return refuseMemory(tooLarge, "the checkpoint's count", "");
}

/** What a checkpoint holds: the count of the numbers before `next`, and how far that of the rest has come. */
type CountState = FoldState<{ count: bigint }> & { partial?: PartialCount[] };

/**
 * Finishes the counts for the job's interval or for the options' shard of it, one after another, from where any
 * checkpoint has left them. A job that names the method is a shard of the work. `finish` makes the result.
 */
function finishCounts<Result>(
  job: CountJob,
  options: QueryOptions,
  finish: (all: PartialCount[], rest: Interval, before: bigint, reach?: (state: CountState) => void) => Result,
): Promise<Result> {
  const slice = job.method ? job : sliceOf(job, options.shard);
  const fresh: CountState = { next: slice.start, result: { count: 0n } };
  return resumably(job, {
    fresh,
    isFinished: ({ next }) => next > slice.stop,
    async run(saved, reach) {
      const { next, result, partial } = saved ?? fresh;
      const rest = saved ? restAfter(saved, slice) : slice;
      let all = resumable(partial, openCounts(job, rest, options, job.method && options.shard), options);
      const whole = costOf(all, "from");
      for (const [index, count] of all.entries()) {
        const done = 1 - costOf(all, "to") / whole;
        for await (
          const state of extendCount(count, forStage(options, done, Math.min(1, done + costLeft(count) / whole)))
        ) {
          all = all.with(index, state);
          reach?.({ next, result, partial: all });
        }
      }
      return finish(all, rest, result.count, rest.start <= rest.stop ? reach : undefined);
    },
  }, options);
}

export function countCombinatorially(query: Queries["count"], options: QueryOptions): Promise<{ count: bigint }> {
  return finishCounts(query, options, (all, rest, before, reach) => {
    const result = { count: before + totalsByCounts(query, rest, all)[0] };
    reach?.({ next: rest.stop + 1n, result });
    return result;
  });
}

/** Sums the options' shard's share of each term. */
export function sumWorkShare(job: CountJob, options: QueryOptions): Promise<WorkShare> {
  return finishCounts(job, options, (reckonings) => ({ reckonings }));
}

/** The totals of an interval, from all the shards of its work. */
export function joinWorkShares(query: Count, shards: Document[]): bigint[] {
  const shares = (shards as Document<Count, { result: Partial<WorkShare> }>[]).flatMap(({ result }) =>
    result.reckonings ?? []
  );
  const wholes = pointsOf(query).map((x) => {
    const parts = shares.filter((share) => share.x === x);
    const whole = parts.length === shards.length ? joinPartialCounts(parts) : undefined;
    if (whole) return whole;
    throw new InputError(`the shards do not cut the count up to ${x} alike: make them all with one release`);
  });
  return totalsByCounts(query, query, wholes);
}

/** Describes what is left of the count. A `job` that names the method is a shard of the work. */
export async function explainCombinatorial(job: CountJob, options: QueryOptions): Promise<QueryPlan> {
  const saved = await peek<CountState>(job, options);
  const slice = job.method ? job : sliceOf(job, options.shard);
  const fresh = openCounts(job, saved ? restAfter(saved, slice) : slice, options, job.method && options.shard);
  if (!saved) return explainCounts(fresh, options);
  const counts = resumable(saved.partial, fresh, options);
  const plan = explainCounts(counts, options);
  const done = counts.length > 0 ? 1 - costOf(counts, "to") / costOf(counts, "from") : 1;
  return { ...plan, details: { ...plan.details, ...doneDetail(done) } };
}
