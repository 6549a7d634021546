/** `--range`, for `factor` and the arithmetic functions: a line for every number of an interval. */

import type { LineFormat } from "../../../core/engines/factoring/lines.ts";
import type { Interval } from "../../../core/engines/jobs/job.ts";
import { InputError } from "../../../core/errors.ts";
import { MAX_U128, MAX_U64 } from "../../../core/foundation/arithmetic/integers.ts";
import type { Opener } from "../../../core/surface/queries/method.ts";
import { openRange, openValues } from "../../../core/surface/queries/methods/range_streams.ts";
import type { StreamQueries, StreamQuery } from "../../../core/surface/queries/query.ts";
import type { CommandContext } from "./context.ts";
import { printStream } from "./streams.ts";

export function answerFactorRange(context: CommandContext, format: LineFormat): Promise<void> {
  return answerRange(context, openRange, (interval) => ({ command: "range" as const, format, ...interval }));
}

export function answerValueRange(
  context: CommandContext,
  queryFor: (interval: Interval) => StreamQueries["values"],
): Promise<void> {
  return answerRange(context, openValues, queryFor);
}

/** Prints the lines of every number in the range of the operands, whose query `queryFor` gives. */
async function answerRange<Q extends StreamQuery>(
  context: CommandContext,
  open: Opener<Q>,
  queryFor: (interval: Interval) => Q,
): Promise<void> {
  const { inputs } = context;
  const interval = inputs.bounds(MAX_U128);
  if (interval.stop > MAX_U64) {
    throw new InputError(
      `--range ends at 2^64-1, not ${interval.stop}: send larger numbers to standard input, as from seq`,
    );
  }
  const openOutput = async () => ({ output: await context.open(), isText: true });
  await printStream(context, open, queryFor(interval), context.options(interval, true), openOutput);
}
