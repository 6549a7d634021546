/**
 * Counts an interval as π(stop) − π(start − 1), by Gourdon's combinatorial formula: whole, or as a shard of the work.
 */

import { MAX_U128 } from "../../arithmetic/integers.ts";
import { InputError } from "../../errors.ts";
import { isPlain } from "../../jobs/tuples.ts";
import { SMALL_LENGTH } from "../../sieve/tuning.ts";
import type { WorkShare } from "../../store/document.ts";
import type { CountRecord } from "../../store/job_record.ts";
import { sliceOf } from "../../store/shard.ts";
import type { Method } from "../method.ts";
import type { Queries } from "../query.ts";

type Count = Queries["count"];

const loadCount = () => import("./combinatorial_count.ts");

/** With a shard, this counts the shard's part of the interval. */
export const COMBINATORIAL: Method<Count, { count: bigint }> = {
  accepts(query, { method = "auto" }) {
    const isWide = query.stop - query.start >= SMALL_LENGTH;
    return method === "combinatorial" || (method === "auto" && isPlain(query) && isWide && query.stop <= MAX_U128);
  },
  async cost(query, options) {
    return (await loadCount()).combinatorialCost(sliceOf(query, options.shard), options);
  },
  async explain(query, options) {
    const { checkCombinatorial, explainCombinatorial } = await loadCount();
    if (options.method === "combinatorial") checkCombinatorial(query, options);
    return await explainCombinatorial(query, options);
  },
  async answer(query, options) {
    const { checkCombinatorial, countCombinatorially } = await loadCount();
    if (options.method === "combinatorial") checkCombinatorial(query, options);
    return await countCombinatorially(query, options);
  },
};

/** The job that such a shard's files name. */
export function workShardRecord(query: Count): CountRecord {
  return { ...query, method: "combinatorial" };
}

/**
 * A shard that names this method takes a share of each term of the formula. Only merging all the shares gives a count.
 */
export const WORK_SHARD: Method<Count, WorkShare> = {
  accepts: (_query, { method, shard }) => method === "combinatorial" && shard !== undefined,
  async explain(query, options) {
    const { checkCombinatorial, explainCombinatorial } = await loadCount();
    checkCombinatorial(query, options);
    return await explainCombinatorial(workShardRecord(query), options);
  },
  async answer(query, options) {
    if (options.verify) {
      throw new InputError(
        "a shard of the method combinatorial is no count, so it cannot be verified: leave out the method",
      );
    }
    const { checkCombinatorial, sumWorkShare } = await loadCount();
    checkCombinatorial(query, options);
    return await sumWorkShare(workShardRecord(query), options.shard!, options);
  },
};
