/** What can be asked. A query says what is wanted and nothing of how: its description has the methods. */

import type { Factors } from "../../engines/factoring/factorization.ts";
import type { ValueSpec } from "../../engines/factoring/functions/value_lines.ts";
import type { LineFormat } from "../../engines/factoring/lines.ts";
import type { Witnessed } from "../../engines/goldbach/witnesses.ts";
import type { SieveContext } from "../../engines/intervals/schedule.ts";
import type { GapBatch } from "../../engines/jobs/gap_list.ts";
import type { Gaps, GapSpec } from "../../engines/jobs/gaps.ts";
import type { GoldbachCheck } from "../../engines/jobs/goldbach.ts";
import type { Interval, TupleSpec } from "../../engines/jobs/job.ts";
import type { ListSpec } from "../../engines/jobs/list.ts";
import type { Histogram } from "../../engines/jobs/tally/histogram.ts";
import type { Tally, TallySpec } from "../../engines/jobs/tally/measure.ts";
import type { Row } from "../../engines/jobs/tally/rows.ts";
import type { Values } from "../../engines/jobs/value_text.ts";
import type { CertificateFormat } from "../../engines/proving/checking/formats.ts";
import type { Draw } from "../../engines/random/draw.ts";
import type { FormSpec } from "../../engines/search/form.ts";
import type { Codecs } from "../../foundation/store/codec.ts";
import type { Shard } from "../../foundation/store/shard.ts";
import type { SpillBuffer } from "../../foundation/store/spill_buffer.ts";
import type { MethodName } from "./method_names.ts";

/** 1n looks upwards, and −1n downwards. */
export type Direction = 1n | -1n;

/** With `prove`, every probable prime that the answer rests on is proven before the answer is given. */
interface Provable {
  prove?: boolean;
}

/** With a `count`, only so many of the first are wanted. */
interface Limited {
  count?: number;
}

/** With `algebraic`, a candidate is also dropped if an identity splits one of its forms. */
interface Sieving {
  depth: bigint;
  algebraic?: boolean;
}

/** The queries that have one result, by their command. */
export interface Queries {
  count: { command: "count" } & Interval & TupleSpec;
  tuples: { command: "tuples" } & Interval & TupleSpec & Provable & Limited;
  gaps: { command: "gaps" } & Interval & GapSpec;
  goldbach: { command: "goldbach" } & Interval;
  /** Whether each even is a sum of two primes, without the records, and with the partitions of some evens. */
  "goldbach-verdict": { command: "goldbach-verdict" } & Witnessed;
  /** Totals over an interval, and with a step the rows of a table on the way. */
  tally: { command: "tally" } & Interval & TallySpec;
  histogram: { command: "histogram" } & Interval;
  mertens: { command: "mertens"; x: bigint };
  /** The n-th prime strictly beyond `from` that is `residue` modulo `modulus`. */
  nth: { command: "nth"; n: bigint; from: bigint; direction: Direction; modulus: bigint; residue: bigint } & Provable;
  isprime: { command: "isprime"; numbers: bigint[] } & Provable;
  prove: { command: "prove"; n: bigint; format?: CertificateFormat };
  /** `count` primes, each drawn afresh. */
  random: { command: "random"; count: number } & Draw & Provable;
  /** `hints` may share factors with n. The work may end as soon as what `until` names has been found. */
  factor: { command: "factor"; n: bigint; hints?: bigint[]; until?: "a square" | "too many divisors" } & Provable;
  /** The values of a variable at which forms are all prime: their number, each of them, or the n-th beyond `from`. */
  "form-count": { command: "form-count" } & Interval & FormSpec & Provable;
  "form-list": { command: "form-list" } & Interval & FormSpec & Provable & Limited;
  "form-nth": { command: "form-nth"; n: bigint; from: bigint; direction: Direction } & FormSpec & Provable;
  /** The values of a variable at which no form has a prime factor up to `depth`, other than itself. */
  candidates: { command: "candidates" } & Sieving & Interval & FormSpec;
  /** Likewise for the rows of a NewPGen, ABC or ABCD file. */
  "sieve-file": { command: "sieve-file"; text: string } & Sieving;
}

