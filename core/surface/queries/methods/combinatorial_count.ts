/**
 * Runs the combinatorial counts that an interval needs, one for each of its points, with their progress and their
 * checkpoint. A count is a `PartialCount`, whose sums are extended until they are whole.
 */

import { type Bounds, bytesOf, chooseBounds, MAX_X, MIN_X, type Point } from "../../../engines/counting/bounds.ts";
import type { WorkShare } from "../../../engines/counting/codec.ts";
import { openCount, setUpCost, wholeCost } from "../../../engines/counting/cost.ts";
import { costLeft, fitsMemory, planBounds } from "../../../engines/counting/count_plan.ts";
import { explainCounts } from "../../../engines/counting/explain.ts";
import { SLOTS } from "../../../engines/counting/layout.ts";
import { joinPartialCounts, type PartialCount, pointsOf } from "../../../engines/counting/partial_sums.ts";
import { extendCount } from "../../../engines/counting/run_count.ts";
import { totalsByCounts, totalsOf, valueAt, weightFor } from "../../../engines/counting/totals.ts";
import { SHARD_BYTES } from "../../../engines/counting/tuning.ts";
import type { SieveContext } from "../../../engines/intervals/schedule.ts";
import type { Interval } from "../../../engines/jobs/job.ts";
import { EntryWriter, readEntries } from "../../../engines/jobs/tally/measure.ts";
import { InputError } from "../../../errors.ts";
import { forStage } from "../../../foundation/run/context.ts";
import { doneDetail, type QueryPlan } from "../../../foundation/run/query_plan.ts";
import { MEMORY_PER_THREAD, MIN_MEMORY } from "../../../foundation/run/tuning.ts";
import type { Document } from "../../../foundation/store/document.ts";
import type { Shard } from "../../../foundation/store/shard.ts";
import type { Fold, FoldEvent, FoldState } from "../fold.ts";
import type { Queries, QueryOptions } from "../query.ts";
import { peek, resumably } from "../resuming.ts";
import { runByPoints } from "./by_points.ts";

type Count = Queries["count" | "tally"];
/** Only a shard that cuts the work, rather than the interval, names a `method`. */
export type CountJob = Count & { method?: "combinatorial" };

/** A checkpoint whose tables do not fit the budget is begun again, if that loses at most this much work. */
const RESTARTED_NS = 10e9;

function refuseMemory(bounds: Bounds, what: string, remedy: string): never {
  const mebibytes = Math.ceil(bytesOf(bounds) / 2 ** 20);
  throw new InputError(`${what} needs ${mebibytes}M up to ${bounds.x}: give that much memory${remedy}`);
}

function weighed(query: Count, x: bigint): Point {
  const weight = weightFor(query);
  return weight ? { x, weight } : { x };
}

/** Throws if the method cannot do the count. */
export function checkCombinatorial(query: Count, context: SieveContext): void {
  if (weightFor(query) === null) {
    throw new InputError(
      `the method combinatorial can only count primes, sum them, or count them by a modulus up to ${SLOTS}: use the method sieve`,
    );
  }
  if (query.stop > MAX_X) {
    throw new InputError(
      `the method combinatorial ends at 1e22, and this job reaches ${query.stop}: use the method sieve`,
    );
  }
  const [bounds] = pointsOf(query).map((x) => chooseBounds(weighed(query, x), 0));
  if (bounds && !fitsMemory(bounds, context)) {
    refuseMemory(bounds, "the method combinatorial", ", or use the method sieve");
  }
}

/** The nanoseconds that counting the primes of an interval takes on one thread, or Infinity if it cannot be done. */
export function combinatorialCost(query: Count, interval: Interval, context: SieveContext): number {
  if (interval.stop > MAX_X || weightFor(query) === null) return Infinity;
  const all = pointsOf(interval).map((x) => chooseBounds(weighed(query, x), context.memory ?? MEMORY_PER_THREAD));
  if (all.some((bounds) => bytesOf(bounds) > MIN_MEMORY && !fitsMemory(bounds, context))) return Infinity;
  return all.reduce((sum, bounds) => sum + setUpCost(bounds) + wholeCost(bounds), 0);
}

/** The share of some counts that is done. */
function doneOf(counts: PartialCount[]): number {
  const whole = counts.reduce((sum, count) => sum + costLeft(count, "from"), 0);
  return whole > 0 ? 1 - counts.reduce((sum, count) => sum + costLeft(count), 0) / whole : 1;
}

/** The counts of a job, which go on from those that a checkpoint has kept as its `partial`. */
export class Counts {
  #kept: PartialCount[];

  /** With a shard of the `work`, each count is that shard's share of the terms. */
  constructor(private readonly query: Count, partial: object = [], private readonly work?: Shard) {
    this.#kept = partial as PartialCount[];
  }

