/** `circlesieve sum`: adds up the primes of an interval, their powers, their reciprocals or their logarithms. */

import { COUNTING_VARIANTS, RESUMABLE_OPTIONS } from "../input/options.ts";
import { questionOptions, readQuestion } from "../input/questions.ts";
import { answerQuestion, type Reporters, type ReportingCommand } from "./common/answering.ts";
import { reportTally } from "./common/tallies.ts";

const reporters: Reporters = { tally: reportTally };

export const SUM_COMMAND: ReportingCommand = {
  operands: "[START] STOP",
  summary: "sum the primes in an interval",
  details: "The sum is exact. Both ends are included. With a pattern, every member of each tuple counts.",
  options: [...questionOptions("sum"), ...RESUMABLE_OPTIONS],
  variants: { ...COUNTING_VARIANTS, power: { help: "sum the K-th powers, K up to 4 (default: 1)" } },
  examples: ["2e6", "1e13", "1e9 --tuplet 2 --of reciprocal", "1e9 --of log --step 1e8"],
  reporters,
  run: (context) => answerQuestion(context, readQuestion(context.inputs, "sum"), reporters),
};