/** How many values of a variable there are, and those of them that have yet to be handed on. */
export interface Found {
  count: bigint;
  found: Values[];
}

/**
 * The factors that were found. If the time limit or a prime that is too long cut the work short, `stoppedBy` says so.
 */
export interface FactorResult extends Factors {
  isProven?: boolean;
  stoppedBy?: Error;
}

export interface GoldbachVerdict extends Omit<GoldbachCheck, "records"> {
  /** Each witness n, and the smaller prime of its partition. */
  witnesses: [bigint, number][];
}

export interface Sieved {
  /** How many candidates are left, and how many of those that the primes have left are split by an identity. */
  count: bigint;
  splits: number;
  /** At the last depth, a candidate falls about every `seconds`, if that is known. */
  seconds?: number;
}

export interface SievedFile extends Sieved {
  /** A line `p | expression` for each row that a prime has struck. */
  factors(): Iterable<string>;
  /** What is left of the file, in its own layout or in another. */
  lines(layout?: string): Iterable<string>;
}

/** A query whose answer is all in its items has the result null. */
interface Results {
  count: { count: bigint };
  tuples: null;
  gaps: Gaps;
  goldbach: GoldbachCheck;
  "goldbach-verdict": GoldbachVerdict;
  tally: Tally;
  histogram: Histogram;
  mertens: { sum: bigint };
  nth: bigint;
  isprime: null;
  /** The text of a certificate, or null if n is not prime. */
  prove: string | null;
  random: null;
  factor: FactorResult;
  "form-count": Found;
  "form-list": Found;
  "form-nth": bigint;
  candidates: Sieved;
  "sieve-file": SievedFile;
}

/** What a long answer hands on as it comes. */
interface Items {
  tuples: bigint[];
  gaps: GapBatch;
  /** All rows but the last, which is the result. */
  tally: Row;
  /** Whether each number is prime. */
  isprime: boolean;
  random: bigint;
  "form-list": Values;
  candidates: Values;
}

export type Query = Queries[keyof Queries];
export type ResultOf<Q extends Query> = Results[Q["command"]];
export type ItemOf<Q extends Query> = Items[Q["command"] & keyof Items];

/** The queries whose answer is a stream of bytes: primes, the paper's bit table, factors, or a function's values. */
export interface StreamQueries {
  list: { command: "list"; start: bigint } & ListSpec & Provable;
  table: { command: "table" } & Interval;
  range: { command: "range"; format: LineFormat } & Interval;
  values: { command: "values" } & ValueSpec & Interval;
}

export type StreamQuery = StreamQueries[keyof StreamQueries];

/** How the caller wants a query to be answered. */
export interface QueryOptions extends SieveContext {
  method?: MethodName;
  shard?: Shard;
  /** Asks for a count to be found twice. It is called with the names of the two routes, once they agree. */
  verify?: (routes: string) => void;
  /** Multiplies the bound y of a combinatorial count, so that a second count shares no sum with the first. */
  boundScale?: number;
  /** Is called with what a person should know of the answer, such as why it is empty. */
  remark?(message: string): void;
  /** Where items that are to be taken wait, while a checkpoint or a shard needs them all. */
  spill?: SpillBuffer;
  /** With a checkpoint: the formats of all jobs, since the file may be another's. */
  codecs?: Codecs;
}

/** Takes some items of a long answer, in order. They are valid until it is done, and the work waits for that. */
export type Take<Item> = (items: Item[]) => void | Promise<void>;

export interface TakingOptions<Item> extends QueryOptions {
  /** Without this, the items are dropped. */
  take?: Take<Item>;
}

export type AnswerOptions<Q extends Query> = TakingOptions<ItemOf<Q>>;
