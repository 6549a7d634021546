/** Factoring with a checkpoint, as a shard, and from shards. */

import { InputError } from "../../../core/errors.ts";
import { outlookAfter } from "../../../core/factoring/curves/series.ts";
import { Factorer } from "../../../core/factoring/factorer.ts";
import { Factorization } from "../../../core/factoring/factorization.ts";
import type { LineFormat } from "../../../core/factoring/lines.ts";
import { isTooLongToSieve } from "../../../core/factoring/quadratic/sizes.ts";
import { answer } from "../../../core/queries/answer.ts";
import { joinFactorShards } from "../../../core/queries/merge_factoring.ts";
import { type Document, type FactorContent, ranOwnCurves } from "../../../core/store/document.ts";
import { writeFactorShard } from "../../../core/store/factor_shards.ts";
import type { Output } from "../../output/output.ts";
import { EXIT } from "../../process/exit_codes.ts";
import type { CommandContext } from "./context.ts";
import { factorLiner } from "./factor_line.ts";
import { describeOutlook, describeTooLong, soleFactorization, watchedFactoring } from "./watched_factoring.ts";

/** Prints a factorization's line, and returns the exit code. */
async function printLine(
  context: CommandContext,
  output: Output,
  factorization: Factorization,
  format: LineFormat,
): Promise<number> {
  // The time limit of a single number counts from the start of the process.
  const { line, fails } = await factorLiner(context, format)(factorization, 0);
  await context.finish(output, line);
  return fails ? EXIT.failed : 0;
}

/** One number, with --checkpoint or --shard. A shard whose time runs out prints what it has. */
export async function factorStored(context: CommandContext, format: LineFormat): Promise<number> {
  const { inputs } = context;
  const shard = inputs.shard();
  if (shard && inputs.has("prove")) throw new InputError("a shard has no factors to prove: give --prove to merge");
  const checkpoint = context.checkpoint();
  const factorer = new Factorer();
  const factorization = soleFactorization(context, factorer);
  const watched = watchedFactoring(context, format);
  const output = await context.open();
  const query = { command: "factor" as const, factorer, factorization };
  const isDone = await watched(factorization, (settings) => answer(query, { ...settings, checkpoint, shard }));
  if (!shard) return await printLine(context, output, factorization, format);
  const looks = { json: inputs.has("json"), exponents: inputs.has("exponents") };
  context.noteProbable(factorization.powers.at(-1)?.prime ?? 0n);
  context.clearProgress();
  for (const chunk of writeFactorShard(factorization, shard, looks)) await output.write(chunk);
  await context.finish(output);
  return isDone ? 0 : EXIT.failed;
}

/** Finishes what the shards began, and prints its line. What a cluster's curves have not split is left as it is. */
export async function mergeFactoring(
  context: CommandContext,
  output: Output,
  shards: Document<FactorContent>[],
  json: boolean,
): Promise<number> {
  const exponents = context.inputs.has("exponents") || shards.every((shard) => shard.exponents === true);
  const format = json ? "json" : exponents ? "exponents" : "text";
  const factorer = new Factorer();
  const factorization = new Factorization(factorer.machine, shards[0].job.n);
  const isEnough = ({ cofactors: [least] }: Factorization): boolean =>
    shards.some(ranOwnCurves) && !least.isUntested && isTooLongToSieve(least.n);
  const isDone = await watchedFactoring(context, format)(
    factorization,
    (settings) => joinFactorShards(shards, { factorer, factorization }, { ...settings, isEnough }),
  );
  for (const { n, tried } of isDone ? factorization.cofactors : []) {
    const outlook = outlookAfter(tried, n);
    context.note(outlook ? `${describeOutlook(n, outlook)} on one thread` : describeTooLong(n));
  }
  return await printLine(context, output, factorization, format);
}
