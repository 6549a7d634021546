/** `circlesieve factor`: factors numbers one by one, or a whole range by a sieve. */

import { InputError } from "../../core/errors.ts";
import type { Shard } from "../../core/foundation/store/shard.ts";
import { READING_OPTIONS, RESUMABLE_OPTIONS } from "../input/options.ts";
import { EXIT } from "../process/exit_codes.ts";
import type { Command, CommandContext } from "./common/context.ts";
import { answerEach } from "./common/each_number.ts";
import { explainNumber, Factoring, refuseRangeOptions } from "./common/factoring.ts";
import type { Line } from "./common/number_lines.ts";

/** The only operand as a shard, which prints what it has if its time runs out. */
async function printShard(context: CommandContext, factoring: Factoring, shard: Shard): Promise<number> {
  const { inputs } = context;
  if (inputs.has("prove")) throw new InputError("a shard has no factors to prove: give --prove to merge");
  const query = inputs.factoring(inputs.numberOperands(1, 1)[0]);
  const output = await context.open();
  const { answerShard } = await import("../../core/surface/queries/shards.ts");
  const { result, write } = await answerShard(query, shard, factoring.options);
  context.noteProbable(factoring.conclude(result).powers.at(-1)?.prime ?? 0n);
  await context.finish(output, write({ json: inputs.has("json"), exponents: inputs.has("exponents") }));
  return result.stoppedBy ? EXIT.failed : 0;
}

async function run(context: CommandContext): Promise<number | void> {
  const { inputs } = context;
  const format = inputs.has("json") ? "json" : inputs.has("exponents") ? "exponents" : "text";
  const stored = (["shard", "checkpoint"] as const).find((name) => inputs.has(name));
  if (inputs.has("range") ? stored === "shard" : stored && inputs.numberOperands(0, Infinity).length !== 1) {
    throw new InputError(`--${stored} is for one number, which must be an argument`);
  }
  if (inputs.has("range")) {
    const { answerRange } = await import("./common/ranges.ts");
    return await answerRange(context, (interval) => ({ command: "range", format, ...interval }));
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
    "prove",
    ...READING_OPTIONS,
    ...RESUMABLE_OPTIONS.filter((name) => name !== "log-segment"),
  ],
  shortH: "exponents",
  examples: ["2^128+1", "3000 --exponents", "--range 1e15 --dist 1000", "2^512+1 --time-limit 10"],
  run,
};
