/**
 * Makes a method of a fold: an engine whose units are the parts of an interval, and whose results join in order. The
 * method has checkpoints and shards, and the engine needs no code for either.
 */

import { type Folding, type Interval, lengthOf } from "../../engines/jobs/job.ts";
import { InputError } from "../../errors.ts";
import { min } from "../../foundation/arithmetic/integers.ts";
import { forStage } from "../../foundation/run/context.ts";
import { type Cover, Ledger } from "../../foundation/run/ledger.ts";
import { doneDetail, type QueryPlan } from "../../foundation/run/query_plan.ts";
import { valuesOf, type WorkEvent } from "../../foundation/run/work.ts";
import type { JobRecord } from "../../foundation/store/codec.ts";
import type { Document, List } from "../../foundation/store/document.ts";
import { sliceOf } from "../../foundation/store/shard.ts";
import type { SpilledText } from "../../foundation/store/spill_buffer.ts";
import type { Method } from "./method.ts";
import type { QueryOptions } from "./query.ts";
import { peek, resumably, whileSaving } from "./resuming.ts";

type FoldedQuery = JobRecord & Interval;

/** The end of a part, which may be empty, can bring `partial` work on what follows it, for a checkpoint to keep. */
export type FoldEvent = WorkEvent<Interval> & { partial?: object };

export interface Fold<Q, Result> extends Folding<Q, Result, Result | Promise<Result>> {
  /** Throws if the fold cannot do the job. It is called before anything is saved. */
  check?(query: Q, rest: Interval, options: QueryOptions): void;
  plan(query: Q, rest: Interval, options: QueryOptions): QueryPlan | Promise<QueryPlan>;
  /**
   * Yields each piece of output with its part, and an event at each part's end. A checkpoint may have its `partial`.
   */
  run(query: Q, rest: Interval, options: QueryOptions, partial?: object): AsyncIterable<FoldEvent>;
  /** The results of neighbouring intervals that a stored one stands for, if it has a long list. */
  restore?(stored: { result: Result; list?: SpilledText }): Iterable<Result>;
  /** The long list that `join` appends to, and that a checkpoint keeps beside the result. */
  list?: SpilledText;
  /** A result that is too long for a document, as a short one and the list that `restore` adds to that. */
  abridge?(result: Result): { result: Result; list(): List };
}

/** What a checkpoint holds, in every format version: the result for all the numbers before `next`. */
export interface FoldState<Result> {
  next: bigint;
  result: Result;
  partial?: object;
}

/** What is left of a slice after a saved state. */
export function restAfter(saved: Document<JobRecord, { next: unknown }>, slice: Interval): Interval {
  if (typeof saved.next === "bigint" && saved.next >= slice.start) return { start: saved.next, stop: slice.stop };
  throw new InputError(`${saved.name} is damaged: it lies outside its job`);
}

/** Joins stored results, of which there is one at least. */
export async function joinStored<Q, Result>(
  fold: Fold<Q, Result>,
  query: Q,
  all: { result: Result }[],
): Promise<Result> {
  let { result } = fold.open(query, { start: 1n, stop: 0n });
  for (const stored of all) {
    for (const later of fold.restore?.(stored) ?? [stored.result]) result = await fold.join(query, result, later);
  }
  return result;
}

function coverOf({ start, stop }: Interval): Cover {
  return { of: "numbers", start, stop };
}

export function answerByFold<Q extends FoldedQuery, Result extends object>(
  fold: Fold<Q, Result>,
  query: Q,
  options: QueryOptions,
): Promise<Result> {
  const slice = sliceOf(query, options.shard);
  const fresh = fold.open(query, slice);
  fold.check?.(query, fresh.rest, options);
  const stateAt = (next: bigint, result: Result): FoldState<Result> => {
    const copyOf = (value: unknown): unknown =>
      Array.isArray(value) || value instanceof BigInt64Array ? value.slice() : value;
    const copied = Object.entries(result).map(([key, value]) => [key, copyOf(value)]);
    return { next, result: Object.fromEntries(copied) };
  };
  return resumably(query, {
    fresh: stateAt(fresh.rest.start, fresh.result),
    list: fold.list,
    isFinished: ({ next }) => next > fresh.rest.stop,
    async run(saved, reach) {
      let { result, rest } = fresh;
      const ledger = new Ledger(coverOf(fresh.rest));
      if (saved) {
        ledger.enter(coverOf({ start: rest.start, stop: min(rest.stop, saved.next - 1n) }));
        // A checkpoint from an earlier release may end among the first few numbers, which now need no engine.
        const after = { ...restAfter(saved, slice), stop: rest.stop };
        const reopened = after.start < rest.start ? fold.open(query, after) : undefined;
        result = fold.list ? saved.result : await joinStored(fold, query, [saved]);
        if (reopened) result = await fold.join(query, result, reopened.result);
        rest = reopened?.rest ?? after;
      }
      const stage = forStage(
        reach ? whileSaving(options, !!saved) : options,
        1 - lengthOf(rest) / lengthOf(fresh.rest),
        1,
      );
      for await (const { unit, piece, partial } of fold.run(query, rest, stage, saved?.partial)) {
        if (piece) result = await fold.join(query, result, fold.decode(valuesOf(piece), unit));
        else {
          ledger.enter(coverOf(unit));
          if (!reach) continue;
          const state = stateAt(unit.stop + 1n, result);
          const abridged = fold.abridge?.(state.result);
          reach({ ...state, ...abridged && { result: abridged.result }, ...partial && { partial } }, abridged?.list);
        }
      }
      ledger.close();
      return result;
    },
  }, options);
}

/** The method of the fold that `load` gives. */
export function folding<Q extends FoldedQuery, Result extends object>(
  load: (query: Q, options: QueryOptions) => Promise<Fold<Q, Result>>,
): Required<Pick<Method<Q, Result>, "plan" | "answer" | "merge">> {
  return {
    async plan(query, options) {
      const fold = await load(query, options);
      const slice = sliceOf(query, options.shard);
      const saved = await peek<FoldState<Result>>(query, options);
      const left = saved ? restAfter(saved, slice) : slice;
      const plan = await fold.plan(query, fold.open(query, left).rest, options);
      if (!saved) return plan;
      const done = left.start > slice.stop ? 1 : Number(left.start - slice.start) / lengthOf(slice);
      return { ...plan, details: { ...plan.details, ...doneDetail(done) } };
    },
    answer: async (query, options) => await answerByFold(await load(query, options), query, options),
    merge: async (query, options, shards) =>
      await joinStored(await load(query, options), query, shards as Document<Q, { result: Result }>[]),
  };
}
