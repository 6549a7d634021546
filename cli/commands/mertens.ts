/** `circlesieve mertens`: the sum of the Möbius function. */

import { RESUMABLE_OPTIONS } from "../input/options.ts";
import { questionOptions, readQuestion } from "../input/questions.ts";
import { answerQuestion, type Reporters, type ReportingCommand } from "./common/answering.ts";
import { reportTally } from "./common/tallies.ts";

const reporters: Reporters = {
  mertens: (context, output, { query: { x } }, { json }) => ({
    print: ({ result: { sum } }) => context.finish(output, json ? `{"x":"${x}","mertens":"${sum}"}\n` : `${sum}\n`),
  }),
  tally: reportTally,
};

export const MERTENS_COMMAND: ReportingCommand = {
  operands: "X",
  summary: "sum the Möbius function from 1 to X",
  details: "X is below 2^63. The time grows as X^(2/3).",
  options: [...questionOptions("mertens"), ...RESUMABLE_OPTIONS.filter((name) => name !== "log-segment")],
  variants: { method: { choices: ["auto", "sieve", "combinatorial"], help: "auto, sieve or combinatorial" } },
  examples: ["1e9", "1e6 --step 1e5"],
  reporters,
  run: (context) => answerQuestion(context, readQuestion(context.inputs, "mertens"), reporters),
};
