/** `circlesieve merge`: joins the files of a job's shards, and prints the whole job's answer. */

import { InputError } from "../../core/errors.ts";
import type { Query } from "../../core/surface/queries/query.ts";
import { mergeInto, readShards } from "../../core/surface/queries/shards.ts";
import { PRINTING_OPTIONS } from "../input/options.ts";
import { printAnswer, type Reporter, type ReportingCommand } from "./common/answering.ts";
import type { Command, CommandContext } from "./common/context.ts";

type Commands = Record<string, () => Promise<Command>>;

/** The command that made the shards prints their answer. */
async function run(context: CommandContext, commands: Commands): Promise<number | void> {
  const { inputs } = context;
  const sources = context.sources();
  const options = context.options();
  const output = await context.open();
  const set = await readShards(sources, await context.openSpillBuffer());
  const { description, query } = set;
  if (inputs.has("prove") && !description.withProofs) {
    throw new InputError("--prove is for the shards of factor: leave it out");
  }
  const looks = {
    ...set.looks,
    json: inputs.has("json") || set.looks.json,
    exponents: inputs.has("exponents") || set.looks.exponents,
  };
  const command = await commands[description.command]();
  if (command.merge) return await command.merge(context, output, { ...set, looks });
  const reporter = (command as ReportingCommand).reporters[query.command] as Reporter<Query>;
  const interval = "stop" in query ? query : undefined;
  const report = reporter(context, output, set, looks);
  return await printAnswer(context, report, interval, (take) => mergeInto(set, { ...options, take }));
}

/** The command, given all the others. */
export function mergeCommand(commands: Commands): Command {
  return {
    operands: "FILE...",
    completes: "files",
    summary: "join the results of --shard, and print the whole job's answer",
    details: "Takes them in any order, and any number in a file. A FILE of -, or none, is standard input.",
    options: ["exponents", "prove", "time-limit", "threads", "memory", ...PRINTING_OPTIONS],
    examples: ["shard-*.json", "- < all.json"],
    run: (context) => run(context, commands),
  };
}
