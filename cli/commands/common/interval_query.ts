/**
 * What the commands about an interval share: running a query with --shard and --checkpoint, and a way to print its
 * result that merge can use too.
 */

import { sliceOf } from "../../../core/foundation/store/shard.ts";
import { answer, planQuery } from "../../../core/surface/queries/answer.ts";
import type { IntervalQuery, Queries, QueryOptions, ResultOf } from "../../../core/surface/queries/query.ts";
import type { Looks } from "../../../core/surface/queries/shards.ts";
import type { Output } from "../../output/output.ts";
import type { CommandContext } from "./context.ts";

/** The queries that have shards and a report. */
export type StoredQuery = IntervalQuery | Queries["mertens"];

/** How a command prints its answer. */
export interface Report<Q extends StoredQuery> {
  /** Prints the result and finishes the output. */
  print(result: ResultOf<Q>): Promise<void>;
  /** Prints the items that come before the result, if it may have very many. */
  take?: QueryOptions["take"];
  /** Prints any verdict on the result for `interval`, which may be a shard's, and returns the exit code. */
  judge?(result: ResultOf<Q>, interval: Pick<IntervalQuery, "start" | "stop">): number;
}

export type Reporter<Q extends StoredQuery> = (
  context: CommandContext,
  output: Output,
  query: Q,
  looks: Looks,
) => Report<Q>;

/** The members that open every JSON answer about an interval, without the closing brace. */
export function jsonHead({ start, stop }: IntervalQuery): string {
  return `{"start":"${start}","stop":"${stop}"`;
}

interface Manner {
  /** Whether the answer has items that may be too many for the memory. */
  isLong?: boolean;
  /** Whether a reader may want only the first of them. */
  ramp?: boolean;
  looks?: Partial<Looks>;
  /** What would answer sooner, if the job is very long. */
  alternative?: string;
}

export async function answerQuery<Q extends StoredQuery>(
  context: CommandContext,
  query: Q,
  reporter: Reporter<Q>,
  { isLong = false, ramp, looks: own, alternative }: Manner = {},
): Promise<number | void> {
  const { inputs } = context;
  const slice = "stop" in query ? sliceOf(query, inputs.shard()) : { start: 1n, stop: query.x };
  const looks = { json: inputs.has("json"), ...own };
  const spill = isLong && (inputs.has("shard") || inputs.has("checkpoint"))
    ? await context.openSpillBuffer()
    : undefined;
  // Other lines than those of gaps make room for themselves beside the progress line.
  const options = { ...context.options(slice, isLong && !spill && query.command === "gaps"), spill, ramp };
  if (await context.explains((given) => planQuery(query, given), options, alternative)) return;
  const output = await context.open();
  const report = reporter(context, output, query, looks);
  if (!("forms" in query)) context.noteProbable(slice.stop);

  if (options.shard) {
    const { answerShard } = await import("../../../core/surface/queries/shards.ts");
    const { result, write } = await answerShard(query, options.shard, options);
    await context.finish(output, write(looks));
    return report.judge?.(result, slice);
  }
  const result = await answer(query, { ...options, take: report.take });
  context.clearProgress();
  await report.print(result);
  return report.judge?.(result, slice);
}
