/**
 * What the commands with one result share: running a query with --explain, --shard and --checkpoint, and a way to
 * print its answer that `merge` can use too.
 */

import type { Interval } from "../../../core/engines/jobs/job.ts";
import { sliceOf } from "../../../core/foundation/store/shard.ts";
import { answer, planQuery, type QueryAnswer } from "../../../core/surface/queries/answer.ts";
import type { Looks, Question } from "../../../core/surface/queries/description.ts";
import type { ItemOf, Queries, Query, ResultOf, Take } from "../../../core/surface/queries/query.ts";
import type { Output } from "../../output/output.ts";
import type { Command, CommandContext } from "./context.ts";

/** How a command prints its answer. */
export interface Report<Q extends Query> {
  /** Prints the items that come before the result, if it may have very many. */
  take?: Take<ItemOf<Q>>;
  /** Prints the result and finishes the output. */
  print(answer: QueryAnswer<Q>): Promise<void>;
  /** Writes any second file. It does so for a shard too. */
  aside?(result: ResultOf<Q>): Promise<void>;
  /** Prints any verdict on the result for an `interval`, which may be a shard's, and returns the exit code. */
  judge?(result: ResultOf<Q>, interval: Interval): number;
}

export type Reporter<Q extends Query> = (
  context: CommandContext,
  output: Output,
  question: Question<Q>,
  looks: Looks,
) => Report<Q>;

/** A command's reporter for each of its queries. */
export type Reporters = { [Name in keyof Queries]?: Reporter<Queries[Name]> };

/** A command whose queries have shards, or may be asked in several ways. */
export interface ReportingCommand extends Command {
  reporters: Reporters;
}

/** The members that open every JSON answer about an interval, without the closing brace. */
export function jsonHead({ start, stop }: Interval): string {
  return `{"start":"${start}","stop":"${stop}"`;
}

/** Prints the answer that `find` gives, and returns the exit code. */
export async function printAnswer<Q extends Query>(
  context: CommandContext,
  report: Report<Q>,
  interval: Interval | undefined,
  find: (take: Report<Q>["take"]) => Promise<QueryAnswer<Q>>,
): Promise<number | void> {
  const found = await find(report.take);
  context.clearProgress();
  context.notePrimality(found.primality);
  await report.aside?.(found.result);
  await report.print(found);
  return report.judge?.(found.result, interval!);
}

interface Manner {
  /** Whether the answer's lines make no room for themselves beside a progress line. */
  streams?: boolean;
  /** Whether a reader may want only the first lines. */
  ramp?: boolean;
  looks?: Partial<Looks>;
  /** What would answer sooner, if the job is very long. */
  alternative?: string;
}

export async function answerQuestion<Q extends Query>(
  context: CommandContext,
  question: Question<Q>,
  reporters: Reporters,
  { streams, ramp, looks: own, alternative }: Manner = {},
): Promise<number | void> {
  const { inputs } = context;
  const { description, query } = question;
  const slice = "stop" in query ? sliceOf(query, inputs.shard()) : undefined;
  const looks = { json: inputs.has("json"), ...description.looks, ...own };
  const isStored = inputs.has("shard") || inputs.has("checkpoint");
  const spill = isStored && description.entriesOf ? await context.openSpillBuffer() : undefined;
  const options = { ...context.options(slice, streams && !isStored), spill, ramp };
  if (await context.explains((given) => planQuery(question, given), options, alternative)) return;
  const output = await context.open();
  const report = (reporters[query.command] as unknown as Reporter<Q>)(context, output, question, looks);
  if (!options.shard) {
    return await printAnswer(context, report, slice, (take) => answer(question, { ...options, take }));
  }

  const { answerShard } = await import("../../../core/surface/queries/shards.ts");
  const { result, primality, write } = await answerShard(question, options.shard, options);
  context.notePrimality(primality);
  await report.aside?.(result);
  await context.finish(output, write(looks));
  return report.judge?.(result, slice!);
}
