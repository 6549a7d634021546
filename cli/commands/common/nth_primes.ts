/** What nth, next and prev share: finding one prime, or one value of a variable, and printing it. */

import type { Question } from "../../../core/surface/queries/description.ts";
import { type OptionName, SIEVING_OPTIONS } from "../../input/options.ts";
import { answerQuestion, type Reporters } from "./answering.ts";
import { BY_ESTIMATE, type CommandContext } from "./context.ts";
import { solutionLines } from "./solutions.ts";

export const SEARCH_OPTIONS: OptionName[] = ["values", "checkpoint", "time-limit", ...SIEVING_OPTIONS];

const REPORTERS: Reporters = {
  nth: (context, output, _question, { json }) => ({
    print: ({ result, primality }) =>
      context.finish(output, json ? `{"prime":"${result}","primality":"${primality}"}\n` : `${result}\n`),
  }),
  "form-nth": (context, output, { query }, looks) => ({
    print: ({ result, primality }) => context.finish(output, [solutionLines(query, [result], primality, looks)]),
  }),
};

export function printNth(context: CommandContext, question: Question): Promise<number | void> {
  const { query } = question;
  context.inputs.refuseWithout("values", "form");
  const alternative = query.command === "nth" && query.from === 0n && query.modulus === 1n ? BY_ESTIMATE : undefined;
  return answerQuestion(context, question, REPORTERS, { alternative, looks: { values: context.inputs.has("values") } });
}
