/** Counts up to about 3e13 by the combinatorial formula, with no plan and no second thread. */

import { isPlain } from "../../jobs/tuples.ts";
import { SMALL_LENGTH } from "../../sieve/tuning.ts";
import { sliceOf } from "../../store/shard.ts";
import { finishSteps } from "../../wasm/machine.ts";
import type { Method } from "../method.ts";
import type { Queries } from "../query.ts";

/** Up to here such a count takes a tenth of a second at most, so a second thread would gain nothing. */
const MAX_STOP = 2 ** 45;

export const SMALL_COMBINATORIAL: Method<Queries["count"], { count: bigint }> = {
  accepts(query, { method = "auto", shard, checkpoint }) {
    if (method !== "auto" || checkpoint !== undefined || !isPlain(query)) return false;
    const { start, stop } = sliceOf(query, shard);
    // The count takes about as long as sieving stop^(2/3) numbers, and an interval needs two counts.
    return stop <= MAX_STOP && stop - start >= Math.max(SMALL_LENGTH, 2 * Number(stop) ** (2 / 3));
  },
  async explain(query, { shard }) {
    return (await import("../../counting/explain.ts")).explainSmallCount(sliceOf(query, shard));
  },
  async answer(query, { shard, signal, onProgress, mayBlockEventLoop }) {
    const { countSmallCombinatorially } = await import("../../counting/small_count.ts");
    const steps = countSmallCombinatorially(sliceOf(query, shard));
    const count = mayBlockEventLoop
      ? finishSteps(steps)
      : await (await import("../../run/time_slices.ts")).finishInSlices(steps, () => signal?.throwIfAborted());
    onProgress?.(1);
    return { count };
  },
};
