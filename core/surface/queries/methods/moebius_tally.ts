/** The two ways to a table of Mertens's function: the Möbius sieve over its whole interval, or a sum for each row. */

import { MOST_VALUE_DEPTH } from "../../../engines/factoring/tuning.ts";
import { partsOf } from "../../../engines/intervals/task.ts";
import { evenParts, type Interval, lengthOf } from "../../../engines/jobs/job.ts";
import type { Tally } from "../../../engines/jobs/tally/measure.ts";
import { TALLY, writeCells } from "../../../engines/jobs/tally/tally.ts";
import { primesUpTo } from "../../../engines/jobs/tuples.ts";
import { MOEBIUS_TALLY } from "../../../engines/mertens/work.ts";
import { InputError } from "../../../errors.ts";
import { max, min } from "../../../foundation/arithmetic/integers.ts";
import { threadsFor } from "../../../foundation/run/policy.ts";
import { withoutSieve } from "../../../foundation/run/query_plan.ts";
import { runWork } from "../../../foundation/run/run_work.ts";
import type { MethodOf } from "../description.ts";
import type { Fold } from "../fold.ts";
import type { Queries, QueryOptions } from "../query.ts";
import { pointsWorth, runByPoints } from "./by_points.ts";
import { MERTENS_BY_SUM } from "./mertens.ts";
import { tallying } from "./tallies.ts";

type TallyQuery = Queries["tally"];

const NUMBER_NS = 2.5;
/** The most numbers and the most rows in a part. */
const PART_NUMBERS = 2n ** 26n;
const PART_ROWS = 2n ** 16n;

const OVER_ALL_NUMBERS = {
  ...TALLY,
  open: (_query: unknown, { start, stop }: Interval) => ({
    result: { totals: [], entries: [] },
    rest: { start: max(1n, start), stop },
  }),
};

function nsOf(interval: Interval): number {
  return NUMBER_NS * lengthOf(interval);
}

const MOEBIUS_FOLD: Fold<TallyQuery, Tally> = {
  ...OVER_ALL_NUMBERS,
  check({ stop }) {
    if (stop > MOST_VALUE_DEPTH ** 2) {
      throw new InputError(`the Möbius sieve ends at ${BigInt(MOST_VALUE_DEPTH) ** 2n}: give a coarser step`);
    }
  },
  plan(_query, rest, options) {
    const threads = threadsFor({ ns: nsOf(rest) }, options);
    return { ...withoutSieve("sieve"), threads, seconds: nsOf(rest) / threads / 1e9, bytes: threads * 2 ** 23 };
  },
  run(query, rest, options) {
    const units = evenParts(rest, min(PART_NUMBERS, PART_ROWS * (query.step ?? PART_NUMBERS)));
    const threads = threadsFor({ ns: nsOf(rest) }, options);
    return runWork({ work: MOEBIUS_TALLY, setup: query, units, threads, waiting: 32, ...partsOf(rest) }, options);
  },
};

/** The checkpoint and the shard are the table's, and not those of the sum for one row. */
const UNSTORED = { checkpoint: undefined, shard: undefined };

const MERTENS_FOLD: Fold<TallyQuery, Tally> = {
  ...OVER_ALL_NUMBERS,
  async plan(query, rest, options) {
    const plan = await MERTENS_BY_SUM.plan({ command: "mertens", x: rest.stop }, { ...options, ...UNSTORED });
    return { ...plan, seconds: plan.seconds * pointsWorth(query.step, rest) };
  },
  run(query, rest, options) {
    // deno-lint-ignore require-yield -- only whole rows are saved
    async function* mertensAt(x: bigint, options: QueryOptions): AsyncGenerator<object, bigint, void> {
      return (await MERTENS_BY_SUM.answer({ command: "mertens", x }, { ...options, ...UNSTORED })).sum;
    }
    return runByPoints(
      query.step,
      rest,
      options,
      mertensAt,
      (cell, difference) => writeCells(query, cell, [difference]),
    );
  },
};

export const SIEVED_MOEBIUS: MethodOf<TallyQuery> = tallying(() => MOEBIUS_FOLD);
export const SUMMED_MOEBIUS: MethodOf<TallyQuery> = tallying(() => MERTENS_FOLD);

function tallyTo({ x }: Queries["mertens"]): TallyQuery {
  return { command: "tally", start: 0n, ...primesUpTo(x), of: "moebius", classes: 1, step: null };
}

function sumOf({ totals: [sum = 0n] }: Tally): { sum: bigint } {
  return { sum };
}

/** The sieve at one point. Its shards are stored as a tally's, so those of a "mertens" job are always the sum's. */
export const SIEVED_MERTENS: typeof MERTENS_BY_SUM = {
  plan: (query, options) => SIEVED_MOEBIUS.plan(tallyTo(query), options),
  answer: async (query, options) => sumOf(await SIEVED_MOEBIUS.answer(tallyTo(query), { ...options, take: undefined })),
  async share(query, options) {
    const share = await SIEVED_MOEBIUS.share!(tallyTo(query), options);
    return { ...share, result: sumOf(share.result) };
  },
  merge: MERTENS_BY_SUM.merge,
};
