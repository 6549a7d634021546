/**
 * A method is one way to answer a query. Its file in methods/ is loaded for every query, so the file must be light, and
 * import its engine only when the engine is needed.
 */

import type { Explanation } from "../run/explanation.ts";
import type { QueryOptions } from "./query.ts";

export interface Method<Q, Result> {
  /** Whether the method can take the query with these options. This must take no time worth counting. */
  accepts(query: Q, options: QueryOptions): boolean;
  /**
   * The estimated nanoseconds on one thread. A bound will do, if it settles the comparison with the `rival`'s cost. A
   * method without a cost is one that always wins where it accepts.
   */
  cost?(query: Q, options: QueryOptions, rival: number): Promise<number>;
  /** Describes what `answer` would do. */
  explain(query: Q, options: QueryOptions): Promise<Explanation>;
  answer(query: Q, options: QueryOptions): Promise<Result>;
}

/** Finds the method for a query. */
export type Chooser<Q, Result> = (query: Q, options: QueryOptions) => Promise<Method<Q, Result>>;

/** An answer that comes as pieces of bytes, each valid until the next. Nothing runs until the pieces are read. */
export interface Stream {
  explain(): Explanation;
  /** Reads the answer afresh, on all the threads that the options allow. */
  pieces(): AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  /** Reads the answer afresh, on the calling thread and with no turn of the event loop. */
  piecesSync(): Iterable<Uint8Array>;
}

export interface StreamMethod<Q> {
  accepts(query: Q, options: QueryOptions): boolean;
  /** Throws at once if the options name a method that cannot do the job. */
  open(query: Q, options: QueryOptions): Stream;
}
