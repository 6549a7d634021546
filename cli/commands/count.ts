/** `circlesieve count`: counts the primes or tuples in an interval. */

import type { Interval } from "../../core/engines/jobs/job.ts";
import { isPlain } from "../../core/engines/jobs/tuples.ts";
import type { QueryAnswer } from "../../core/surface/queries/answer.ts";
import type { Looks } from "../../core/surface/queries/description.ts";
import type { Queries } from "../../core/surface/queries/query.ts";
import { COUNTING_VARIANTS, RESUMABLE_OPTIONS } from "../input/options.ts";
import { questionOptions, readQuestion } from "../input/questions.ts";
import type { Output } from "../output/output.ts";
import { answerQuestion, jsonHead, type Reporters, type ReportingCommand } from "./common/answering.ts";
import { BY_ESTIMATE, type CommandContext } from "./common/context.ts";
import { reportTally } from "./common/tallies.ts";

const reportCount = (context: CommandContext, output: Output, { query }: { query: Interval }, { json }: Looks) => ({
  print: ({ result: { count }, primality }: QueryAnswer<Queries["count" | "form-count"]>) =>
    context.finish(output, json ? `${jsonHead(query)},"count":"${count}","primality":"${primality}"}\n` : `${count}\n`),
});

const reporters: Reporters = { "count": reportCount, "form-count": reportCount, "tally": reportTally };

async function run(context: CommandContext): Promise<number | void> {
  const { inputs } = context;
  if (inputs.has("estimate")) return await (await import("./common/estimates.ts")).printEstimate(context, "count");
  const question = readQuestion(inputs, "count");
  const alternative = question.query.command === "count" && isPlain(question.query) ? BY_ESTIMATE : undefined;
  return await answerQuestion(context, question, reporters, { alternative });
}

export const COUNT_COMMAND: ReportingCommand = {
  operands: "[START] STOP",
  summary: "count the primes or tuples in an interval",
  details: "Both ends are included. A tuple counts when all its members lie in the interval.",
  options: [...questionOptions("count"), "estimate", ...RESUMABLE_OPTIONS],
  variants: {
    ...COUNTING_VARIANTS,
    mod: { help: "alone, count each class modulo M; with --residue, only that class" },
    prove: { help: "with --form, prove each prime" },
  },
  examples: [
    "1e15",
    "1e18 --dist 1e6 --verify",
    "1e9 --tuplet 2",
    "1e12 --mod 4",
    "1e9 --step 1e8",
    "1e9 --form k --form 2k+1",
  ],
  reporters,
  run,
};
