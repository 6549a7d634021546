/** Finds Mertens's function at one point, by a sum of about x^(2/3) terms. */

import { partsOf } from "../../../engines/intervals/task.ts";
import { evenParts, type Interval, lengthOf } from "../../../engines/jobs/job.ts";
import { boundFor, mertensNs, Segments } from "../../../engines/mertens/segments.ts";
import { MERTENS_SUM } from "../../../engines/mertens/work.ts";
import { threadBudget } from "../../../foundation/run/budget.ts";
import { threadsFor } from "../../../foundation/run/policy.ts";
import { runWork } from "../../../foundation/run/run_work.ts";
import { type Fold, folding } from "../fold.ts";
import type { Method } from "../method.ts";
import type { Queries, QueryOptions } from "../query.ts";

/** The fold's interval is that of the turns of its segments, which `u` fixes. */
export type MertensJob = Queries["mertens"] & Interval & { u: bigint };
type Sum = { sum: bigint };

/** A unit takes about this long. */
const UNIT_NS = 30e6;

function jobOf({ x }: Queries["mertens"], { boundScale }: QueryOptions): MertensJob {
  const u = boundFor(x, boundScale !== undefined);
  return { command: "mertens", x, u, start: 0n, stop: BigInt(new Segments(u).count - 1) };
}

/** The threads for some turns, with the time of each turn, and the memory of each thread. */
function schedule({ x, u, stop }: MertensJob, rest: Interval, options: QueryOptions) {
  const turnNs = mertensNs(x) / Number(stop + 1n);
  const fixed = 2 ** 22 + 8 * Number(x / (u + 1n));
  const ns = turnNs * lengthOf(rest);
  const threads = threadsFor({ ns, bytes: fixed + 2 ** 20 }, options);
  const room = Math.max(2 ** 17, (threadBudget(options, threads) - fixed) / 6);
  const length = Math.min(new Segments(u).length, 2 ** Math.floor(Math.log2(room)));
  return { threads, ns, turnNs, length, bytes: fixed + 6 * length };
}

const FOLD: Fold<MertensJob, Sum> = {
  open: (_job, slice) => ({ result: { sum: 0n }, rest: slice }),
  decode: ([high, low]) => ({ sum: (BigInt(high) << 32n) + BigInt(low) }),
  join: (_job, earlier, later) => ({ sum: BigInt.asIntN(64, earlier.sum + later.sum) }),
  plan(job, rest, options) {
    const { threads, ns, length, bytes } = schedule(job, rest, options);
    const details = { u: String(job.u), segment: length };
    const seconds = ns / threads / 1e9;
    return { method: "combinatorial", details, kernels: [], threads, seconds, bytes: threads * bytes };
  },
  run(job, rest, options) {
    const { threads, turnNs, length } = schedule(job, rest, options);
    const units = evenParts(rest, BigInt(Math.ceil(UNIT_NS / turnNs)));
    const setup = { x: job.x, u: job.u, length };
    return runWork({ work: MERTENS_SUM, setup, units, threads, ahead: true, waiting: 1024, ...partsOf(rest) }, options);
  },
};

const BY_TURNS = folding(() => FOLD);

export const MERTENS_BY_SUM: Method<Queries["mertens"], Sum> = {
  plan: (query, options) => BY_TURNS.plan(jobOf(query, options), options),
  answer: (query, options) => BY_TURNS.answer(jobOf(query, options), options),
  share: (query, options) => BY_TURNS.share(jobOf(query, options), options),
  merge: (query, options, shards) => BY_TURNS.merge(query as MertensJob, options, shards),
};
