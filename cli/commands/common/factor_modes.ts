/**
 * The ways of running `factor` and the arithmetic functions that do not answer numbers one by one: a whole range, and a
 * plan.
 */

import { MAX_U128, MAX_U64 } from "../../../core/arithmetic/integers.ts";
import { InputError } from "../../../core/errors.ts";
import { Factorer } from "../../../core/factoring/factorer.ts";
import type { Interval } from "../../../core/jobs/job.ts";
import { explainQuery } from "../../../core/queries/answer.ts";
import type { StreamQuery } from "../../../core/queries/query.ts";
import type { CommandContext } from "./context.ts";
import { soleFactorization } from "./watched_factoring.ts";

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
  const { openStream } = await import("../../../core/queries/choose_stream.ts");
  const stream = openStream(queryFor(interval), context.settings(interval, true));
  if (inputs.has("explain")) return await context.explain(stream.explain());
  const output = await context.open();
  for await (const piece of stream.pieces()) await output.writeLines(piece);
  await context.finish(output);
}

export async function explainNumber(context: CommandContext): Promise<void> {
  const { inputs } = context;
  const factorer = new Factorer();
  const factorization = soleFactorization(context, factorer);
  const options = { ...inputs.settings(), shard: inputs.shard(), checkpoint: context.checkpoint() };
  await context.explain(await explainQuery({ command: "factor", factorer, factorization }, options));
}
