/** Finds gaps by the sieve. All those of a least size may be too many for the memory, so the caller can take them. */

import { batchesOf, withGaps } from "../../../engines/jobs/gap_list.ts";
import { drainedInto, type GapSink, listSink, stretchesOf } from "../../../engines/jobs/gap_stream.ts";
import { GAPS, type Gaps } from "../../../engines/jobs/gaps.ts";
import { openSpilledText, type SpilledText } from "../../../foundation/store/spill_buffer.ts";
import { answerByFold, type Fold, folding } from "../fold.ts";
import type { Method } from "../method.ts";
import type { Queries, QueryOptions } from "../query.ts";
import { sievingFold } from "./segmented_sieve.ts";

type GapQuery = Queries["gaps"];

/** Records are few, and a later stretch's records may not be the whole interval's, so they are never taken early. */
function sinkOf({ min }: GapQuery, { take }: QueryOptions): GapSink | undefined {
  return min === null ? undefined : take as GapSink | undefined;
}

async function gapFold(query: GapQuery, options: QueryOptions, sink?: GapSink): Promise<Fold<GapQuery, Gaps>> {
  const fold = await sievingFold<GapQuery, Gaps>(GAPS, query, options);
  if (sink) return { ...fold, ...drainedInto(sink), restore: stretchesOf };
  return { ...fold, restore: ({ result, list }) => [withGaps(result, list)] };
}

const IN_TURN = folding((query: GapQuery, options) => gapFold(query, options, sinkOf(query, options)));

/** A checkpoint or a shard needs all its gaps before it can be written, so they wait in the options' spill buffer. */
async function storeGaps(query: GapQuery, options: QueryOptions): Promise<{ result: Gaps; list?: SpilledText }> {
  if (!options.spill || query.min === null) return { result: await IN_TURN.answer(query, options) };
  const list = openSpilledText(options.spill);
  return {
    result: await answerByFold({ ...await gapFold(query, options, listSink(list)), list }, query, options),
    list,
  };
}

export const SIEVED_GAPS: Method<GapQuery, Gaps> = {
  ...IN_TURN,
  async answer(query, options) {
    const { result, list } = await storeGaps(query, options);
    for (const batch of list ? batchesOf(list) : []) await sinkOf(query, options)!([batch]);
    return result;
  },
  async share(query, options) {
    const { result, list } = await storeGaps(query, options);
    return { result, job: query, stored: result, list };
  },
};
