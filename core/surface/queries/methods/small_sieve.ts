/** Counts or lists a short interval of small numbers with a plain sieve, which needs no plan. */

import type { Interval, TupleSpec } from "../../../engines/jobs/job.ts";
import { isPlain } from "../../../engines/jobs/tuples.ts";
import { reportFraction } from "../../../foundation/run/context.ts";
import { countSmall, explainSmall, isSmall, listSmall } from "../../../foundation/sieve/small_interval.ts";
import type { Method, SyncMethod } from "../method.ts";
import type { Queries, QueryOptions, StreamQueries } from "../query.ts";

/** Whether the plain sieve can find what `spec` asks for in the interval, and the options leave the choice open. */
export function suitsSmallSieve(spec: TupleSpec, { start, stop }: Interval, options: QueryOptions): boolean {
  const { overrides = {} } = options;
  const isForced = overrides.logSegment !== undefined || overrides.unlike !== undefined || overrides.asInPaper;
  return isPlain(spec) && isSmall(start, stop) && !isForced;
}

export const SMALL_SIEVE: Method<Queries["count"], { count: bigint }> = {
  accepts: (query, options) => !options.checkpoint && !options.shard && suitsSmallSieve(query, query, options),
  plan: ({ start, stop }) => Promise.resolve(explainSmall(start, stop)),
  answer: ({ start, stop }) => Promise.resolve({ count: BigInt(countSmall(start, stop)) }),
};

/** The primes of a small interval as one piece of little-endian 8-byte words, or no piece if there are none. */
export function smallWords(start: bigint, stop: bigint): Uint8Array[] {
  const primes = listSmall(start, stop);
  const halves = new Uint32Array(2 * primes.length);
  for (let i = 0; i < primes.length; i++) halves[2 * i] = primes[i];
  return primes.length > 0 ? [new Uint8Array(halves.buffer)] : [];
}

export const SMALL_LIST: SyncMethod<StreamQueries["list"]> = {
  accepts: (query, options) => query.format === "u64" && suitsSmallSieve(query, query, options),
  answer({ start, stop }, options) {
    function pieces(): Uint8Array[] {
      reportFraction(options, 1);
      return smallWords(start, stop);
    }
    return { plan: () => explainSmall(start, stop), pieces, piecesSync: pieces };
  },
};
