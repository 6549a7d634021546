/** `circlesieve factor`: factors numbers one by one, or a whole range by a sieve. */

import { InputError } from "../../core/errors.ts";
import type { LineFormat } from "../../core/factoring/lines.ts";
import { READING_OPTIONS, RESUMABLE_OPTIONS } from "../input/options.ts";
import type { Command, CommandContext } from "./common/context.ts";
import { answerEach } from "./common/each_number.ts";
import { factorLiner } from "./common/factor_line.ts";
import { numberFactorer, refuseRangeOptions } from "./common/number_factorer.ts";
import type { Line } from "./common/number_lines.ts";

const loadModes = () => import("./common/factor_modes.ts");

function lineFormatOf({ inputs }: CommandContext): LineFormat {
  return inputs.has("json") ? "json" : inputs.has("exponents") ? "exponents" : "text";
}

async function run(context: CommandContext): Promise<number | void> {
  const { inputs } = context;
  const format = lineFormatOf(context);
  const stored = (["shard", "checkpoint"] as const).find((name) => inputs.has(name));
  if (stored && (inputs.has("range") || inputs.numberOperands(0, Infinity).length !== 1)) {
    throw new InputError(`--${stored} is for one number, which must be an argument`);
  }
  if (inputs.has("range")) {
    return await (await loadModes()).answerRange(context, (interval) => ({ command: "range", format, ...interval }));
  }
  refuseRangeOptions(inputs);
  if (inputs.has("explain")) return await (await loadModes()).explainNumber(context);
  if (stored) return await (await import("./common/stored_factoring.ts")).factorStored(context, format);

  const factor = numberFactorer(context, format);

  const lineFor = factorLiner(context, format);

  async function answer(n: bigint, text: string): Promise<Line> {
    const begun = performance.now();
    return await lineFor(await factor(n, text), begun);
  }
  return await answerEach(context, { format, answer });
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
    "time-limit",
    ...RESUMABLE_OPTIONS.filter((name) => name !== "log-segment"),
  ],
  shortH: "exponents",
  examples: ["2^128+1", "3000 --exponents", "--range 1e15 --dist 1000", "2^512+1 --time-limit 10"],
  run,
};
