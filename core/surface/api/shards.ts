/** The library's calls that spread one job over many processes. */

import { asBigInts } from "../../engines/jobs/value_text.ts";
import { InputError } from "../../errors.ts";
import { MAX_NUMBER } from "../../foundation/arithmetic/integers.ts";
import { SpillBuffer } from "../../foundation/store/spill_buffer.ts";
import { CODECS } from "../queries/codecs.ts";
import type { Query } from "../queries/query.ts";
import { answerShard, mergeInto, readShards } from "../queries/shards.ts";
import { type Factor, publicFactors } from "./factors.ts";
import { candidatesQuery, formQuery } from "./forms.ts";
import { checkOptions, CLASS_OPTIONS, optionsAmong, TUPLE_OPTIONS } from "./known_options.ts";
import type {
  CheckpointOptions,
  Integer,
  PatternOptions,
  ProveOptions,
  ResidueOptions,
  RunOptions,
} from "./options.ts";
import { type Gap, type GoldbachResult, publicGaps, publicVerdict } from "./results.ts";
import { checkResumable, countQuery, gapsQuery, goldbachQuery, inItsTurn } from "./to_query.ts";
import { checkFlag, checkInteger, checkSettings, checkSmall, MAX_SHARDS } from "./validate.ts";

/**
 * A job that can be sharded: the arguments of `countPrimes`, `primeGaps`, `verifyGoldbach`, `factorize`, `countForms`,
 * `formSolutions` or `candidates`.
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
    & (({ command: "count" } & PatternOptions) | { command: "gaps"; min?: Integer } | {
      command: "goldbach";
      records?: boolean;
    })
  | { command: "factor"; n: Integer }
  | { forms: readonly string[]; start: Integer; stop: Integer }
    & ResidueOptions
    & (
      | ({ command: "count" | "list" } & ProveOptions)
      | { command: "candidates"; depth: Integer }
    );

const JOB_FIELDS = new Map([
  ["count", ["start", "stop", ...TUPLE_OPTIONS]],
  ["gaps", ["start", "stop", "min"]],
  ["goldbach", ["start", "stop", "records"]],
  ["factor", ["n"]],
  ["form-count", ["forms", "start", "stop", "prove", ...CLASS_OPTIONS]],
  ["form-list", ["forms", "start", "stop", "prove", ...CLASS_OPTIONS]],
  ["candidates", ["forms", "start", "stop", "depth", ...CLASS_OPTIONS]],
]);

function queryOf(job: ShardJob): Query {
  const kind = job.command === "list" || (job.command === "count" && "forms" in job)
    ? `form-${job.command}` as const
    : job.command;
  checkOptions(job, `the job ${String(job.command)}`, ["command", ...JOB_FIELDS.get(kind) ?? Object.keys(job)]);
  if (job.command === "candidates") return candidatesQuery(job.forms, job.start, job.stop, job);
  if (kind === "form-count" || kind === "form-list") {
    const search = job as ShardJob & { command: "list"; forms: string[] } & Record<"start" | "stop", Integer>;
    return formQuery(kind, search.forms, search.start, search.stop, search);
  }
  if (job.command === "factor") return { command: "factor", n: checkInteger("n", job.n, 0n, MAX_NUMBER) };
  const { command, start, stop } = job;
  if (command === "count") return countQuery(start, stop, job);
  if (command === "gaps") return gapsQuery(start, stop, job);
  if (command === "goldbach") return goldbachQuery(start, stop, job);
  throw new InputError(`command must be count, list, candidates, gaps, goldbach or factor, not ${String(command)}`);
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
  const query = queryOf(job);
  const settings = checkResumable(checkOptions(options, "runShard", [], job));
  const shards = checkSmall("count", count, 1, MAX_SHARDS);
  const shard = { index: checkSmall("index", index, 1, shards), count: shards };
  const { write } = await inItsTurn(settings, (options) => answerShard(query, shard, options));
  const decoder = new TextDecoder();
  const chunks = write({ json: false, ...query.command === "factor" && { exponents: false } });
  return Array.from(chunks, (chunk) => decoder.decode(chunk)).join("");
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
  | { command: "list" | "candidates"; result: bigint[] }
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
  const shards = await readShards(sources, new SpillBuffer());
  const [{ job }] = shards;
  const merged = <Q extends Query>(query: Q) => inItsTurn(settings, (options) => mergeInto(query, shards, options));
  if (job.command === "factor") return { command: "factor", result: publicFactors(await merged({ ...job, prove })) };
  if (prove) throw new TypeError(`mergeShards takes no option "prove" for the shards of ${job.command}`);
  if (job.command === "count" || job.command === "form-count") {
    return { command: "count", result: (await merged(job)).count };
  }
  if (job.command === "form-list") return { command: "list", result: (await merged(job)).found.flatMap(asBigInts) };
  if (job.command === "candidates") {
    return { command: "candidates", result: (await merged(job)).found.flatMap(asBigInts) };
  }
  if (job.command === "gaps") return { command: "gaps", result: publicGaps(await merged(job)) };
  if (job.command === "goldbach" || job.command === "goldbach-verdict") {
    return { command: "goldbach", result: publicVerdict(await merged(job)) };
  }
  throw new InputError(
    `these are shards of a job that only the command merge prints: "${CODECS[job.command].describe(job)}"`,
  );
}
