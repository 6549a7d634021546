/** `circlesieve merge`: joins the files of a job's shards, and prints the whole job's answer. */

import { InputError } from "../../core/errors.ts";
import type { Gaps } from "../../core/jobs/gaps.ts";
import { joinShards } from "../../core/queries/merge.ts";
import type { IntervalQuery } from "../../core/queries/query.ts";
import { type AnyDocument, type Document, isOfFactoring } from "../../core/store/document.ts";
import { findShards, orderShards } from "../../core/store/shard_files.ts";
import { PRINTING_OPTIONS } from "../input/options.ts";
import { nameOfInput, readChunks } from "../process/streams.ts";
import { SYSTEM } from "../process/system.ts";
import type { Command, CommandContext } from "./common/context.ts";
import type { Reporter } from "./common/interval_query.ts";
import { reportCount } from "./count.ts";
import { printListed, reportGaps } from "./gaps.ts";
import { reportGoldbach } from "./goldbach.ts";

const REPORTERS = { count: reportCount, gaps: reportGaps(), goldbach: reportGoldbach };

async function run(context: CommandContext): Promise<number | void> {
  const paths = context.inputs.operands(SYSTEM.isTerminal("stdin") ? 1 : 0, Infinity);
  const found: AnyDocument[][] = [];
  // Bad options are refused before anything is read.
  context.inputs.settings();
  context.inputs.seconds("time-limit");
  const output = await context.open();
  const buffer = await context.openSpillBuffer();
  for (const path of paths.length > 0 ? paths : ["-"]) {
    found.push(await findShards(nameOfInput(path), readChunks(path), buffer));
  }
  const ordered = orderShards(found.flat());
  const json = context.inputs.has("json") || ordered.every((shard) => shard.json === true);
  if (ordered.every(isOfFactoring)) {
    return await (await import("./common/stored_factoring.ts")).mergeFactoring(context, output, ordered, json);
  }
  if (context.inputs.has("prove")) throw new InputError("--prove is for the shards of factor: leave it out");
  const shards = ordered as Document[];
  const [{ job: query }] = shards;
  context.noteProbable(query.stop);
  if (query.command === "gaps" && query.min !== null) {
    return await printListed(context, output, query, json, shards as (Document & { result: Gaps })[]);
  }
  const report = (REPORTERS[query.command] as Reporter<IntervalQuery>)(context, output, query, json);
  const result = await joinShards(shards);
  await report.print(result);
  return report.judge?.(result, query);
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
