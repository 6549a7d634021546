/** The answers that have a line for every number of a range: its factors, or an arithmetic function's value. */

import { valuesOfRecords } from "../../factoring/functions/value_lines.ts";
import { cutValues, explainValues, planValues } from "../../factoring/functions/value_plan.ts";
import { VALUES } from "../../factoring/functions/value_sieve.ts";
import { checkRangeMethod, explainRange } from "../../factoring/range/range_plan.ts";
import { factoringWork, runRange, runRangeSync } from "../../factoring/range/run_range.ts";
import type { StreamMethod } from "../method.ts";
import type { StreamQueries } from "../query.ts";

export const SIEVED_RANGE: StreamMethod<StreamQueries["range"]> = {
  accepts: () => true,
  open({ start, stop, format }, options) {
    const interval = { start, stop };
    checkRangeMethod(interval, options);
    return {
      explain: () => explainRange(interval, format, options),
      pieces: () => runRange(factoringWork(interval, format, options), interval, options),
      piecesSync: () => runRangeSync(factoringWork(interval, format, { ...options, threads: 1 }), interval, options),
    };
  },
};

export const SIEVED_VALUES: StreamMethod<StreamQueries["values"]> = {
  accepts: (query, options) => options.method !== "combinatorial" && planValues(query, query, options) !== undefined,
  open(query, options) {
    const plan = planValues(query, query, options)!;
    const work = () => ({ ...plan, work: VALUES, parts: cutValues(query, plan) });
    return {
      explain: () => explainValues(plan),
      pieces: () => runRange(work(), query, options),
      piecesSync: () => runRangeSync(work(), query, options),
    };
  },
};

/** For a range that is too narrow or too high for a function's own sieve, or whose values are too long. */
export const VALUES_FROM_FACTORS: StreamMethod<StreamQueries["values"]> = {
  accepts: () => true,
  open(query, options) {
    const factors = SIEVED_RANGE.open({ ...query, command: "range", format: "words" }, options);
    return {
      explain: () => ({ ...factors.explain(), method: "the factors of each number, by a sieve" }),
      async *pieces() {
        for await (const piece of factors.pieces()) yield* valuesOfRecords(query, piece);
      },
      *piecesSync() {
        for (const piece of factors.piecesSync()) yield* valuesOfRecords(query, piece);
      },
    };
  },
};
