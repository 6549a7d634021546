/** The two ways to a table of Mertens's function: the Möbius sieve over its whole interval, or a sum for each row. */

import { MOST_VALUE_DEPTH } from "../../../engines/factoring/tuning.ts";
import { partsOf } from "../../../engines/intervals/task.ts";
import { evenParts, type Interval, lengthOf } from "../../../engines/jobs/job.ts";
import type { Tally } from "../../../engines/jobs/tally/measure.ts";
import { TALLY } from "../../../engines/jobs/tally/tally.ts";
import { MOEBIUS_TALLY } from "../../../engines/mertens/work.ts";
import { InputError } from "../../../errors.ts";
import { max, min } from "../../../foundation/arithmetic/integers.ts";
import { threadsFor } from "../../../foundation/run/policy.ts";
import { withoutSieve } from "../../../foundation/run/query_plan.ts";
import { runWork } from "../../../foundation/run/run_work.ts";
import type { Fold } from "../fold.ts";
import type { Queries, QueryOptions } from "../query.ts";
import { MERTENS } from "./mertens.ts";
import { pointsWorth, runByPoints } from "./tally_by_points.ts";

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

export const MOEBIUS_FOLD: Fold<Queries["tally"], Tally> = {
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

export const MERTENS_FOLD: Fold<Queries["tally"], Tally> = {
  ...OVER_ALL_NUMBERS,
  async plan(query, rest, options) {
    const plan = await MERTENS.plan({ command: "mertens", x: rest.stop }, { ...options, ...UNSTORED });
    return { ...plan, seconds: plan.seconds * pointsWorth(query, rest) };
  },
  run(query, rest, options) {
    // deno-lint-ignore require-yield -- only whole rows are saved
    async function* mertensAt(x: bigint, options: QueryOptions): AsyncGenerator<object, bigint, void> {
      return (await MERTENS.answer({ command: "mertens", x }, { ...options, ...UNSTORED })).sum;
    }
    return runByPoints(query, rest, options, mertensAt, (_cell, difference) => [difference]);
  },
};
