/** `circlesieve candidates`: sieves forms of any size, and prints what is left for another program to test. */

import { inBatches } from "../../core/engines/jobs/text_list.ts";
import { writeValues } from "../../core/engines/jobs/value_text.ts";
import { linesIn } from "../../core/engines/search/files/converting.ts";
import { type Layout, LAYOUTS, nonReadersOf } from "../../core/engines/search/files/layouts.ts";
import { isHeader } from "../../core/engines/search/files/reading.ts";
import { readSieveFile } from "../../core/engines/search/files/sieve_file.ts";
import { formsOf } from "../../core/engines/search/form.ts";
import { InputError } from "../../core/errors.ts";
import type { Looks } from "../../core/surface/queries/description.ts";
import { describeFall } from "../../core/surface/queries/methods/deep_sieving.ts";
import type { Queries, Sieved } from "../../core/surface/queries/query.ts";
import { quote } from "../../core/surface/queries/validate.ts";
import { decodeChunks } from "../input/encodings.ts";
import { RESUMABLE_OPTIONS } from "../input/options.ts";
import { questionOptions, readQuestion } from "../input/questions.ts";
import type { Output } from "../output/output.ts";
import { readChunks } from "../process/streams.ts";
import { answerQuestion, type Reporter, type Reporters, type ReportingCommand } from "./common/answering.ts";
import type { CommandContext } from "./common/context.ts";

type Sieving = Queries["candidates" | "sieve-file"];

function* chunksOf(lines: Iterable<string>): Generator<string, void, void> {
  for (const batch of inBatches(lines)) yield `${batch.join("\n")}\n`;
}

function checkLayout(layout: string | undefined): void {
  if (layout === undefined || layout === "text" || Object.hasOwn(LAYOUTS, layout)) return;
  throw new InputError(`--format ${quote(layout)} is unknown: give text, newpgen or abc`);
}

function layoutOf(query: Queries["candidates"], { json, layout = "text" }: Looks): Partial<Layout> {
  const forms = formsOf(query);
  checkLayout(layout);
  if (json) return { around: [`{"${forms[0].variable}":"`, '"}'] };
  return layout === "text" ? {} : LAYOUTS[layout](forms, query.depth, query.stop);
}

/** Says what is left, what identities would do or have done, and who cannot read a file that has these `headers`. */
function noteOutcome(context: CommandContext, query: Sieving, result: Sieved, headers: string[]): void {
  if (context.inputs.has("quiet")) return;
  const { count, splits, seconds } = result;
  context.note(describeFall(count, query.depth, seconds));
  if (splits > 0 && query.algebraic) context.note(`identities split ${splits} more, which are dropped`);
  if (splits > 0 && !query.algebraic) context.note(`identities split ${splits} of them, which --algebraic would drop`);
  const others = [...new Set(headers.flatMap(nonReadersOf))];
  if (others.length > 0) context.note(`OpenPFGW reads this file, but ${others.join(" and ")} may not`);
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
    async print({ result }) {
      await context.finish(output, head);
      noteOutcome(context, query, result, header ? [header] : []);
    },
  };
};

/** The reporter of a file, which writes its factors to an output of their own, if there is one. */
function fileReporter(factorsOutput?: Output): Reporter<Queries["sieve-file"]> {
  return (context, output, { query }, { json, layout }) => ({
    async aside({ factors }) {
      if (factorsOutput) await context.finish(factorsOutput, chunksOf(factors()));
    },
    async print({ result }) {
      checkLayout(layout);
      const lines = [...result.lines(json ? "json" : layout)];
      await context.finish(output, chunksOf(lines));
      noteOutcome(context, query, result, lines.filter(isHeader));
    },
  });
}

async function runOnFile(context: CommandContext, path: string, layout?: string): Promise<number | void> {
  const { inputs } = context;
  inputs.operands(0, 0);
  context.checkDistinct(["from", "factors", "checkpoint"], ["factors", "output"]);
  // The options are checked before the file is waited for.
  readQuestion(inputs, "candidates", { from: "" });
  let text = "";
  for await (const chunk of decodeChunks(readChunks(context.system, path))) text += chunk;
  const question = readQuestion<Queries["sieve-file"]>(inputs, "candidates", { from: text });
  // A file that the layout cannot hold is refused before the work.
  if (layout === "newpgen") Array.from(linesIn(readSieveFile(text), layout, question.query.depth));
  const factors = inputs.has("factors") && !inputs.has("explain")
    ? await context.open(inputs.text("factors"))
    : undefined;
  return await answerQuestion(context, question, { "sieve-file": fileReporter(factors) }, { looks: { layout } });
}

const reporters: Reporters = { "candidates": reportCandidates, "sieve-file": fileReporter() };

function run(context: CommandContext): Promise<number | void> {
  const { inputs } = context;
  if (!inputs.has("depth")) throw inputs.usageError("--depth is missing, such as --depth 1e9");
  const layout = inputs.text("format")?.trim();
  checkLayout(layout);
  if (layout !== "text") inputs.refuseBoth("format", "json");
  if (inputs.has("from")) return runOnFile(context, inputs.text("from")!, layout);
  if (inputs.has("factors")) throw new InputError("--factors needs --from: write a file with a small --depth first");
  const fixed = inputs.has("form") ? {} : { forms: ["k"] };
  const question = readQuestion<Queries["candidates"]>(inputs, "candidates", fixed);
  layoutOf(question.query, { json: false, layout });
  return answerQuestion(context, question, reporters, { looks: { layout } });
}

export const CANDIDATES_COMMAND: ReportingCommand = {
  operands: "[START] STOP",
  summary: "sieve forms of any size, for another program to test",
  details:
    "Prints each value of the variable at which no form has a prime factor up to --depth, other than itself.\nWith --from and no operands, prints that file again, without the rows that fall.",
  options: [...questionOptions("candidates"), "factors", "format", ...RESUMABLE_OPTIONS],
  variants: {
    form: { help: "an expression in k or n, such as 'k*2^100000±1'; may be repeated (default: k)" },
    mod: { help: "only where the variable is R modulo M" },
    format: { choices: ["text", "newpgen", "abc"], help: "text, or newpgen or abc for the programs that test" },
    shard: { help: "sieve with part I of N of the primes, and print JSON for merge" },
  },
  examples: [
    "1 1e6 --form 'k*2^100000±1' --depth 1e9 --format newpgen",
    "1e6 2e6 --form '3*2^n+1' --depth 1e7",
    "--from sieve.abcd --depth 1e10 --factors factors.txt -o deeper.abcd",
  ],
  reporters,
  run,
};
