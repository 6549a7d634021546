/** The primes of an interval below 2^53 as one array, found on the calling thread. */

import { LIST } from "../../../engines/jobs/list.ts";
import { InputError } from "../../../errors.ts";
import { reportFraction } from "../../../foundation/run/context.ts";
import { listSmall } from "../../../sieve/small_interval.ts";
import type { Stream, SyncMethod } from "../method.ts";
import type { QueryOptions, StreamQueries } from "../query.ts";
import { suitsSmallSieve } from "./small_sieve.ts";

type ListQuery = StreamQueries["list"];

export const SMALL_ARRAY: SyncMethod<ListQuery, Float64Array> = {
  accepts: (query, options) => suitsSmallSieve(query, query, options),
  answer({ start, stop }, options) {
    reportFraction(options, 1);
    return listSmall(start, stop);
  },
};

function allocatePrimes(count: number): Float64Array {
  try {
    return new Float64Array(Math.ceil(count));
  } catch (cause) {
    throw new InputError(`an array of about ${count.toPrecision(2)} primes is too large: use primeChunks`, { cause });
  }
}

/** The method that gathers the words of a listing, which `open` opens. */
export function gatheredArray(
  open: (query: ListQuery, options: QueryOptions) => Stream,
): SyncMethod<ListQuery, Float64Array> {
  return {
    answer(query, options) {
      // The array's length is estimated from the density of primes in the middle of the interval.
      const { bytes } = LIST.output!(query, Number(query.start + query.stop) / 2);
      let primes = allocatePrimes(1.05 * bytes / 8 * Number(query.stop - query.start) + 64);
      let count = 0;
      for (const piece of open(query, options).piecesSync()) {
        const halves = new Uint32Array(piece.buffer, piece.byteOffset, piece.length / 4);
        if (count + halves.length / 2 > primes.length) {
          const larger = allocatePrimes(1.5 * (count + halves.length / 2));
          larger.set(primes);
          primes = larger;
        }
        for (let i = 0; i < halves.length; i += 2) primes[count++] = halves[i] + 2 ** 32 * halves[i + 1];
      }
      return primes.slice(0, count);
    },
  };
}
