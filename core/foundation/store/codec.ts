/** A codec is what an engine tells the store about its checkpoints and shards. The store itself knows no engine. */

import type { Grammar } from "./list_reader.ts";
import type { Shard } from "./shard.ts";
import type { SpilledText } from "./spill_buffer.ts";

export type Kind = "checkpoint" | "shard";

/** The `job` member of a stored file, which says what the file is a checkpoint or a shard of. */
export interface JobRecord {
  command: string;
}

/** What a document says: its job, its shard, and whatever fields the job's engine adds. */
export type Content<Job extends JobRecord = JobRecord, Fields = object> = { job: Job; shard: Shard } & Fields;

/** Whether a parsed JSON value has a certain shape. */
export type Check = (value: unknown) => boolean;

export interface Codec<Job extends JobRecord = JobRecord> {
  /** The job in a few words, for messages. */
  describe(job: Job): string;
  /** The oldest format version that can hold the content. */
  versionOf(content: Content<Job, { result?: object }>): number;
  /** The shapes that a document may have, each with its kind and its versions. */
  shapes: [Kind, number[], Check][];
  /** A list in the result that may be too long for the memory: its key, what its entries are, and their grammar. */
  list?: { key: string; entries: string; grammar(): Grammar };
  /** Whether lines of progress follow a checkpoint's document in its file. */
  hasJournal?: boolean;
  /** Whether the shard can be merged even if some of its fellows are missing. */
  standsAlone?(shard: Content<Job, { result?: object }>): boolean;
}

/** How batches of entries stand in a document's long list. A batch that is read is valid until the next. */
export interface ListFormat<Batch> {
  append(list: SpilledText, batch: Batch): void;
  read(list: SpilledText): Iterable<Batch>;
}

/** Every codec, by its job's command. */
export type Codecs = Record<string, Codec>;

export const big: Check = (value) => typeof value === "bigint" && value >= 0n;
export const signed: Check = (value) => typeof value === "bigint";
export const small: Check = (value) => Number.isSafeInteger(value) && value as number >= 0;

export function orNull(check: Check): Check {
  return (value) => value === null || check(value);
}

export function optional(check: Check): Check {
  return (value) => value === undefined || check(value);
}

export function listOf(check: Check): Check {
  return (value) => Array.isArray(value) && value.every(check);
}

export function pair(first: Check, second: Check): Check {
  return (value) => Array.isArray(value) && first(value[0]) && second(value[1]);
}

export function record(fields: Record<string, Check>): Check {
  return (value) =>
    Object.entries(fields).every(([key, check]) => check((value as Record<string, unknown> | null)?.[key]));
}
