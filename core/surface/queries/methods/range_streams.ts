/** The answers that have a line for every number of a range: its factors, or an arithmetic function's value. */

import { valuesOfRecords } from "../../../engines/factoring/functions/value_lines.ts";
import { assignValues, explainValues, planValues } from "../../../engines/factoring/functions/value_plan.ts";
import { assignRange, checkRangeMethod, explainRange } from "../../../engines/factoring/range/range_plan.ts";
import { answerNow, type Stream, streamOfWork, type SyncMethod } from "../method.ts";
import { bySieve } from "../method_names.ts";
import type { QueryOptions, StreamQueries } from "../query.ts";

const SIEVED_RANGE: SyncMethod<StreamQueries["range"]> = {
  answer({ start, stop, format }, options) {
    const interval = { start, stop };
    checkRangeMethod(interval, options);
    return streamOfWork(
      () => explainRange(interval, format, options),
      (options) => assignRange(interval, format, options),
      options,
    );
  },
};

const SIEVED_VALUES: SyncMethod<StreamQueries["values"]> = {
  accepts: (query, options) => planValues(query, query, options) !== undefined,
  answer(query, options) {
    const plan = planValues(query, query, options)!;
    return streamOfWork(() => explainValues(plan), () => assignValues(query, plan), options);
  },
};

/** For a range that is too narrow or too high for a function's own sieve, or whose values are too long. */
const VALUES_FROM_FACTORS: SyncMethod<StreamQueries["values"]> = {
  answer(query, options) {
    const factors = SIEVED_RANGE.answer({ ...query, command: "range", format: "words" }, options);
    return {
      plan: () => ({ ...factors.plan(), method: "the factors of each number, by a sieve" }),
      async *pieces() {
        for await (const piece of factors.pieces()) yield* valuesOfRecords(query, piece);
      },
      *piecesSync() {
        for (const piece of factors.piecesSync()) yield* valuesOfRecords(query, piece);
      },
    };
  },
};

export function openRange(query: StreamQueries["range"], options: QueryOptions): Stream {
  return answerNow(bySieve(SIEVED_RANGE), query, options);
}

export function openValues(query: StreamQueries["values"], options: QueryOptions): Stream {
  return answerNow(bySieve(SIEVED_VALUES, VALUES_FROM_FACTORS), query, options);
}
