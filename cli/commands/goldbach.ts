/** `circlesieve goldbach`: verifies Goldbach's conjecture in an interval. */

import type { Verdict } from "../../core/surface/queries/descriptions/goldbach.ts";
import type { Queries } from "../../core/surface/queries/query.ts";
import { RESUMABLE_OPTIONS } from "../input/options.ts";
import { questionOptions, readQuestion } from "../input/questions.ts";
import { EXIT } from "../process/exit_codes.ts";
import { answerQuestion, jsonHead, type Reporter, type Reporters, type ReportingCommand } from "./common/answering.ts";
import type { CommandContext } from "./common/context.ts";

type GoldbachQuery = Queries["goldbach" | "goldbach-verdict"];

const reportGoldbach: Reporter<GoldbachQuery> = (context, output, { description, query }, { json }) => ({
  print({ result, primality }): Promise<void> {
    const { checked, records, witnesses, counterexample } = description.present(query, result, []) as Verdict;
    const lines = [...records, ...witnesses ?? []].map((line) => `${Object.values(line).join(" ")}\n`);
    const verdict = { verified: counterexample === null, checked, records, witnesses, counterexample, primality };
    const members = JSON.stringify(verdict, (_key, value) => typeof value === "bigint" ? String(value) : value);
    return context.finish(output, json ? `${jsonHead(query)},${members.slice(1)}\n` : lines.join(""));
  },
  judge({ checked, counterexample }, { start, stop }): number {
    const evens = `checked ${checked} even number${checked === 1n ? "" : "s"} in [${start}, ${stop}]`;
    if (counterexample !== null) {
      context.note(`counterexample: ${counterexample} is not a sum of two primes (${evens})`);
      return EXIT.counterexample;
    }
    if (!context.inputs.has("quiet")) context.note(`verified: ${evens}, and each is a sum of two primes`);
    return 0;
  },
});

const reporters = { "goldbach": reportGoldbach, "goldbach-verdict": reportGoldbach } as Reporters;

function run(context: CommandContext): Promise<number | void> {
  const { inputs } = context;
  const alternative = inputs.has("no-records") ? undefined : "--no-records would give the verdict many times sooner";
  return answerQuestion(context, readQuestion(inputs, "goldbach"), reporters, { alternative });
}

export const GOLDBACH_COMMAND: ReportingCommand = {
  operands: "[START] STOP",
  summary: "verify that every even number from 4 on is a sum of two primes",
  details: 'Prints "n p" for each n whose least p with n - p prime exceeds that of every earlier n.\n' +
    "The verdict goes to standard error. A counterexample exits with 3.",
  options: [...questionOptions("goldbach"), ...RESUMABLE_OPTIONS],
  examples: [
    "1e9",
    "4e18 --dist 1e10 --no-records --witnesses 3",
    "1e9 --checkpoint run.json",
    "1e9 --shard 1/2 -o shard-1.json",
  ],
  reporters,
  run,
};
