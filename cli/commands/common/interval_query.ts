/**
 * What count, gaps and goldbach share: running a query with --shard and --checkpoint, and a way to print its result
 * that merge can use too.
 */

import { answer, answerShard, explainQuery } from "../../../core/queries/answer.ts";
import type { IntervalQuery, ResultOf, SpillingJob } from "../../../core/queries/query.ts";
import { sliceOf } from "../../../core/store/shard.ts";
import type { Output } from "../../output/output.ts";
import type { CommandContext } from "./context.ts";

/** How a command prints its answer. */
export interface Report<Q extends IntervalQuery> {
  /** Prints the result and finishes the output. */
  print(result: ResultOf<Q>): Promise<void>;
  /** Prints any verdict on the result for `interval`, which may be a shard's, and returns the exit code. */
  judge?(result: ResultOf<Q>, interval: Pick<IntervalQuery, "start" | "stop">): number;
}

export type Reporter<Q extends IntervalQuery> = (
  context: CommandContext,
  output: Output,
  query: Q,
  json: boolean,
) => Report<Q>;

/** The members that open every JSON answer about an interval, without the closing brace. */
export function jsonHead({ start, stop }: IntervalQuery): string {
  return `{"start":"${start}","stop":"${stop}"`;
}

export async function answerQuery<Q extends IntervalQuery>(
  context: CommandContext,
  query: Q,
  reporter: Reporter<Q>,
  spilling?: SpillingJob,
): Promise<number | void> {
  const { inputs } = context;
  const shard = inputs.shard();
  const checkpoint = context.checkpoint();
  const slice = sliceOf(query, shard);
  const json = inputs.has("json");
  const options = { ...context.settings(slice), shard, checkpoint, spilling, verify: context.verifier() };
  if (inputs.has("explain")) return await context.explain(await explainQuery(query, options));
  const output = await context.open();
  const report = reporter(context, output, query, json);
  context.noteProbable(slice.stop);

  if (!shard) {
    const result = await answer(query, options);
    context.clearProgress();
    await report.print(result);
    return report.judge?.(result, slice);
  }
  const content = await answerShard(query, shard, options);
  const { writeShard } = await import("../../../core/store/shard_files.ts");
  context.clearProgress();
  for (const chunk of writeShard(content, json, spilling?.list)) await output.write(chunk);
  await context.finish(output);
  return report.judge?.(content.result as ResultOf<Q>, slice);
}
