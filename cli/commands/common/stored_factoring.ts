/** Factoring with a checkpoint, as a shard, and from shards. */

import { Factorer } from "../../../core/factoring/factorer.ts";
import { Factorization } from "../../../core/factoring/factorization.ts";
import type { LineFormat } from "../../../core/factoring/lines.ts";
import { answer } from "../../../core/queries/answer.ts";
import type { Document, FactorContent } from "../../../core/store/document.ts";
import { restoreFactorShards, writeFactorShard } from "../../../core/store/factor_shards.ts";
import type { Output } from "../../output/output.ts";
import { EXIT } from "../../process/exit_codes.ts";
import type { CommandContext } from "./context.ts";
import { soleNumber, watchedFactoring } from "./watched_factoring.ts";

/** One number, with --checkpoint or --shard. A shard whose time runs out prints the relations that it has. */
export async function factorStored(context: CommandContext, format: LineFormat): Promise<number> {
  const { inputs } = context;
  const shard = inputs.shard();
  const checkpoint = context.checkpoint();
  const factorer = new Factorer();
  const factorization = new Factorization(factorer.machine, soleNumber(context));
  const watched = watchedFactoring(context, format);
  const output = await context.open();
  let isDone = false;
  const { line, fails } = await watched(factorization, async (settings) => {
    await answer({ command: "factor", factorer, factorization }, { ...settings, checkpoint, shard });
    isDone = true;
  });
  if (!shard) {
    await context.finish(output, line);
    return fails ? EXIT.failed : 0;
  }
  const looks = { json: inputs.has("json"), exponents: inputs.has("exponents") };
  context.clearProgress();
  for (const chunk of writeFactorShard(factorization, shard, looks)) await output.write(chunk);
  await context.finish(output);
  return isDone ? 0 : EXIT.failed;
}

/** Finishes what the shards began, and prints its line. */
export async function mergeFactoring(
  context: CommandContext,
  output: Output,
  shards: Document<FactorContent>[],
  json: boolean,
): Promise<void> {
  const exponents = context.inputs.has("exponents") || shards.every((shard) => shard.exponents === true);
  const factorer = new Factorer();
  const factorization = new Factorization(factorer.machine, shards[0].job.n);
  const watched = watchedFactoring(context, json ? "json" : exponents ? "exponents" : "text");
  const { line } = await watched(factorization, async (settings) => {
    await restoreFactorShards(shards, factorer, factorization, settings);
    await answer({ command: "factor", factorer, factorization }, settings);
  });
  await context.finish(output, line);
}
