/** Counts an interval as π(stop) − π(start − 1), by Gourdon's formula: whole, or as a shard of the work. */

import { isPlain } from "../../../engines/jobs/tuples.ts";
import { InputError } from "../../../errors.ts";
import { gcd, MAX_U128 } from "../../../foundation/arithmetic/integers.ts";
import { unreported } from "../../../foundation/run/context.ts";
import { finishInSlices } from "../../../foundation/run/time_slices.ts";
import { SMALL_LENGTH } from "../../../foundation/sieve/tuning.ts";
import { sliceOf } from "../../../foundation/store/shard.ts";
import { folding } from "../fold.ts";
import { lazily, type Method } from "../method.ts";
import type { Queries, QueryOptions } from "../query.ts";
import type { CountJob } from "./combinatorial_count.ts";

type Count = Queries["count"];

const loadCount = () => import("./combinatorial_count.ts");

/** Up to here a count takes a tenth of a second at most, so a second thread would gain nothing. */
const MAX_STOP = 2 ** 45;

const loadSmallCount = lazily(() => import("../../../engines/counting/small_count.ts"));

/** Counts with no plan and no second thread. */
export const SMALL_COMBINATORIAL: Method<Count, { count: bigint }> = {
  accepts(query, { shard, checkpoint }) {
    if (checkpoint !== undefined || !isPlain(query)) return false;
    const { start, stop } = sliceOf(query, shard);
    // The count takes about as long as sieving stop^(2/3) numbers, and an interval needs two counts.
    return stop <= MAX_STOP && stop - start >= Math.max(SMALL_LENGTH, 2 * Number(stop) ** (2 / 3));
  },
  async plan(query, { shard }) {
    return (await import("../../../engines/counting/explain.ts")).explainSmallCount(sliceOf(query, shard));
  },
  async answer(query, options) {
    const { countSmallCombinatorially } = await loadSmallCount();
    return {
      count: await finishInSlices(countSmallCombinatorially(sliceOf(query, options.shard)), unreported(options)),
    };
  },
};

/** With a shard, this counts the shard's part of the interval. */
const BY_FORMULA = folding(async () => (await loadCount()).COUNT_FOLD);

export const COMBINATORIAL: Method<Count, { count: bigint }> = {
  ...BY_FORMULA,
  accepts: ({ start, stop, patterns, modulus, residue }) =>
    patterns[0].length === 1 && gcd(modulus, residue) === 1n && stop - start >= BigInt(SMALL_LENGTH) * modulus &&
    stop <= MAX_U128,
  cost: async (query, options) => (await loadCount()).combinatorialCost(query, sliceOf(query, options.shard), options),
};

/** Loads the method for a caller who has named it, and throws if it cannot do the count. */
export async function loadChecked(query: CountJob, options: QueryOptions): ReturnType<typeof loadCount> {
  const loaded = await loadCount();
  loaded.checkCombinatorial(query, options);
  return loaded;
}

export const NAMED_COMBINATORIAL: Method<Count, { count: bigint }> = folding(async (query: Count, options) =>
  (await loadChecked(query, options)).COUNT_FOLD
);

/** The job that the files of a shard of the work name. */
function workShardRecord(query: CountJob): CountJob {
  return { ...query, method: "combinatorial" };
}

function refuseAsCount(): never {
  throw new InputError(
    "a shard of the method combinatorial holds only a partial sum, which cannot be verified: leave out the method",
  );
}

/**
 * A shard that names this method takes a share of each term of the formula. Only all the shares give the totals, of
 * which `resultOf` makes the result. A shard's own result has none.
 */
export function workShard<Result>(resultOf: (totals: bigint[]) => Result): Method<CountJob, Result> {
  return {
    accepts: (query, { shard }) => shard !== undefined && !("step" in query && query.step),
    plan: async (query, options) =>
      await (await loadChecked(query, options)).explainWorkShare(workShardRecord(query), options),
    answer: refuseAsCount,
    async share(query, options) {
      const job = workShardRecord(query);
      return {
        result: resultOf([]),
        job,
        stored: await (await loadChecked(query, options)).sumWorkShare(job, options),
      };
    },
    merge: async (query, _options, shards) => resultOf((await loadCount()).joinWorkShares(query, shards)),
  };
}
