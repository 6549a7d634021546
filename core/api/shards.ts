/** The library's calls that spread one job over many processes. */

import { checkOptions, TUPLE_OPTIONS } from "./known_options.ts";
import { MAX_NUMBER } from "../arithmetic/integers.ts";
import { InputError } from "../errors.ts";
import { Factorization } from "../factoring/factorization.ts";
import { answer, answerShard } from "../queries/answer.ts";
import { joinShards } from "../queries/merge.ts";
import { joinFactorShards } from "../queries/merge_factoring.ts";
import type { IntervalQuery, QueryOptions } from "../queries/query.ts";
import { inTurn } from "../run/rations.ts";
import { type AnyDocument, type Document, type FactorContent, isOfFactoring } from "../store/document.ts";
import { writeFactorShard } from "../store/factor_shards.ts";
import type { Shard } from "../store/shard.ts";
import { findShards, orderShards, writeShard } from "../store/shard_files.ts";
import { SpillBuffer } from "../store/spill_buffer.ts";
import { withFactorer } from "./factorer_loan.ts";
import type { Factor } from "./factors.ts";
import type { CheckpointOptions, Integer, PatternOptions, RunOptions } from "./options.ts";
import { type Gap, type GoldbachResult, publicGaps, publicVerdict } from "./results.ts";
import { checkResumable, countQuery, gapsQuery, goldbachQuery } from "./to_query.ts";
import { checkInteger, checkSettings, checkSmall, MAX_SHARDS } from "./validate.ts";

/**
 * A job that can be sharded: the arguments of `countPrimes`, `primeGaps`, `verifyGoldbach` or `factorize`.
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
  | { start: Integer; stop: Integer }
    & (({ command: "count" } & PatternOptions) | { command: "gaps"; min?: Integer } | { command: "goldbach" })
  | { command: "factor"; n: Integer };

const JOB_FIELDS = new Map([
  ["count", ["start", "stop", ...TUPLE_OPTIONS]],
  ["gaps", ["start", "stop", "min"]],
  ["goldbach", ["start", "stop"]],
  ["factor", ["n"]],
]);

function queryOf(job: Exclude<ShardJob, { command: "factor" }>): IntervalQuery {
  const { command, start, stop } = job;
  if (command === "count") return countQuery(start, stop, job);
  if (command === "gaps") return gapsQuery(start, stop, job);
  if (command === "goldbach") return goldbachQuery(start, stop);
  throw new InputError(`command must be count, gaps, goldbach or factor, not ${String(command)}`);
}

/**
 * Does part `index` of `count`, from 1, and returns the line that `--shard` prints. With the method
 * "combinatorial" it cuts the work of a count, and otherwise the interval. For "factor" it cuts the quadratic sieve, or
 * for a number that is too long for that, runs its own curves until one finds a factor.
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
  if (typeof job !== "object" || job === null) throw new TypeError("job must be an object");
  checkOptions(job, `the job ${String(job.command)}`, ["command", ...JOB_FIELDS.get(job.command) ?? Object.keys(job)]);
  const query = job.command === "factor" ? checkInteger("n", job.n, 0n, MAX_NUMBER) : queryOf(job);
  const settings = checkResumable(checkOptions(options, "runShard", [], job));
  const shards = checkSmall("count", count, 1, MAX_SHARDS);
  const shard = { index: checkSmall("index", index, 1, shards), count: shards };
  if (typeof query === "bigint") return await runFactorShard(query, shard, settings);
  return textOf(writeShard(await inTurn(settings.signal, () => answerShard(query, shard, settings)), false));
}

function textOf(chunks: Iterable<Uint8Array>): string {
  const decoder = new TextDecoder();
  return Array.from(chunks, (chunk) => decoder.decode(chunk)).join("");
}

function runFactorShard(n: bigint, shard: Shard, settings: QueryOptions): Promise<string> {
  return withFactorer(n, settings, async (factorer, watched) => {
    const factorization = new Factorization(factorer.machine, n);
    await answer({ command: "factor", factorer, factorization }, { ...watched, shard });
    return textOf(writeFactorShard(factorization, shard, { json: false, exponents: false }));
  });
}

function mergeFactorShards(shards: Document<FactorContent>[], settings: QueryOptions): Promise<Factor[]> {
  const { n } = shards[0].job;
  return withFactorer(n, settings, async (factorer, watched) => {
    const factorization = new Factorization(factorer.machine, n);
    await joinFactorShards(shards, { factorer, factorization }, watched);
    return factorization.powers;
  });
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
  | { command: "goldbach"; result: GoldbachResult }
  | { command: "factor"; result: Factor[] };

/**
 * Joins all the shards of one job, given in any order and any number to a text. Rejects with `RangeError` if one is
 * missing, repeated, foreign or damaged. Shards of "factor" leave the matrix to be solved here, which is what the
 * options are for.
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
export async function mergeShards(texts: readonly string[], options: RunOptions | number = {}): Promise<MergedShards> {
  // A number in place of the options is ignored, so that this can be given to `map`.
  const settings = checkSettings(typeof options === "number" ? {} : checkOptions(options, "mergeShards"));
  if (!Array.isArray(texts) || texts.some((text) => typeof text !== "string")) {
    throw new TypeError("texts must be an array of strings");
  }
  const buffer = new SpillBuffer();
  const found: AnyDocument[][] = [];
  for (const text of texts) {
    found.push(await findShards(`text ${found.length + 1}`, [new TextEncoder().encode(text)], buffer));
  }
  const shards = orderShards(found.flat());
  if (shards.every(isOfFactoring)) return { command: "factor", result: await mergeFactorShards(shards, settings) };
  const result = await joinShards(shards as Document[]);
  if ("count" in result) return { command: "count", result: result.count };
  if ("gaps" in result) return { command: "gaps", result: publicGaps(result) };
  return { command: "goldbach", result: publicVerdict(result) };
}
