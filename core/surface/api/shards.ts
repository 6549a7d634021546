/** The library's calls that spread one job over many processes. */

import { InputError } from "../../errors.ts";
import { SpillBuffer } from "../../foundation/store/spill_buffer.ts";
import type { Question } from "../queries/description.ts";
import { DESCRIPTIONS, pickDescription } from "../queries/registry.ts";
import { answerShard, mergeInto, readShards } from "../queries/shards.ts";
import { checkFlag, checkSettings, checkSmall, MAX_SHARDS } from "../queries/validate.ts";
import { inItsTurn, presented, readCall, settingsFor } from "./calls.ts";
import type { Factor } from "./factors.ts";
import { checkOptions, optionsAmong } from "./known_options.ts";
import type {
  CheckpointOptions,
  Integer,
  PatternOptions,
  ProveOptions,
  ResidueOptions,
  RunOptions,
  VerifyOptions,
} from "./options.ts";
import type { Gap, GoldbachResult } from "./results.ts";

/**
 * A job that can be sharded: a command of the command line, with its operands and the library's names for its options.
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
    & (
      | ({ command: "count"; step?: Integer } & PatternOptions)
      | ({ command: "sum"; power?: Integer; of?: "reciprocal" | "log"; step?: Integer } & PatternOptions)
      | ({ command: "list" } & PatternOptions & ProveOptions)
      | { command: "gaps"; min?: Integer; histogram?: boolean }
      | { command: "goldbach"; records?: boolean; witnesses?: Integer }
    )
  | { command: "mertens"; x: Integer; step?: Integer }
  | { command: "factor"; n: Integer }
  | { command: "candidates"; from: string; depth: Integer; algebraic?: boolean }
  | { forms: readonly string[]; start: Integer; stop: Integer }
    & ResidueOptions
    & (
      | ({ command: "count" | "list" } & ProveOptions)
      | { command: "candidates"; depth: Integer; algebraic?: boolean }
    );

function questionOf(job: ShardJob): Question {
  const description = pickDescription(job.command, job);
  if (!description?.mergedAs) {
    const commands = new Set(DESCRIPTIONS.filter(({ mergedAs }) => mergedAs).map(({ command }) => command));
    throw new InputError(`command must be one of ${[...commands].join(", ")}, not ${String(job.command)}`);
  }
  // A job may say that it does not ask for another description of its command.
  const fixed = { histogram: description.name === "histogram" };
  const call = { callee: `the job ${job.command}`, fixed, options: job as object };
  return { description, query: readCall(description, call) };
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
  options: CheckpointOptions & VerifyOptions = {},
): Promise<string> {
  if (typeof job !== "object" || job === null) throw new TypeError("job must be an object");
  const question = questionOf(job);
  const settings = settingsFor(question.description, checkOptions(options, "runShard", [], job));
  // A partial sum cannot be verified. Calls may share their options, so `verify` is ignored here and not refused.
  if (settings.method === "combinatorial") settings.verify = undefined;
  const shards = checkSmall("count", count, 1, MAX_SHARDS);
  const shard = { index: checkSmall("index", index, 1, shards), count: shards };
  const { write } = await inItsTurn(settings, (options) => answerShard(question, shard, options));
  const decoder = new TextDecoder();
  return Array.from(write({ json: false }), (chunk) => decoder.decode(chunk)).join("");
}

/**
 * What a whole job's function would have returned, under its command. Where a command has results of several kinds,
 * the others have words of their own: "tuples" of a pattern, "residues" by class, "totals" with a step, a
 * "histogram", and the "file" that was sieved further.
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
  | { command: "mertens"; result: bigint }
  | { command: "sum"; result: bigint | number }
  | { command: "residues"; result: Map<number, bigint> }
  | { command: "totals"; result: { stop: bigint; total: bigint | number | Map<number, bigint> }[] }
  | { command: "tuples"; result: bigint[][] }
  | { command: "histogram"; result: { gap: number; count: bigint; prime: bigint }[] }
  | { command: "list" | "candidates"; result: bigint[] }
  | { command: "file"; result: string }
  | { command: "gaps"; result: Gap[] }
  | { command: "goldbach"; result: GoldbachResult }
  | { command: "factor"; result: Factor[] };

/**
 * Joins all the shards of one job, given in any order and any number to a text. Rejects with `RangeError` if one is
 * missing, repeated, foreign or damaged. Shards of "factor" leave the matrix to be solved here, which is what the
 * options are for. It also rejects if they leave a composite that is too long for the quadratic sieve.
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
export async function mergeShards(
  texts: readonly string[],
  options: RunOptions & ProveOptions | number = {},
): Promise<MergedShards> {
  // A number in place of the options is ignored, so that this can be given to `map`.
  const settings = checkSettings(typeof options === "number" ? {} : checkOptions(options, "mergeShards", ["prove"]));
  if (!Array.isArray(texts) || texts.some((text) => typeof text !== "string")) {
    throw new TypeError("texts must be an array of strings");
  }
  const prove = checkFlag("prove", optionsAmong(options).prove);
  const sources = texts.map((text, at) => ({ name: `text ${at + 1}`, chunks: [new TextEncoder().encode(text)] }));
  const set = await readShards(sources, new SpillBuffer());
  const { description } = set;
  if (prove && !description.withProofs) {
    throw new TypeError(`mergeShards takes no option "prove" for the shards of ${set.query.command}`);
  }
  const query = prove ? { ...set.query, prove } : set.query;
  const result = await presented(description, query, settings, (options) => mergeInto({ ...set, query }, options));
  return { command: description.mergedAs!(query), result } as MergedShards;
}
