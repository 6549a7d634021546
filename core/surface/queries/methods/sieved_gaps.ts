/** Finds gaps by the sieve, and hands them on as they come. */

import { asBatches, type GapBatch, pairsOf } from "../../../engines/jobs/gap_list.ts";
import { GAP_LIST } from "../../../engines/jobs/gap_text.ts";
import { GAPS, type Gaps } from "../../../engines/jobs/gaps.ts";
import type { MethodOf } from "../description.ts";
import { type Fold, folding } from "../fold.ts";
import type { Queries } from "../query.ts";
import { sievingFold } from "./segmented_sieve.ts";

type GapQuery = Queries["gaps"];

/** The gaps of a result, followed by those of a batch. A bigint for each of many gaps would swell the heap. */
interface GapRun extends Gaps {
  batch?: GapBatch;
}

/** The records stay in the result, since the next must pass the last. */
function recordFold(fold: Fold<GapQuery, Gaps>): Fold<GapQuery, GapRun, GapBatch> {
  let drained = 0;
  function drain({ gaps }: Gaps): GapBatch[] {
    const records = gaps.slice(drained);
    drained = gaps.length;
    return asBatches(records);
  }
  const restore = (batch: GapBatch, { ends }: Gaps): Gaps => ({ ends, gaps: pairsOf(batch) });
  return { ...fold, entries: { format: GAP_LIST, isShort: true, drain, restore } };
}

/** All the gaps of a least size may be too many for the memory, so the result keeps only its ends. */
function listFold(fold: Fold<GapQuery, Gaps>): Fold<GapQuery, GapRun, GapBatch> {
  function drain(result: GapRun): GapBatch[] {
    const { gaps, batch } = result;
    delete result.batch;
    return [...asBatches(gaps.splice(0)), ...batch ? [batch] : []];
  }
  return {
    ...fold,
    decode(piece, part) {
      const batch = { origin: part.start, values: piece.subarray(2) };
      return { ...GAPS.decode(piece.subarray(0, 2), part), batch };
    },
    join: (query, earlier, later) => ({ ...GAPS.join(query, earlier, later), batch: later.batch }),
    entries: { format: GAP_LIST, drain, restore: (batch, { ends }) => ({ ends, gaps: [], batch }) },
  };
}

export const SIEVED_GAPS: MethodOf<GapQuery> = folding(async (query: GapQuery, options) => {
  const fold = await sievingFold<GapQuery, Gaps>(GAPS, query, options);
  return query.min === null ? recordFold(fold) : listFold(fold);
});
