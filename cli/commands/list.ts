/** `circlesieve list`: prints the primes or tuples in an interval. */

import { type Format, tupleLines } from "../../core/engines/jobs/printer.ts";
import { InputError } from "../../core/errors.ts";
import { abridged, MAX_NUMBER, MAX_U64, min } from "../../core/foundation/arithmetic/integers.ts";
import { RAMPED_LENGTH } from "../../core/foundation/sieve/tuning.ts";
import { openFirstLines } from "../../core/surface/queries/first_lines.ts";
import { openListing } from "../../core/surface/queries/listing.ts";
import type { AsyncStream } from "../../core/surface/queries/method.ts";
import type { Queries, QueryOptions } from "../../core/surface/queries/query.ts";
import { quote, refuseToStoreFirst } from "../../core/surface/queries/validate.ts";
import type { Inputs } from "../input/inputs.ts";
import { RESUMABLE_OPTIONS } from "../input/options.ts";
import { questionOptions, readQuestion } from "../input/questions.ts";
import { answerQuestion, type Reporter, type Reporters, type ReportingCommand } from "./common/answering.ts";
import type { CommandContext } from "./common/context.ts";
import { reportSolutions } from "./common/solutions.ts";
import { printStream } from "./common/streams.ts";

function formatOf(inputs: Inputs, stop: bigint): Format {
  const format = inputs.text("format")?.trim() ?? "text";
  if (format === "text") return inputs.has("json") ? "json" : "text";
  if (format !== "u64") throw new InputError(`--format ${quote(format)} is unknown: give text or u64`);
  inputs.refuseBoth("format", "json");
  if (stop > MAX_U64) {
    throw new InputError(`STOP ${abridged(stop)} does not fit --format u64: it may be at most 2^64-1`);
  }
  return format;
}

/** Prints the tuples of merged shards, as a listing would have. */
const reportTuples: Reporter<Queries["tuples"]> = (context, output, { description, query }, { json, layout }) => ({
  async take(tuples) {
    context.clearProgress();
    context.notePrimality(description.primality(query));
    if (layout === "u64") return await output.write(new Uint8Array(BigUint64Array.from(tuples.flat()).buffer));
    await output.writeLines(tupleLines(tuples, json ? "json" : "text", description.primality(query)));
  },
  print: () => context.finish(output),
});

const reporters: Reporters = { "tuples": reportTuples, "form-list": reportSolutions };

async function run(context: CommandContext): Promise<number | void> {
  const { inputs } = context;
  const question = readQuestion<Queries["tuples" | "form-list"]>(inputs, "list");
  const { description, query } = question;
  const format = formatOf(inputs, query.count && query.stop === MAX_NUMBER ? query.start : query.stop);
  inputs.refuseWithout("values", "form");
  if (format === "u64") inputs.refuseBoth("format", "values");
  refuseToStoreFirst(query, { checkpoint: inputs.text("checkpoint"), shard: inputs.shard() });
  if (query.command === "form-list" && format === "u64") query.stop = min(query.stop, MAX_U64);
  if (query.command === "form-list" || inputs.has("shard")) {
    const looks = { values: inputs.has("values"), layout: format === "u64" ? format : undefined };
    return await answerQuestion(context, question, reporters, { ramp: query.command === "form-list", looks });
  }
  // A reader such as `head` may want only the first lines of a listing that would never end.
  const { count, ...whole } = query;
  const options = {
    ...context.options(count ? undefined : query, true),
    ramp: query.stop - query.start > RAMPED_LENGTH,
  };
  const listing = { ...whole, command: "list" as const, format };
  const openFirst = (given: typeof listing, options: QueryOptions): AsyncStream =>
    openFirstLines(given, count!, options, (primality) => context.notePrimality(primality));
  await printStream(context, count ? openFirst : openListing, listing, options, async () => {
    const output = await context.open();
    if (!count) context.notePrimality(description.primality(query));
    return { output, isText: format !== "u64" };
  });
}

export const LIST_COMMAND: ReportingCommand = {
  operands: "[START] STOP",
  summary: "list the primes or tuples in an interval",
  details:
    "One a line, ascending. Both ends are included. The members of a tuple share a line.\nWith --count, a single operand is START, and there need be no STOP.",
  options: [...questionOptions("list"), "values", "format", ...RESUMABLE_OPTIONS],
  variants: { count: { help: "print only the first K lines" } },
  examples: [
    "100",
    "1e18 --count 10 --tuplet 2",
    "2^64 --dist 200",
    "1000 --pattern 0,2,6",
    "1e6 --format u64 -o primes.bin",
    "1e5 --form 'k*2^100±1'",
  ],
  reporters,
  run,
};
