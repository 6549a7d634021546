/**
 * What count, gaps and goldbach share: running a query with --shard and --checkpoint, and a way to print its result
 * that merge can use too.
 */

import { answer, planQuery } from "../../../core/queries/answer.ts";
import type { IntervalQuery, QueryOptions, ResultOf } from "../../../core/queries/query.ts";
import { sliceOf } from "../../../core/store/shard.ts";
import type { SpillBuffer } from "../../../core/store/spill_buffer.ts";
import type { Output } from "../../output/output.ts";
import type { CommandContext } from "./context.ts";

/** How a command prints its answer. */
export interface Report<Q extends IntervalQuery> {
  /** Prints the result and finishes the output. */
  print(result: ResultOf<Q>): Promise<void>;
  /** Prints the items that come before the result, if it may have very many. */
  take?: QueryOptions["take"];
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
  { streams = false, spill }: { streams?: boolean; spill?: SpillBuffer } = {},
): Promise<number | void> {
  const { inputs } = context;
  const slice = sliceOf(query, inputs.shard());
  const json = inputs.has("json");
  const options = { ...context.options(slice, streams), spill };
  if (inputs.has("explain")) return await context.explain(await planQuery(query, options));
  const output = await context.open();
  const report = reporter(context, output, query, json);
  context.noteProbable(slice.stop);

  if (options.shard) {
    const { answerShard } = await import("../../../core/queries/shards.ts");
    const { result, write } = await answerShard(query, options.shard, options);
    await context.finish(output, write({ json }));
    return report.judge?.(result, slice);
  }
  const result = await answer(query, { ...options, take: report.take });
  context.clearProgress();
  await report.print(result);
  return report.judge?.(result, slice);
}
