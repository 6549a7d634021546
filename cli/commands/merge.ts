/** `circlesieve merge`: joins the files of a job's shards, and prints the whole job's answer. */

import { outlookAfter } from "../../core/engines/factoring/curves/series.ts";
import { InputError } from "../../core/errors.ts";
import type { Document } from "../../core/foundation/store/document.ts";
import type { IntervalQuery, Queries, Query } from "../../core/surface/queries/query.ts";
import { mergeInto, readShards } from "../../core/surface/queries/shards.ts";
import { PRINTING_OPTIONS } from "../input/options.ts";
import type { Output } from "../output/output.ts";
import { EXIT } from "../process/exit_codes.ts";
import { reportCandidates } from "./candidates.ts";
import type { Command, CommandContext } from "./common/context.ts";
import { describeOutlook, Factoring } from "./common/factoring.ts";
import { reportFormCount, reportSolutions } from "./common/form_queries.ts";
import type { Reporter, StoredQuery } from "./common/interval_query.ts";
import { reportTally } from "./common/tallies.ts";
import { reportCount } from "./count.ts";
import { reportGaps, reportHistogram } from "./gaps.ts";
import { reportGoldbach } from "./goldbach.ts";
import { reportMertens } from "./mertens.ts";

const REPORTERS = {
  count: reportCount,
  gaps: reportGaps,
  goldbach: reportGoldbach,
  "goldbach-verdict": reportGoldbach,
  tally: reportTally,
  histogram: reportHistogram,
  mertens: reportMertens,
  "form-count": reportFormCount,
  "form-list": reportSolutions,
  candidates: reportCandidates,
};

/** Finishes what the shards began, and prints its line. What a cluster's curves have not split is left as it is. */
async function mergeFactors(
  context: CommandContext,
  output: Output,
  shards: Document<Query>[],
  json: boolean,
): Promise<number> {
  const exponents = context.inputs.has("exponents") || shards.every((shard) => shard.exponents === true);
  const factoring = new Factoring(context, json ? "json" : exponents ? "exponents" : "text");
  const query = { ...shards[0].job as Queries["factor"], prove: context.inputs.has("prove") };
  const result = factoring.conclude(await mergeInto(query, shards, factoring.options));
  for (const { n, tried } of result.stoppedBy ? [] : result.cofactors) {
    const outlook = outlookAfter(tried, n);
    context.note(describeOutlook(n, outlook) + (outlook ? " on one thread" : ""));
  }
  const { line, fails } = factoring.lineFor(result);
  await context.finish(output, line);
  return fails ? EXIT.failed : 0;
}

async function run(context: CommandContext): Promise<number | void> {
  const sources = context.sources();
  const options = context.options();
  const output = await context.open();
  const shards = await readShards(sources, await context.openSpillBuffer());
  const json = context.inputs.has("json") || shards.every((shard) => shard.json === true);
  if (shards[0].job.command === "factor") return await mergeFactors(context, output, shards, json);
  if (context.inputs.has("prove")) throw new InputError("--prove is for the shards of factor: leave it out");
  const query = shards[0].job as StoredQuery;
  if ("stop" in query && !("forms" in query)) context.noteProbable(query.stop);
  const [{ values, layout }] = shards;
  const looks = { json, values: values === true, layout: typeof layout === "string" ? layout : undefined };
  const report = (REPORTERS[query.command] as Reporter<StoredQuery>)(context, output, query, looks);
  const result = await mergeInto(query, shards, { ...options, take: report.take });
  await report.print(result);
  return report.judge?.(result, query as IntervalQuery);
}

export const MERGE_COMMAND: Command = {
  operands: "FILE...",
  completes: "files",
  summary: "join the results of --shard, and print the whole job's answer",
  details: "Takes them in any order, and any number in a file. A FILE of -, or none, is standard input.",
  options: ["exponents", "prove", "time-limit", "threads", "memory", ...PRINTING_OPTIONS],
  examples: ["shard-*.json", "- < all.json"],
  run,
};
