/** The shards of a listing. Each lists the tuples that start in its slice, and stores all their members in a row. */

import { NUMBER_LIST, numbersIn } from "../../../engines/jobs/number_list.ts";
import { readTuples } from "../../../engines/jobs/printer.ts";
import { min } from "../../../foundation/arithmetic/integers.ts";
import { withoutSieve } from "../../../foundation/run/query_plan.ts";
import { sliceOf } from "../../../foundation/store/shard.ts";
import type { MethodOf } from "../description.ts";
import { openListing } from "../listing.ts";
import { spill } from "../long_lists.ts";
import type { Queries, QueryOptions, StreamQueries } from "../query.ts";
import { readStream } from "../streams.ts";

type TupleQuery = Queries["tuples"];

/** The listing of the options' slice, or undefined if that is empty. */
function listingOf(query: TupleQuery, { shard }: QueryOptions): StreamQueries["list"] | undefined {
  const { start, stop } = sliceOf(query, shard);
  const width = BigInt(query.patterns[0].at(-1)!);
  return start > stop
    ? undefined
    : { ...query, command: "list", start, stop: min(query.stop, stop + width), format: "text" };
}

export const LISTED_TUPLES: MethodOf<TupleQuery> = {
  plan(query, options) {
    const listing = listingOf(query, options);
    return Promise.resolve(listing ? openListing(listing, options).plan() : withoutSieve("nothing to sieve"));
  },
  async answer(query, options) {
    const listing = listingOf(query, options);
    const take = async (piece: Uint8Array): Promise<void> => {
      if (piece.length > 0) await options.take?.(readTuples(piece));
    };
    if (listing) await readStream(openListing, listing, options, take);
    return null;
  },
  async share(query, options) {
    const { list, take } = spill(NUMBER_LIST, options);
    await LISTED_TUPLES.answer(query, { ...options, take: (tuples) => take([tuples.flat()]) });
    return { result: null, job: query, stored: { members: [] }, list };
  },
  async merge({ patterns: [{ length }] }, options, shards) {
    for (const { list } of shards) {
      for (const members of numbersIn(list, length)) {
        const tupleAt = (_: unknown, index: number): bigint[] => members.slice(length * index, length * (index + 1));
        await options.take?.(Array.from({ length: members.length / length }, tupleAt));
      }
    }
    return null;
  },
};
