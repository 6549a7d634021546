/** `circlesieve isprime`: says of each number whether it is prime. */

import { verdictOf } from "../../core/engines/factoring/lines.ts";
import { InputError } from "../../core/errors.ts";
import { MAX_TESTED, MAX_U128 } from "../../core/foundation/arithmetic/integers.ts";
import { PROVEN_BELOW, testPrime } from "../../core/foundation/arithmetic/primality.ts";
import { bothSigns } from "../../core/foundation/grammar/expression.ts";
import { answer, planQuery } from "../../core/surface/queries/answer.ts";
import type { Question } from "../../core/surface/queries/description.ts";
import { VERDICTS } from "../../core/surface/queries/descriptions/numbers.ts";
import type { Queries } from "../../core/surface/queries/query.ts";
import { PRINTING_OPTIONS, READING_OPTIONS } from "../input/options.ts";
import { questionOptions } from "../input/questions.ts";
import type { Command, CommandContext } from "./common/context.ts";
import { answerEach } from "./common/each_number.ts";
import type { Line, Typed } from "./common/number_lines.ts";

async function run(context: CommandContext): Promise<number | void> {
  const { inputs } = context;
  const format = inputs.has("json") ? "json-verdict" : "verdict";
  const prove = inputs.has("prove");
  const lineFor = ({ n, text }: Typed, isPrime: boolean): Line => ({
    line: verdictOf(n, isPrime, format, prove, text),
    fails: !isPrime,
  });
  const questionOf = (numbers: bigint[]): Question<Queries["isprime"]> => ({
    description: VERDICTS,
    query: { command: "isprime", numbers, prove },
  });
  inputs.checkOneForCheckpoint();
  const hasOneOperand = inputs.has("explain") || inputs.has("checkpoint");
  const texts = hasOneOperand ? bothSigns(inputs.numberOperands(1, 1)[0]) : [];
  if (texts.length > 1 && inputs.has("checkpoint")) {
    throw new InputError("--checkpoint is for one number, and ± gives two");
  }
  const options = context.options();
  if (inputs.has("explain")) {
    const question = questionOf(texts.map((text) => inputs.read("N", text, 0n, MAX_TESTED)));
    return void await context.explains((given) => planQuery(question, given), options);
  }

  async function answerLong(numbers: Typed[], print: (lines: Line[]) => Promise<void>): Promise<void> {
    let next = 0;
    const take = (verdicts: boolean[]): Promise<void> =>
      print(verdicts.map((isPrime) => lineFor(numbers[next++], isPrime)));
    const question = questionOf(numbers.map(({ n }) => n));
    context.foresee((given) => planQuery(question, given), options);
    await answer(question, { ...options, take });
  }
  return await answerEach(context, {
    format,
    most: MAX_TESTED,
    takesBothSigns: true,
    answer: (n, text) => Promise.resolve(lineFor({ n, text }, testPrime(n))),
    relabel: (line, expression) =>
      format === "verdict"
        ? expression + line.slice(line.lastIndexOf(":"))
        : `{"expression":${JSON.stringify(expression)},${line.slice(1)}`,
    together: { least: prove ? PROVEN_BELOW : MAX_U128 + 1n, answer: answerLong },
  });
}

export const ISPRIME_COMMAND: Command = {
  operands: "[N...]",
  summary: "say whether numbers of up to 1,000,000 bits are prime",
  details:
    "Exits with 0 if all are, and 1 if not. With no N, numbers come from standard input,\nwhich may be a NewPGen, ABC or ABCD file.",
  options: [
    ...questionOptions("isprime"),
    ...READING_OPTIONS,
    "checkpoint",
    "time-limit",
    "explain",
    "threads",
    "memory",
    ...PRINTING_OPTIONS,
  ],
  examples: ["97", "2^521-1 2^523-1", "--prove 427!+1", "--prove '242206083*2^38880±1'"],
  run,
};
