/** `--range`, for `factor` and the arithmetic functions: a line for every number of an interval. */

import type { Interval } from "../../../core/engines/jobs/job.ts";
import { InputError } from "../../../core/errors.ts";
import { MAX_U128, MAX_U64 } from "../../../core/foundation/arithmetic/integers.ts";
import { openStream } from "../../../core/surface/queries/choose_sync.ts";
import type { StreamQuery } from "../../../core/surface/queries/query.ts";
import { readStream } from "../../../core/surface/queries/streams.ts";
import type { CommandContext } from "./context.ts";

/** Prints the lines of every number in the range of the operands, whose query `queryFor` gives. */
export async function answerRange(
  context: CommandContext,
  queryFor: (interval: Interval) => StreamQuery,
): Promise<void> {
  const { inputs } = context;
  const interval = inputs.bounds(MAX_U128);
  if (interval.stop > MAX_U64) {
    throw new InputError(
      `--range ends at 2^64-1, not ${interval.stop}: send larger numbers to standard input, as from seq`,
    );
  }
  const [query, options] = [queryFor(interval), context.options(interval, true)];
  const stream = openStream(query, options);
  if (await context.explains((given) => openStream(query, given).plan(), options)) return;
  const output = await context.open();
  await readStream(query, options, (piece) => output.writeLines(piece), stream);
  await context.finish(output);
}
