/** The ways of running `factor` that do not answer numbers one by one: a whole range, and a plan. */

import { MAX_U128, MAX_U64 } from "../../../core/arithmetic/integers.ts";
import { InputError } from "../../../core/errors.ts";
import { Factorer } from "../../../core/factoring/factorer.ts";
import { Factorization } from "../../../core/factoring/factorization.ts";
import type { LineFormat } from "../../../core/factoring/lines.ts";
import { explainQuery } from "../../../core/queries/answer.ts";
import type { CommandContext } from "./context.ts";
import { soleNumber } from "./watched_factoring.ts";

export async function factorWholeRange(context: CommandContext, format: LineFormat): Promise<void> {
  const { inputs } = context;
  const interval = inputs.bounds(MAX_U128);
  if (interval.stop > MAX_U64) {
    throw new InputError(
      `--range ends at 2^64-1, not ${interval.stop}: send larger numbers to standard input, as from seq`,
    );
  }
  const { openStream } = await import("../../../core/queries/choose_stream.ts");
  const stream = openStream({ command: "range", format, ...interval }, context.settings(interval, true));
  if (inputs.has("explain")) return await context.explain(stream.explain());
  const output = await context.open();
  for await (const piece of stream.pieces()) await output.writeLines(piece);
  await context.finish(output);
}

export async function explainNumber(context: CommandContext): Promise<void> {
  const { inputs } = context;
  const factorer = new Factorer();
  const factorization = new Factorization(factorer.machine, soleNumber(context));
  const options = { ...inputs.settings(), shard: inputs.shard(), checkpoint: context.checkpoint() };
  await context.explain(await explainQuery({ command: "factor", factorer, factorization }, options));
}
