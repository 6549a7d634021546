/** `circlesieve divisors`: lists all the divisors of each number. */

import { checkDivisorCount, listDivisors } from "../../core/engines/factoring/functions/values.ts";
import type { Primality } from "../../core/foundation/arithmetic/primality.ts";
import { finishInSlices } from "../../core/foundation/run/time_slices.ts";
import { PRINTING_OPTIONS, READING_OPTIONS } from "../input/options.ts";
import type { Command, CommandContext } from "./common/context.ts";
import { answerEach } from "./common/each_number.ts";
import { Factoring } from "./common/factoring.ts";
import type { Line } from "./common/number_lines.ts";

function lineFor(n: bigint, divisors: bigint[], primality: Primality, asJson: boolean): string {
  if (!asJson) return `${n}: ${divisors.join(" ")}\n`;
  return `{"n":"${n}","divisors":["${divisors.join('","')}"],"primality":"${primality}"}\n`;
}

function run(context: CommandContext): Promise<number> {
  context.inputs.checkOneForCheckpoint();
  const factoring = new Factoring(context, "text");

  async function answer(n: bigint, text: string): Promise<Line> {
    const query = { ...context.inputs.factoring(text, n), until: "too many divisors" as const };
    const { result: factors, primality } = await factoring.factor(query);
    checkDivisorCount(factors);
    const { powers, cofactors } = factors;
    if (cofactors.length > 0) return { line: "", fails: true };
    const divisors = await finishInSlices(listDivisors(powers), { slice: context.slice });
    context.notePrimality(primality);
    return { line: lineFor(n, divisors, primality, context.inputs.has("json")), fails: false };
  }
  return answerEach(context, { least: 1n, answer });
}

export const DIVISORS_COMMAND: Command = {
  operands: "[N...]",
  summary: "list all the divisors of numbers",
  details: 'Prints "12: 1 2 3 4 6 12" for each. With no N, numbers come from standard input.',
  options: [...READING_OPTIONS, "hex", "checkpoint", "time-limit", "threads", "memory", ...PRINTING_OPTIONS],
  examples: ["12", "2^64-1 --json"],
  run,
};
