/** `circlesieve isprime`: says of each number whether it is prime. */

import { verdictOf } from "../../core/engines/factoring/lines.ts";
import { MAX_U128 } from "../../core/foundation/arithmetic/integers.ts";
import { PROVEN_BELOW, testPrime } from "../../core/foundation/arithmetic/primality.ts";
import { answer, planQuery } from "../../core/surface/queries/answer.ts";
import { VERDICTS } from "../../core/surface/queries/descriptions/numbers.ts";
import { PRINTING_OPTIONS, READING_OPTIONS } from "../input/options.ts";
import { questionOptions, readQuestion } from "../input/questions.ts";
import type { Command, CommandContext } from "./common/context.ts";
import { answerEach } from "./common/each_number.ts";
import type { Line } from "./common/number_lines.ts";

async function run(context: CommandContext): Promise<number | void> {
  const { inputs } = context;
  const format = inputs.has("json") ? "json-verdict" : "verdict";
  const prove = inputs.has("prove");
  const lineFor = (n: bigint, isPrime: boolean): Line => ({
    line: verdictOf(n, isPrime, format, prove),
    fails: !isPrime,
  });
  const options = context.options();
  if (inputs.has("explain")) {
    const question = readQuestion(inputs, "isprime");
    return void await context.explains((given) => planQuery(question, given), options);
  }

  async function answerLong(numbers: bigint[], print: (lines: Line[]) => Promise<void>): Promise<void> {
    let next = 0;
    const take = (verdicts: boolean[]): Promise<void> =>
      print(verdicts.map((isPrime) => lineFor(numbers[next++], isPrime)));
    const question = { description: VERDICTS, query: { command: "isprime" as const, numbers, prove } };
    context.foresee((given) => planQuery(question, given), options);
    await answer(question, { ...options, take });
  }
  return await answerEach(context, {
    format,
    answer: (n) => Promise.resolve(lineFor(n, testPrime(n))),
    relabel: (line, expression) =>
      format === "verdict"
        ? line.replace(/^\d+/, expression)
        : `{"expression":${JSON.stringify(expression)},${line.slice(1)}`,
    together: { least: prove ? PROVEN_BELOW : MAX_U128 + 1n, answer: answerLong },
  });
}

export const ISPRIME_COMMAND: Command = {
  operands: "[N...]",
  summary: "say whether numbers below 2^65536 are prime",
  details:
    "Exits with 0 if all are, and 1 if not. With no N, numbers come from standard input,\nwhich may be a NewPGen, ABC or ABCD file.",
  options: [
    ...questionOptions("isprime"),
    ...READING_OPTIONS,
    "time-limit",
    "explain",
    "threads",
    "memory",
    ...PRINTING_OPTIONS,
  ],
  examples: ["97", "2^521-1 2^523-1", "--prove 427!+1"],
  run,
};
