/** The library's calls that spread one job over many processes. */

import { InputError } from "../errors.ts";
import { answerShard } from "../queries/answer.ts";
import { joinShards } from "../queries/merge.ts";
import type { IntervalQuery } from "../queries/query.ts";
import { type AnyDocument, type Document, isOfFactoring } from "../store/document.ts";
import { findShards, orderShards, writeShard } from "../store/shard_files.ts";
import { SpillBuffer } from "../store/spill_buffer.ts";
import type { CheckpointOptions, Integer, PatternOptions } from "./options.ts";
import { type Gap, type GoldbachResult, publicGaps, publicVerdict } from "./results.ts";
import { checkResumable, countQuery, gapsQuery, goldbachQuery } from "./to_query.ts";
import { checkSmall, MAX_SHARDS } from "./validate.ts";

/**
 * A job that can be sharded: the arguments of `countPrimes`, `primeGaps` or `verifyGoldbach`.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { runShard, type ShardJob } from "@circlesieve/circlesieve";
 *
 * const job: ShardJob = { command: "gaps", start: 0, stop: 1e6, min: 100 };
 * equal(JSON.parse(await runShard(job, 1, 8)).job.min, "100");
 * ```
 */
export type ShardJob =
  & { start: Integer; stop: Integer }
  & (({ command: "count" } & PatternOptions) | { command: "gaps"; min?: Integer } | { command: "goldbach" });

function queryOf(job: ShardJob): IntervalQuery {
  if (typeof job !== "object" || job === null) throw new TypeError("job must be an object");
  const { command, start, stop } = job;
  if (command === "count") return countQuery(start, stop, job);
  if (command === "gaps") return gapsQuery(start, stop, job);
  if (command === "goldbach") return goldbachQuery(start, stop);
  throw new InputError(`command must be count, gaps or goldbach, not ${String(command)}`);
}

/**
 * Does part `index` of `count`, from 1, and returns the line that `--shard` prints. With the method
 * "combinatorial" it cuts the work of a count, and otherwise the interval.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { runShard } from "@circlesieve/circlesieve";
 *
 * const text = await runShard({ command: "count", start: 1, stop: 200 }, 1, 2);
 * equal(JSON.parse(text).result.count, "25");
 * ```
 */
export async function runShard(
  job: ShardJob,
  index: Integer,
  count: Integer,
  options: CheckpointOptions = {},
): Promise<string> {
  const query = queryOf(job);
  const settings = checkResumable(options);
  const shards = checkSmall("count", count, 1, MAX_SHARDS);
  const shard = { index: checkSmall("index", index, 1, shards), count: shards };
  const [line] = writeShard(await answerShard(query, shard, settings), false);
  return new TextDecoder().decode(line);
}

/**
 * A whole job's command, and what its function would have returned.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { type MergedShards, mergeShards, runShard } from "@circlesieve/circlesieve";
 *
 * const text = await runShard({ command: "goldbach", start: 4, stop: 100 }, 1, 1);
 * const merged: MergedShards = await mergeShards([text]);
 * equal(merged.command === "goldbach" && merged.result.checked, 49n);
 * ```
 */
export type MergedShards =
  | { command: "count"; result: bigint }
  | { command: "gaps"; result: Gap[] }
  | { command: "goldbach"; result: GoldbachResult };

/**
 * Joins all the shards of one job, given in any order and any number to a text. Rejects with `RangeError` if one
 * is missing, repeated, foreign or damaged.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { mergeShards, runShard } from "@circlesieve/circlesieve";
 *
 * const job = { command: "count", start: 0, stop: 1000 } as const;
 * const texts = await Promise.all([3, 1, 2].map((index) => runShard(job, index, 3)));
 * deepEqual(await mergeShards(texts), { command: "count", result: 168n });
 * ```
 */
export async function mergeShards(texts: readonly string[]): Promise<MergedShards> {
  if (!Array.isArray(texts) || texts.some((text) => typeof text !== "string")) {
    throw new TypeError("texts must be an array of strings");
  }
  const buffer = new SpillBuffer();
  const found: AnyDocument[][] = [];
  for (const text of texts) {
    found.push(await findShards(`text ${found.length + 1}`, [new TextEncoder().encode(text)], buffer));
  }
  const shards = orderShards(found.flat());
  if (isOfFactoring(shards[0])) throw new InputError("these are shards of factor: join them with the command merge");
  const result = await joinShards(shards as Document[]);
  if ("count" in result) return { command: "count", result: result.count };
  if ("gaps" in result) return { command: "gaps", result: publicGaps(result) };
  return { command: "goldbach", result: publicVerdict(result) };
}
