/** The segmented sieve's answers that are streams: a list, and the paper's bit table. */

import { explainJob } from "../../../engines/intervals/explain.ts";
import { runJob, runJobSync } from "../../../engines/intervals/run_job.ts";
import { checkJob, type SieveContext } from "../../../engines/intervals/schedule.ts";
import type { IntervalJob } from "../../../engines/jobs/job.ts";
import { LIST, openList } from "../../../engines/jobs/list.ts";
import { TABLE } from "../../../engines/jobs/table.ts";
import { assignLongJob, explainLongJob } from "../../../engines/search/long_tuples.ts";
import { InputError } from "../../../errors.ts";
import { MAX_U128, min } from "../../../foundation/arithmetic/integers.ts";
import { LOG_SEGMENT, SMALL_START } from "../../../foundation/sieve/tuning.ts";
import { answerNow, type Stream, streamOf, streamOfWork, type SyncMethod } from "../method.ts";
import { bySieve } from "../method_names.ts";
import type { QueryOptions, StreamQueries } from "../query.ts";
import { smallWords, suitsSmallSieve } from "./small_sieve.ts";

export const SIEVED_LIST: SyncMethod<StreamQueries["list"]> = {
  answer({ command: _, start, ...spec }, options) {
    // The first few words come from the plain sieve, so that a reader has them before anything is planned.
    const near = min(spec.stop, start + BigInt(SMALL_START));
    const startsSmall = spec.format === "u64" && suitsSmallSieve(spec, { start, stop: near }, options);
    const { head, tasks } = openList(spec, startsSmall ? near + 1n : start);
    const first = () => [...startsSmall ? smallWords(start, near) : [], ...head()].map((piece) => ({ piece }));
    const interval = { start: tasks[0].interval.start, stop: tasks.at(-1)!.interval.stop };
    const whole = { job: LIST, spec: tasks[0].spec, interval };
    checkJob(whole, options);
    return streamOf(() => explainJob(whole, options), async function* () {
      yield* first();
      for (const task of tasks) yield* runJob({ job: LIST, ...task }, options);
    }, function* () {
      yield* first();
      for (const task of tasks) yield* runJobSync({ job: LIST, ...task }, options);
    });
  },
};

export const LONG_LIST: SyncMethod<StreamQueries["list"]> = {
  accepts: ({ stop }) => stop > MAX_U128,
  answer({ command: _, start, ...given }, options) {
    const asked = { job: LIST, ...openList(given, start).tasks.at(-1)! };
    return streamOfWork(() => explainLongJob(asked, options), (options) => assignLongJob(asked, options), options);
  },
};

/**
 * The options for a table, whose `logSegment` is the paper's l. The paper's algorithm takes that l, or the nearest that
 * suits the base and the memory. For any other plan l only places the table.
 */
function withSegments(asked: IntervalJob<null>, options: SieveContext): SieveContext {
  const { asInPaper, logSegment = LOG_SEGMENT } = options.overrides ?? {};
  for (let l = asInPaper ? logSegment : LOG_SEGMENT;; l += Math.sign(LOG_SEGMENT - l)) {
    const tried = { ...options, overrides: { ...options.overrides, logSegment: l } };
    try {
      checkJob(asked, tried);
      return tried;
    } catch (error) {
      if (l === LOG_SEGMENT || !(error instanceof InputError)) throw error;
    }
  }
}

const SIEVED_TABLE: SyncMethod<StreamQueries["table"]> = {
  answer({ start, stop }, options) {
    const asked = { job: TABLE, spec: null, interval: { start, stop } };
    const job = [asked, withSegments(asked, options)] as const;
    return streamOf(() => explainJob(...job), () => runJob(...job), () => runJobSync(...job));
  },
};

export function openTable(query: StreamQueries["table"], options: QueryOptions): Stream {
  return answerNow(bySieve(SIEVED_TABLE), query, options);
}
