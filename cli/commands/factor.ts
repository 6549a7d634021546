/** `circlesieve factor`: factors numbers one by one, or a whole range by a sieve. */

import { InputError } from "../../core/errors.ts";
import type { Shard } from "../../core/foundation/store/shard.ts";
import { FACTORS } from "../../core/surface/queries/descriptions/numbers.ts";
import type { Queries } from "../../core/surface/queries/query.ts";
import type { ShardSet } from "../../core/surface/queries/shards.ts";
import { READING_OPTIONS, RESUMABLE_OPTIONS } from "../input/options.ts";
import { questionOptions } from "../input/questions.ts";
import type { Output } from "../output/output.ts";
import { EXIT } from "../process/exit_codes.ts";
import type { Command, CommandContext } from "./common/context.ts";
import { answerEach } from "./common/each_number.ts";
import { describeOutlook, explainNumber, Factoring, refuseRangeOptions } from "./common/factoring.ts";
import type { Line } from "./common/number_lines.ts";

/** The only operand as a shard, which prints what it has if its time runs out. */
async function printShard(context: CommandContext, factoring: Factoring, shard: Shard): Promise<number> {
  const { inputs } = context;
  const query = inputs.factoring(inputs.numberOperands(1, 1)[0]);
  const output = await context.open();
  const { answerShard } = await import("../../core/surface/queries/shards.ts");
  const { result, primality, write } = await answerShard({ description: FACTORS, query }, shard, factoring.options);
  factoring.conclude({ result, primality });
  context.notePrimality(primality);
  await context.finish(output, write({ json: inputs.has("json"), exponents: inputs.has("exponents") }));
  return result.stoppedBy ? EXIT.failed : 0;
}

/** Finishes what the shards began, and prints its line. What a cluster's curves have not split is left as it is. */
async function merge(context: CommandContext, output: Output, set: ShardSet): Promise<number> {
  const { json, exponents } = set.looks;
  const factoring = new Factoring(context, json ? "json" : exponents ? "exponents" : "text");
  const query = { ...set.query as Queries["factor"], prove: context.inputs.has("prove") };
  const { mergeInto } = await import("../../core/surface/queries/shards.ts");
  const { outlookAfter } = await import("../../core/engines/factoring/curves/series.ts");
  const found = factoring.conclude(await mergeInto({ ...set, description: FACTORS, query }, factoring.options));
  for (const { n, tried } of found.result.stoppedBy ? [] : found.result.cofactors) {
    const outlook = outlookAfter(tried, n);
    context.note(describeOutlook(n, outlook) + (outlook ? " on one thread" : ""));
  }
  const { line, fails } = factoring.lineFor(found);
  await context.finish(output, line);
  return fails ? EXIT.failed : 0;
}

async function run(context: CommandContext): Promise<number | void> {
  const { inputs } = context;
  const format = inputs.has("json") ? "json" : inputs.has("exponents") ? "exponents" : "text";
  const stored = (["shard", "checkpoint"] as const).find((name) => inputs.has(name));
  if (inputs.has("range") ? stored === "shard" : stored && inputs.numberOperands(0, Infinity).length !== 1) {
    throw new InputError(`--${stored} is for one number, which must be an argument`);
  }
  if (inputs.has("range")) {
    return await (await import("./common/ranges.ts")).answerFactorRange(context, format);
  }
  refuseRangeOptions(inputs);
  if (inputs.has("explain")) return await explainNumber(context);
  const factoring = new Factoring(context, format);
  if (factoring.options.shard) return await printShard(context, factoring, factoring.options.shard);
  const answer = async (n: bigint, text: string): Promise<Line> =>
    factoring.lineFor(await factoring.factor(inputs.factoring(text, n)));
  if (!stored) return await answerEach(context, { format, answer });
  // A checkpoint that is refused must leave no output file behind.
  const query = inputs.factoring(inputs.numberOperands(1, 1)[0]);
  const output = await context.open();
  const { line, fails } = factoring.lineFor(await factoring.factor(query));
  await context.finish(output, line);
  return fails ? EXIT.failed : 0;
}

export const FACTOR_COMMAND: Command = {
  operands: "[N...] | --range [START] STOP",
  summary: "factor numbers below 2^65536, or a whole range",
  details: 'Prints "12: 2 2 3" for each, as GNU factor does. With no N, numbers come from standard input.\n' +
    "With an N, -h is --exponents, as it is there.",
  options: [
    "range",
    "dist",
    "exponents",
    ...questionOptions("factor"),
    ...READING_OPTIONS,
    ...RESUMABLE_OPTIONS.filter((name) => name !== "log-segment"),
  ],
  shortH: "exponents",
  examples: ["2^128+1", "3000 --exponents", "--range 1e15 --dist 1000", "2^512+1 --time-limit 10"],
  run,
  merge,
};
