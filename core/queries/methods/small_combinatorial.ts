/** Counts up to about 3e13 by the combinatorial formula, with no plan and no second thread. */

import { isPlain } from "../../jobs/tuples.ts";
import { unreported } from "../../run/context.ts";
import { finishInSlices } from "../../run/time_slices.ts";
import { SMALL_LENGTH } from "../../sieve/tuning.ts";
import { sliceOf } from "../../store/shard.ts";
import { lazily, type Method } from "../method.ts";
import type { Queries } from "../query.ts";

/** Up to here such a count takes a tenth of a second at most, so a second thread would gain nothing. */
const MAX_STOP = 2 ** 45;

const loadSmallCount = lazily(() => import("../../counting/small_count.ts"));

export const SMALL_COMBINATORIAL: Method<Queries["count"], { count: bigint }> = {
  accepts(query, { shard, checkpoint }) {
    if (checkpoint !== undefined || !isPlain(query)) return false;
    const { start, stop } = sliceOf(query, shard);
    // The count takes about as long as sieving stop^(2/3) numbers, and an interval needs two counts.
    return stop <= MAX_STOP && stop - start >= Math.max(SMALL_LENGTH, 2 * Number(stop) ** (2 / 3));
  },
  async plan(query, { shard }) {
    return (await import("../../counting/explain.ts")).explainSmallCount(sliceOf(query, shard));
  },
  async answer(query, options) {
    const { countSmallCombinatorially } = await loadSmallCount();
    return {
      count: await finishInSlices(countSmallCombinatorially(sliceOf(query, options.shard)), unreported(options)),
    };
  },
};
