/**
 * A method is one way to answer a query. Its file in methods/ is loaded for every query of its command, so it
 * imports an engine that only some of those need when that engine is needed.
 */

import type { QueryPlan } from "../../foundation/run/query_plan.ts";
import { runWork, runWorkSync } from "../../foundation/run/run_work.ts";
import type { Assignment } from "../../foundation/run/work.ts";
import type { JobRecord } from "../../foundation/store/codec.ts";
import type { Document, List } from "../../foundation/store/document.ts";
import { type MethodRows, methodsNamed } from "./method_names.ts";
import type { QueryOptions, TakingOptions } from "./query.ts";

/** What a shard has done: its `result`, and for its file the `job`, the result as it is `stored`, and any long list. */
export interface Share<Result> {
  result: Result;
  job: JobRecord;
  stored: object;
  list?: List;
}

export interface Method<Q, Result, Item = never> {
  /**
   * Whether the method can take the query with these options, if it cannot take all. This must take next to no time.
   */
  accepts?(query: Q, options: QueryOptions): boolean;
  /**
   * The estimated nanoseconds on one thread. A bound will do, if it settles the comparison with the `rival`'s cost. A
   * method without a cost is one that always wins where it accepts.
   */
  cost?(query: Q, options: QueryOptions, rival: number): Promise<number>;
  /** What `answer` would do. */
  plan(query: Q, options: QueryOptions): Promise<QueryPlan>;
  answer(query: Q, options: TakingOptions<Item>): Promise<Result>;
  /** Does the options' shard, if its file is to hold more than the query and the result of `answer`. */
  share?(query: Q, options: QueryOptions): Promise<Share<Result>>;
  /** Joins the documents of all the query's shards, which are in order. */
  merge?(query: Q, options: TakingOptions<Item>, shards: Document[]): Promise<Result>;
}

/** The cost of a method by its own plan. */
export async function plannedCost<Q>(
  plan: Method<Q, unknown>["plan"],
  query: Q,
  options: QueryOptions,
): Promise<number> {
  return 1e9 * (await plan(query, { ...options, threads: 1, checkpoint: undefined })).seconds;
}

/** An answer that comes as pieces of bytes, each valid until the next. Nothing runs until the pieces are read. */
export interface AsyncStream {
  plan(): QueryPlan;
  /** Reads the answer afresh, on all the threads that the options allow. */
  pieces(): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

export interface Stream extends AsyncStream {
  /** Reads the answer afresh, on the calling thread and with no turn of the event loop. */
  piecesSync(): Iterable<Uint8Array>;
}

/** Opens the stream of a query. It throws at once if it cannot do the job. */
export type Opener<Q, Opened extends AsyncStream = Stream> = (query: Q, options: QueryOptions) => Opened;

/** A method that cannot wait for an import: one that opens a stream, or answers on the calling thread at once. */
export interface SyncMethod<Q, Result = Stream> {
  accepts?(query: Q, options: QueryOptions): boolean;
  /** A stream throws here, and not when it is read, if it cannot do the job. */
  answer(query: Q, options: QueryOptions): Result;
}

/** Answers at once, by the first method that accepts the query. */
export function answerNow<Q, Result>(rows: MethodRows<SyncMethod<Q, Result>>, query: Q, options: QueryOptions): Result {
  const methods = methodsNamed(rows, options.method);
  return methods.find((method) => method.accepts?.(query, options) ?? true)!.answer(query, options);
}

/** Loads something once. Importing a module again would take a turn of the event loop each time. */
export function lazily<Loaded>(load: () => Promise<Loaded>): () => Promise<Loaded> {
  let loading: Promise<Loaded> | undefined;
  return () => {
    loading ??= load();
    return loading;
  };
}

/** Hands the items of some batches to the options' `take`. */
export async function handOver<Item>(
  batches: AsyncIterable<Item[]> | Iterable<Item[]>,
  { take }: TakingOptions<Item>,
): Promise<null> {
  for await (const items of batches) await take?.(items);
  return null;
}

/** The stream of the pieces among some events. */
export function streamOf(
  plan: Stream["plan"],
  run: () => AsyncIterable<{ piece?: Uint8Array }>,
  runSync: () => Iterable<{ piece?: Uint8Array }>,
): Stream {
  return {
    plan,
    async *pieces() {
      for await (const { piece } of run()) if (piece) yield piece;
    },
    *piecesSync() {
      for (const { piece } of runSync()) if (piece) yield piece;
    },
  };
}

/** The stream of an assignment's pieces. */
export function streamOfWork<Setup, Unit>(
  plan: Stream["plan"],
  assign: (options: QueryOptions) => Assignment<Setup, Unit, { piece?: Uint8Array }> | undefined,
  options: QueryOptions,
): Stream {
  return streamOf(
    plan,
    () => runWork(assign(options), options),
    () => runWorkSync(assign({ ...options, threads: 1 }), options),
  );
}
