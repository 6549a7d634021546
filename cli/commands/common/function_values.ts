/** What `totient`, `moebius` and `sigma` share: a line with a function's value for each number, or for a range. */

import { phrasesOf, valueLine, type ValueSpec } from "../../../core/engines/factoring/functions/value_lines.ts";
import {
  type ArithmeticFunction,
  checkValueSize,
  valueAt,
  valueFrom,
} from "../../../core/engines/factoring/functions/values.ts";
import { readRecords } from "../../../core/engines/factoring/lines.ts";
import type { Interval } from "../../../core/engines/jobs/job.ts";
import { InputError } from "../../../core/errors.ts";
import { max } from "../../../core/foundation/arithmetic/integers.ts";
import type { StreamQueries } from "../../../core/surface/queries/query.ts";
import { type OptionName, READING_OPTIONS, SIEVING_OPTIONS } from "../../input/options.ts";
import type { CommandContext } from "./context.ts";
import { answerEach } from "./each_number.ts";
import { explainNumber, Factoring, refuseRangeOptions } from "./factoring.ts";
import type { Line } from "./number_lines.ts";

export const FUNCTION_OPERANDS = "[N...] | --range [START] STOP";
export const FUNCTION_OPTIONS: OptionName[] = [
  "range",
  "dist",
  ...READING_OPTIONS,
  "hex",
  "checkpoint",
  "time-limit",
  ...SIEVING_OPTIONS.filter((name) => name !== "log-segment"),
];

const MAX_STREAMED_POWER = 32;

function queryForRange(context: CommandContext, spec: ValueSpec): (interval: Interval) => StreamQueries["values"] {
  const hasStart = context.inputs.numberOperands(0, 2).length > Number(!context.inputs.has("dist"));
  return ({ start, stop }) => {
    if (stop === 0n || (hasStart && start === 0n)) {
      throw new InputError(`0 has no ${spec.of.name}: start the range at 1`);
    }
    checkValueSize(spec.of, stop);
    return { command: "values", ...spec, start: max(1n, start), stop };
  };
}

export async function printValues(context: CommandContext, of: ArithmeticFunction): Promise<number | void> {
  const { inputs } = context;
  const spec: ValueSpec = { of, format: inputs.has("json") ? "json" : "text" };
  if (inputs.has("range")) {
    return await (await import("./ranges.ts")).answerValueRange(context, queryForRange(context, spec));
  }
  refuseRangeOptions(inputs);
  inputs.checkOneForCheckpoint();
  if (inputs.has("explain")) return await explainNumber(context);
  const factoring = new Factoring(context, "text");
  const until = of.name === "moebius" ? "a square" : undefined;

  async function answer(n: bigint, text: string): Promise<Line> {
    checkValueSize(of, n);
    const found = await factoring.factor({ ...inputs.factoring(text, n), until });
    const value = valueFrom(of, found.result);
    if (value === undefined) return { line: "", fails: true };
    // A square is a square whether or not its root is prime.
    const primality = value === 0n ? "proven" : found.primality;
    context.notePrimality(primality);
    return { line: valueLine(phrasesOf(spec, primality), n, value), fails: false };
  }
  function rewrite(piece: Uint8Array, refuse: (text: string) => void): string {
    const phrases = phrasesOf(spec);
    return readRecords(piece).map(({ n, factors }) =>
      n > 0n ? valueLine(phrases, n, valueAt(of, factors)) : refuse("0")
    )
      .join("");
  }
  // The lines of a whole piece are held at once, so they must be short.
  const isShort = of.name !== "sigma" || of.power <= MAX_STREAMED_POWER;
  return await answerEach(context, { least: 1n, answer, ...isShort && { format: "words", rewrite } });
}
