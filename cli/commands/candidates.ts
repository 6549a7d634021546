/** `circlesieve candidates`: sieves forms of any size, and prints what is left for another program to test. */

import { writeValues } from "../../core/engines/jobs/value_text.ts";
import { abcLayout, type Layout, newPGenLayout } from "../../core/engines/search/files/layouts.ts";
import { formsOf } from "../../core/engines/search/form.ts";
import { InputError } from "../../core/errors.ts";
import type { Looks } from "../../core/surface/queries/description.ts";
import { describeFall } from "../../core/surface/queries/methods/sieved_candidates.ts";
import type { Queries } from "../../core/surface/queries/query.ts";
import { quote } from "../../core/surface/queries/validate.ts";
import { RESUMABLE_OPTIONS } from "../input/options.ts";
import { questionOptions, readQuestion } from "../input/questions.ts";
import { answerQuestion, type Reporter, type Reporters, type ReportingCommand } from "./common/answering.ts";
import type { CommandContext } from "./common/context.ts";

function layoutOf(query: Queries["candidates"], { json, layout = "text" }: Looks): Partial<Layout> {
  const forms = formsOf(query);
  if (json) return { around: [`{"${forms[0].variable}":"`, '"}'] };
  if (layout === "text") return {};
  if (layout === "newpgen" || layout === "abc") {
    return (layout === "abc" ? abcLayout : newPGenLayout)(forms, query.depth);
  }
  throw new InputError(`--format ${quote(layout)} is unknown: give text, newpgen or abc`);
}

const reportCandidates: Reporter<Queries["candidates"]> = (context, output, { query }, looks) => {
  const { header, around: [before, after] = ["", ""] } = layoutOf(query, looks);
  let head = header ? `${header}\n` : "";
  return {
    async take(found) {
      context.clearProgress();
      if (head) await output.write(head);
      head = "";
      for (const values of found) await output.writeLines(writeValues(values, before, `${after}\n`));
    },
    async print({ result: { count, seconds } }) {
      await context.finish(output, head);
      if (!context.inputs.has("quiet")) context.note(describeFall(count, query.depth, seconds));
    },
  };
};

const reporters: Reporters = { candidates: reportCandidates };

function run(context: CommandContext): Promise<number | void> {
  const { inputs } = context;
  if (!inputs.has("depth")) throw inputs.usageError("--depth is missing, such as --depth 1e9");
  const question = readQuestion<Queries["candidates"]>(
    inputs,
    "candidates",
    inputs.has("form") ? {} : { forms: ["k"] },
  );
  const layout = inputs.text("format")?.trim();
  if (layout !== "text") inputs.refuseBoth("format", "json");
  layoutOf(question.query, { json: false, layout });
  return answerQuestion(context, question, reporters, { looks: { layout } });
}

export const CANDIDATES_COMMAND: ReportingCommand = {
  operands: "[START] STOP",
  summary: "sieve forms of any size, for another program to test",
  details: "Prints each value of the variable at which no form has a prime factor up to --depth, other than itself.",
  options: [...questionOptions("candidates"), "format", ...RESUMABLE_OPTIONS],
  variants: {
    form: { help: "an expression in k or n, such as 'k*2^100000±1'; may be repeated (default: k)" },
    mod: { help: "only where the variable is R modulo M" },
    format: { choices: ["text", "newpgen", "abc"], help: "text, or newpgen or abc for LLR, PRST and OpenPFGW" },
    shard: { help: "sieve with part I of N of the primes, and print JSON for merge" },
  },
  examples: ["1 1e6 --form 'k*2^100000±1' --depth 1e9 --format newpgen", "1e6 2e6 --form '3*2^n+1' --depth 1e7"],
  reporters,
  run,
};
