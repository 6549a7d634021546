/**
 * The primes of an interval below 2^53 as one array, found on the calling thread. It imports no stream, so that a
 * bundle that uses nothing else has no worker.
 */

import { runJobSync } from "../../../engines/intervals/run_job.ts";
import { checkJob } from "../../../engines/intervals/schedule.ts";
import { LIST, openList } from "../../../engines/jobs/list.ts";
import { InputError } from "../../../errors.ts";
import { reportFraction } from "../../../foundation/run/context.ts";
import { listSmall } from "../../../foundation/sieve/small_interval.ts";
import { answerNow, type SyncMethod } from "../method.ts";
import { bySieve } from "../method_names.ts";
import type { QueryOptions, StreamQueries } from "../query.ts";
import { suitsSmallSieve } from "./small_sieve.ts";

type ListQuery = StreamQueries["list"];

/** The array starts this much longer than the density of primes suggests, and grows by this factor if it must. */
const SPARE_SHARE = 1.05;
const SPARE_PRIMES = 64;
const GROWTH = 1.5;

const SMALL_ARRAY: SyncMethod<ListQuery, Float64Array> = {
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

/** The pieces of a listing in words. */
function* wordsOf(
  { command: _, start, ...given }: ListQuery,
  options: QueryOptions,
): Generator<Uint8Array, void, void> {
  const { head, tasks: [task] } = openList(given, start);
  checkJob({ job: LIST, ...task }, options);
  yield* head();
  for (const { piece } of runJobSync({ job: LIST, ...task }, options)) if (piece) yield piece;
}

const GATHERED_ARRAY: SyncMethod<ListQuery, Float64Array> = {
  answer(query, options) {
    const density = LIST.output!(query, Number(query.start + query.stop) / 2).bytes / 8;
    let primes = allocatePrimes(SPARE_SHARE * density * Number(query.stop - query.start) + SPARE_PRIMES);
    let count = 0;
    for (const piece of wordsOf(query, options)) {
      const halves = new Uint32Array(piece.buffer, piece.byteOffset, piece.length / 4);
      if (count + halves.length / 2 > primes.length) {
        const larger = allocatePrimes(GROWTH * (count + halves.length / 2));
        larger.set(primes);
        primes = larger;
      }
      for (let i = 0; i < halves.length; i += 2) primes[count++] = halves[i] + 2 ** 32 * halves[i + 1];
    }
    return primes.slice(0, count);
  },
};

export function listAsArray(query: ListQuery, options: QueryOptions): Float64Array {
  return answerNow(bySieve(SMALL_ARRAY, GATHERED_ARRAY), query, options);
}
