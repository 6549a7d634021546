/** Hands the gaps of a listing on as they come, since they may be too many for the memory. */

import { appendTo, type SpilledText } from "../../foundation/store/spill_buffer.ts";
import { asBatches, batchesOf, type GapBatch } from "./gap_list.ts";
import { GapText } from "./gap_text.ts";
import { GAPS, type Gaps, type GapSpec } from "./gaps.ts";
import type { Interval } from "./job.ts";

/** Takes some gaps. The batches are valid until it has returned, or its promise has settled. */
export type GapSink = (batches: GapBatch[]) => void | Promise<void>;

/** A stretch of the answer: the gaps of a result, followed by those of a batch. */
export interface GapRun extends Gaps {
  batch?: GapBatch;
}

/** The way to read pieces and to join them, by which a result keeps only its ends and all its gaps go to the `sink`. */
export function drainedInto(sink: GapSink): {
  decode(piece: Float64Array, part: Interval): GapRun;
  join(spec: GapSpec, earlier: Gaps, later: GapRun): Promise<Gaps>;
} {
  return {
    decode: (piece, part) => (
      { ...GAPS.decode(piece.subarray(0, 2), part), batch: { origin: part.start, values: piece.subarray(2) } }
    ),
    async join(spec, earlier, later) {
      const batches = asBatches(GAPS.join(spec, earlier, later).gaps.splice(0));
      await sink(later.batch ? [...batches, later.batch] : batches);
      return earlier;
    },
  };
}

/** The sink that appends to a document's list. */
export function listSink(list: SpilledText): GapSink {
  const text = new GapText("stored");
  return (batches) => {
    text.continues = list.end > list.begin;
    appendTo(list, text.write(batches));
  };
}

/** The stretches of a stored result, whose gaps in the `list` come before its own. */
export function* stretchesOf({ result, list }: { result: Gaps; list?: SpilledText }): Generator<GapRun, void, void> {
  for (const batch of list ? batchesOf(list) : []) yield { ends: result.ends, gaps: [], batch };
  yield result;
}
