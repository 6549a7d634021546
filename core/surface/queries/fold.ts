/**
 * Makes a method of a fold: an engine whose units are the parts of an interval, and whose results join in order. The
 * method has checkpoints and shards, and hands a long list on as it grows. The engine needs no code for any of that.
 */

import { type Folding, type Interval, lengthOf } from "../../engines/jobs/job.ts";
import { InputError } from "../../errors.ts";
import { min } from "../../foundation/arithmetic/integers.ts";
import { forStage } from "../../foundation/run/context.ts";
import { type Cover, Ledger } from "../../foundation/run/ledger.ts";
import { doneDetail, type QueryPlan } from "../../foundation/run/query_plan.ts";
import { valuesOf, type WorkEvent } from "../../foundation/run/work.ts";
import type { JobRecord, ListFormat } from "../../foundation/store/codec.ts";
import type { Document, List } from "../../foundation/store/document.ts";
import { sliceOf } from "../../foundation/store/shard.ts";
import type { SpilledText } from "../../foundation/store/spill_buffer.ts";
import { spill } from "./long_lists.ts";
import type { Method } from "./method.ts";
import type { QueryOptions, Take, TakingOptions } from "./query.ts";
import { peek, resumably, whileSaving } from "./resuming.ts";

type FoldedQuery = JobRecord & Interval;

/** The end of a part, which may be empty, can bring `partial` work on what follows it, for a checkpoint to keep. */
export type FoldEvent = WorkEvent<Interval> & { partial?: object };

/** The entries of a fold's result, which its documents hold as their long list. */
export interface LongList<Result, Batch> {
  format: ListFormat<Batch>;
  /** Whether the entries are few, so that a checkpoint or a shard keeps them in its result. */
  isShort?: boolean;
  /** The entries that a result has gained since the last call. Unless they are few, the result gives them up. */
  drain(result: Result): Batch[];
  /** The result that one batch of a `stored` result's list stands for. */
  restore(batch: Batch, stored: Result): Result;
}

export interface Fold<Q, Result, Batch = never> extends Folding<Q, Result> {
  /** Throws if the fold cannot do the job. It is called before anything is saved. */
  check?(query: Q, rest: Interval, options: QueryOptions): void;
  /** In these two, `partial` is what a checkpoint has kept. */
  plan(query: Q, rest: Interval, options: QueryOptions, partial?: object): QueryPlan | Promise<QueryPlan>;
  /** Yields each piece of output with its part, and an event at each part's end. */
  run(query: Q, rest: Interval, options: QueryOptions, partial?: object): AsyncIterable<FoldEvent>;
  entries?: LongList<Result, Batch>;
  /** A result that is too long for a document, as a short one and a list of entries to add to that. */
  abridge?(result: Result): { result: Result; list(): List };
}

/** What a checkpoint holds, in every format version: the result for all the numbers before `next`. */
export interface FoldState<Result> {
  next: bigint;
  result: Result;
  partial?: object;
}

/** A result as a document holds it: the entries in its `list` come before its own. */
interface Stored<Result> {
  result: Result;
  list?: SpilledText;
}

/** What is left of a slice after a saved state. */
function restAfter(saved: Document<JobRecord, { next: unknown }>, slice: Interval): Interval {
  if (typeof saved.next === "bigint" && saved.next >= slice.start) return { start: saved.next, stop: slice.stop };
  throw new InputError(`${saved.name} is damaged: it lies outside its job`);
}

/** Hands the new entries of a result to `take`. */
async function drain<Result, Batch>(
  entries: LongList<Result, Batch> | undefined,
  result: Result,
  take: Take<Batch> | undefined,
): Promise<void> {
  const batches = entries?.drain(result) ?? [];
  if (batches.length > 0) await take?.(batches);
}

/** Joins stored results. Their entries go to `take`. */
async function joinStored<Q, Result, Batch>(
  { open, join, entries }: Fold<Q, Result, Batch>,
  query: Q,
  all: Stored<Result>[],
  take: Take<Batch> | undefined,
): Promise<Result> {
  let { result } = open(query, { start: 1n, stop: 0n });
  for (const stored of all) {
    for (const batch of entries && stored.list ? entries.format.read(stored.list) : []) {
      result = join(query, result, entries!.restore(batch, stored.result));
      await drain(entries, result, take);
    }
    result = join(query, result, stored.result);
    await drain(entries, result, take);
  }
  return result;
}

function numbersOf({ start, stop }: Interval): Cover {
  return { of: "numbers", start, stop };
}

/** A copy of a result, which `join` will not change. */
function snapshotOf<Result extends object>(result: Result): Result {
  const copyOf = (value: unknown): unknown =>
    Array.isArray(value) || value instanceof BigInt64Array ? value.slice() : value;
  return Object.fromEntries(Object.entries(result).map(([key, value]) => [key, copyOf(value)])) as Result;
}