  /** For a shard of the work the bounds depend on x alone, so that all shards agree. */
  #fresh(x: bigint, options: QueryOptions): PartialCount {
    const point = weighed(this.query, x);
    if (!this.work) return openCount(planBounds(point, options, options.boundScale ?? 1));
    const bounds = chooseBounds(point, SHARD_BYTES);
    if (!fitsMemory(bounds, options)) refuseMemory(bounds, "a shard of the method combinatorial", "");
    return openCount(bounds, this.work.index, this.work.count);
  }

  /** The count up to `x` as far as it has come, if it can go on under these options, and otherwise a fresh one. */
  open(x: bigint, options: QueryOptions): PartialCount {
    const kept = this.#kept.find((count) => count.x === x);
    if (!kept) return this.#fresh(x, options);
    if (costLeft(kept) === 0 || fitsMemory(kept, options)) return kept;
    if (costLeft(kept, "from") - costLeft(kept) < RESTARTED_NS) return this.#fresh(x, options);
    return refuseMemory(kept, "the checkpoint's count", "");
  }

  /** Finishes the count up to `x`. It yields what a checkpoint should keep: that count, and the one before it. */
  async *finish(x: bigint, options: QueryOptions): AsyncGenerator<PartialCount[], PartialCount, void> {
    let count = this.open(x, options);
    const others = this.#kept.filter((kept) => kept.x !== x).slice(-1);
    for await (count of extendCount(count, forStage(options, doneOf([count]), 1))) {
      this.#kept = [...others, count];
      yield this.#kept;
    }
    return count;
  }

  /** Describes what is left of the counts at an interval's points. */
  explain(interval: Interval, options: QueryOptions): QueryPlan {
    const counts = pointsOf(interval).map((x) => this.open(x, options));
    const plan = explainCounts(counts, options);
    return this.#kept.length > 0 ? { ...plan, details: { ...plan.details, ...doneDetail(doneOf(counts)) } } : plan;
  }
}

/** The events of a fold that counts up to each row and each end. `write` makes the pieces for a cell's totals. */
export function runCounts(
  [query, rest, options, partial]: [Count, Interval, QueryOptions, object?],
  write: (cell: Interval, totals: bigint[]) => Iterable<Uint8Array>,
): AsyncIterable<FoldEvent> {
  const counts = new Counts(query, partial);
  async function* countUpTo(x: bigint, options: QueryOptions): AsyncGenerator<object, bigint, void> {
    return valueAt(x, weightFor(query) ?? undefined, x < MIN_X ? [] : [yield* counts.finish(x, options)]);
  }
  const step = "step" in query ? query.step : null;
  return runByPoints(
    step,
    rest,
    options,
    countUpTo,
    (cell, difference) => write(cell, totalsOf(query, cell, difference)),
  );
}

/** The formula needs no first numbers to be set aside. A count may pass 2^53, so it travels as an entry does. */
export const COUNT_FOLD: Fold<Queries["count"], { count: bigint }> = {
  open: (_query, slice) => ({ result: { count: 0n }, rest: slice }),
  plan: (query, rest, options, partial) => new Counts(query, partial).explain(rest, options),
  run: (...running) =>
    runCounts(running, (_cell, [count]) => {
      const writer = new EntryWriter();
      writer.add(1, count);
      return [writer.take()];
    }),
  decode: (piece) => ({ count: readEntries(piece)[1] }),
  join: (_query, earlier, later) => ({ count: earlier.count + later.count }),
};

/** A shard of the work never gets past its start, since only all the shards give a count. */
type WorkState = FoldState<{ count: bigint }>;

/** Sums the options' shard's share of each term. */
export function sumWorkShare(job: CountJob, options: QueryOptions): Promise<WorkShare> {
  const fresh: WorkState = { next: job.start, result: { count: 0n } };
  return resumably(job, {
    fresh,
    async run(saved, reach) {
      const counts = new Counts(job, saved?.partial, options.shard);
      const points = pointsOf(job);
      const reckonings: PartialCount[] = [];
      for (const [index, x] of points.entries()) {
        const steps = counts.finish(x, forStage(options, index / points.length, (index + 1) / points.length));
        for await (const partial of steps) reach?.({ ...fresh, partial });
        reckonings.push(counts.open(x, options));
      }
      return { reckonings };
    },
  }, options);
}

export async function explainWorkShare(job: CountJob, options: QueryOptions): Promise<QueryPlan> {
  const saved = await peek<WorkState>(job, options);
  return new Counts(job, saved?.partial, options.shard).explain(job, options);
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
    throw new InputError(`the shards divide the count up to ${x} in different ways: make them all with one release`);
  });
  return totalsByCounts(query, query, wholes);
}
