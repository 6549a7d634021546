/** `circlesieve factor`: factors numbers one by one, or a whole range by a sieve. */

import { MAX_U64 } from "../../core/arithmetic/integers.ts";
import { InputError } from "../../core/errors.ts";
import { Factorer } from "../../core/factoring/factorer.ts";
import { Factorization } from "../../core/factoring/factorization.ts";
import type { LineFormat } from "../../core/factoring/lines.ts";
import { answer, explainQuery } from "../../core/queries/answer.ts";
import { RESUMABLE_OPTIONS } from "../input/options.ts";
import type { Command, CommandContext } from "./common/context.ts";
import { type Answer, NumberStream } from "./common/number_stream.ts";
import { soleNumber, watchedFactoring } from "./common/watched_factoring.ts";

function lineFormatOf({ inputs }: CommandContext): LineFormat {
  return inputs.has("json") ? "json" : inputs.has("exponents") ? "exponents" : "text";
}

async function factorWholeRange(context: CommandContext): Promise<void> {
  const { inputs } = context;
  const interval = inputs.interval();
  const format = lineFormatOf(context);
  if (interval.stop > MAX_U64) {
    throw new InputError(
      `--range ends at 2^64-1, not ${interval.stop}: send larger numbers to standard input, as from seq`,
    );
  }
  const { openStream } = await import("../../core/queries/choose_stream.ts");
  const stream = openStream({ command: "range", format, ...interval }, context.settings(interval, true));
  if (inputs.has("explain")) return await context.explain(stream.explain());
  const output = await context.open();
  for await (const piece of stream.pieces()) await output.write(piece);
  await context.finish(output);
}

async function explainNumber(context: CommandContext): Promise<void> {
  const { inputs } = context;
  const factorer = new Factorer();
  const factorization = new Factorization(factorer.machine, soleNumber(context));
  const options = { ...inputs.settings(), shard: inputs.shard() };
  await context.explain(await explainQuery({ command: "factor", factorer, factorization }, options));
}

async function run(context: CommandContext): Promise<number | void> {
  const { inputs } = context;
  const format = lineFormatOf(context);
  const stored = (["shard", "checkpoint"] as const).find((name) => inputs.has(name));
  if (stored && (inputs.has("range") || inputs.operands(0, Infinity).length !== 1)) {
    throw new InputError(`--${stored} is for one number, which must be an argument`);
  }
  if (inputs.has("range")) return await factorWholeRange(context);
  if (inputs.has("dist") || (inputs.text("method")?.trim() ?? "auto") !== "auto") {
    throw new InputError(`--${inputs.has("dist") ? "dist" : "method"} is for a range: add --range, or leave it out`);
  }
  if (inputs.has("explain")) return await explainNumber(context);
  if (stored) return await (await import("./common/stored_factoring.ts")).factorStored(context, format);
  const factorer = new Factorer();
  const watched = watchedFactoring(context, format);
  const answerOne: Answer = (n) => {
    const factorization = new Factorization(factorer.machine, n);
    return watched(factorization, (settings) => answer({ command: "factor", factorer, factorization }, settings));
  };
  const numbers = new NumberStream(context, await context.open(), factorer.machine, format, answerOne);
  return await numbers.run(inputs.operands(0, Infinity));
}

export const FACTOR_COMMAND: Command = {
  operands: "[N...] | --range [START] STOP",
  summary: "factor numbers below 2^1024, or a whole range",
  details: 'Prints "12: 2 2 3" for each, as GNU factor does. With no N, numbers come from standard input.',
  options: ["range", "dist", "exponents", "time-limit", ...RESUMABLE_OPTIONS.filter((name) => name !== "log-segment")],
  examples: ["2^128+1", "3000 --exponents", "--range 1e15 --dist 1000", "2^512+1 --time-limit 10"],
  run,
};
