/** The segmented sieve's answers that are streams: a list, and the paper's bit table. */

import { MAX_U128, min } from "../../arithmetic/integers.ts";
import { explainJob } from "../../intervals/explain.ts";
import { runPieces, runPiecesSync } from "../../intervals/run_job.ts";
import { checkMethod } from "../../intervals/schedule.ts";
import { LIST, openList } from "../../jobs/list.ts";
import { TABLE } from "../../jobs/table.ts";
import { LONG_ENGINE, runLongJobSync } from "../../long_numbers/long_jobs.ts";
import { checkLongMethod } from "../../long_numbers/solutions.ts";
import { RAMP_FACTOR, RAMP_START } from "../../sieve/tuning.ts";
import type { StreamMethod } from "../method.ts";
import type { StreamQueries } from "../query.ts";
import { smallWords, suitsSmallSieve } from "./small_sieve.ts";

export const SIEVED_LIST: StreamMethod<StreamQueries["list"]> = {
  accepts: () => true,
  open({ command: _, start, ...spec }, options) {
    // The first few words come from the plain sieve, so that a reader has them before anything is planned.
    const near = min(spec.stop, start + BigInt(RAMP_START * RAMP_FACTOR));
    const startsSmall = spec.format === "u64" && suitsSmallSieve(spec, { start, stop: near }, options);
    const { head, tasks } = openList(spec, startsSmall ? near + 1n : start);
    const first = (): Uint8Array[] => [...startsSmall ? smallWords(start, near) : [], ...head()];
    const sieved = { start: tasks[0].interval.start, stop: tasks.at(-1)!.interval.stop };
    checkMethod(LIST, tasks[0].spec, sieved, options);
    return {
      explain: () => explainJob(LIST, tasks[0].spec, sieved, options),
      async *pieces() {
        yield* first();
        for (const task of tasks) yield* runPieces(LIST, task.spec, task.interval, options);
      },
      *piecesSync() {
        yield* first();
        for (const task of tasks) yield* runPiecesSync(LIST, task.spec, task.interval, options);
      },
    };
  },
};

export const LONG_LIST: StreamMethod<StreamQueries["list"]> = {
  accepts: ({ stop }) => stop > MAX_U128,
  open({ command: _, start, ...given }, options) {
    const { spec, interval } = openList(given, start).tasks.at(-1)!;
    checkLongMethod(options);
    return {
      explain: () => LONG_ENGINE.explain(LIST, spec, interval, options),
      async *pieces() {
        for await (const { piece } of LONG_ENGINE.run(LIST, spec, interval, options)) if (piece) yield piece;
      },
      piecesSync: () => runLongJobSync(LIST, spec, interval, options),
    };
  },
};

export const SIEVED_TABLE: StreamMethod<StreamQueries["table"]> = {
  accepts: () => true,
  open({ start, stop }, options) {
    const interval = { start, stop };
    checkMethod(TABLE, null, interval, options);
    return {
      explain: () => explainJob(TABLE, null, interval, options),
      pieces: () => runPieces(TABLE, null, interval, options),
      piecesSync: () => runPiecesSync(TABLE, null, interval, options),
    };
  },
};