/** Folds the options' slice of the query. Its entries go to `take`, which appends to any `list`. */
function foldSlice<Q extends FoldedQuery, Result extends object, Batch>(
  fold: Fold<Q, Result, Batch>,
  query: Q,
  options: QueryOptions,
  { take, list }: { take?: Take<Batch>; list?: SpilledText },
): Promise<Result> {
  const slice = sliceOf(query, options.shard);
  const fresh = fold.open(query, slice);
  fold.check?.(query, fresh.rest, options);

  /** The result and the rest after a checkpoint. A long list stays where the checkpoint's reader has put it. */
  async function resume(saved: Document<JobRecord, FoldState<Result>>): Promise<typeof fresh> {
    const result = list ? saved.result : await joinStored(fold, query, [saved], undefined);
    const rest = { start: restAfter(saved, slice).start, stop: fresh.rest.stop };
    if (rest.start >= fresh.rest.start) return { result, rest };
    // Another method's checkpoint may end among the first few numbers, for which this one needs no engine.
    const reopened = fold.open(query, rest);
    return { result: fold.join(query, result, reopened.result), rest: reopened.rest };
  }

  return resumably<FoldState<Result>, Result>(query, {
    fresh: { next: fresh.rest.start, result: snapshotOf(fresh.result) },
    list,
    isFinished: ({ next }) => next > fresh.rest.stop,
    async run(saved, reach) {
      let { result, rest } = saved ? await resume(saved) : fresh;
      const ledger = new Ledger(numbersOf(fresh.rest));
      if (saved) ledger.enter(numbersOf({ start: fresh.rest.start, stop: min(rest.stop, saved.next - 1n) }));
      const done = 1 - lengthOf(rest) / lengthOf(fresh.rest);
      const stage = forStage(reach ? whileSaving(options, !!saved) : options, done, 1);
      await drain(fold.entries, result, take);
      for await (const { unit, piece, partial } of fold.run(query, rest, stage, saved?.partial)) {
        if (piece) {
          result = fold.join(query, result, fold.decode(valuesOf(piece), unit));
          await drain(fold.entries, result, take);
          continue;
        }
        ledger.enter(numbersOf(unit));
        if (!reach) continue;
        const state = { next: unit.stop + 1n, result: snapshotOf(result), ...partial && { partial } };
        const abridged = fold.abridge?.(state.result);
        reach(abridged ? { ...state, result: abridged.result } : state, abridged?.list);
      }
      ledger.close();
      return result;
    },
  }, options);
}

/** Folds the options' slice for a checkpoint or a shard, and so keeps its entries. */
async function foldStored<Q extends FoldedQuery, Result extends object, Batch>(
  fold: Fold<Q, Result, Batch>,
  query: Q,
  options: QueryOptions,
): Promise<Stored<Result>> {
  const spilled = fold.entries && !fold.entries.isShort ? spill(fold.entries.format, options) : undefined;
  return { result: await foldSlice(fold, query, options, spilled ?? {}), list: spilled?.list };
}

/** The method of the fold that `load` gives, afresh for each run. */
export function folding<Q extends FoldedQuery, Result extends object, Batch = never>(
  load: (query: Q, options: QueryOptions) => Fold<Q, Result, Batch> | Promise<Fold<Q, Result, Batch>>,
): Required<Pick<Method<Q, Result, Batch>, "plan" | "answer" | "share" | "merge">> {
  return {
    async plan(query, options) {
      const fold = await load(query, options);
      const slice = sliceOf(query, options.shard);
      const saved = await peek<FoldState<Result>>(query, options);
      const left = saved ? restAfter(saved, slice) : slice;
      const plan = await fold.plan(query, fold.open(query, left).rest, options, saved?.partial);
      if (!saved || "done" in plan.details) return plan;
      const done = left.start > slice.stop ? 1 : Number(left.start - slice.start) / lengthOf(slice);
      return { ...plan, details: { ...plan.details, ...doneDetail(done) } };
    },
    async answer(query, options: TakingOptions<Batch>) {
      const fold = await load(query, options);
      if (options.checkpoint === undefined) return await foldSlice(fold, query, options, { take: options.take });
      // A run that is stopped must print nothing, since the run that ends prints all.
      const stored = await foldStored(fold, query, options);
      return await joinStored(await load(query, options), query, [stored], options.take);
    },
    async share(query, options) {
      const fold = await load(query, options);
      const { result, list } = await foldStored(fold, query, options);
      const abridged = fold.abridge?.(result);
      return { result, job: query, stored: abridged?.result ?? result, list: abridged?.list() ?? list };
    },
    merge: async (query, options, shards) =>
      await joinStored(await load(query, options), query, shards as Document<Q, Stored<Result>>[], options.take),
  };
}
