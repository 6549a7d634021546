/** What count, gaps and goldbach share: --shard, --checkpoint, and an answer that merge can print too. */

import { answer, answerShard, explainAnswer } from "../core/queries/answer.ts";
import type { Listing } from "../core/queries/solve.ts";
import { type Query, type ResultOf, sliceOf } from "../core/store/query.ts";
import type { Output } from "./output.ts";
import type { Session } from "./session.ts";

/** How a command prints its answer. */
export interface Report<Q extends Query> {
  /** Prints it and finishes the output. */
  print(result: ResultOf<Q>): Promise<void>;
  /** Gives any verdict on a result, which is one shard's if `interval` is not the query's. Returns the exit code. */
  judge?(result: ResultOf<Q>, interval: Pick<Query, "start" | "stop">): number;
}

export type Reporter<Q extends Query> = (session: Session, output: Output, query: Q, json: boolean) => Report<Q>;

/** The members that open every JSON answer about an interval, without the closing brace. */
export function jsonHead({ start, stop }: Query): string {
  return `{"start":"${start}","stop":"${stop}"`;
}

export async function answerQuery<Q extends Query>(
  session: Session,
  query: Q,
  reporter: Reporter<Q>,
  listing?: Listing,
): Promise<number | void> {
  const { inputs } = session;
  const shard = inputs.shard();
  const checkpoint = session.checkpoint();
  const slice = shard ? sliceOf(query, shard) : query;
  const json = inputs.has("json");
  const options = { ...session.settings(slice), shard, checkpoint, listing, verify: session.verifier() };
  if (inputs.has("explain")) return await session.explain(await explainAnswer(query, options));
  const output = await session.open();
  const report = reporter(session, output, query, json);
  session.noteProbable(slice.stop);

  if (!shard) {
    const result = await answer(query, options);
    session.clearProgress();
    await report.print(result);
    return report.judge?.(result, slice);
  }
  const content = await answerShard(query, shard, options);
  const { writeShard } = await import("../core/store/shards.ts");
  session.clearProgress();
  for (const chunk of writeShard(content, json, listing?.list)) await output.write(chunk);
  await session.finish(output);
  return report.judge?.(content.result as ResultOf<Q>, slice);
}
