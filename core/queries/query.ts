/** What can be asked. A query says what is wanted and nothing of how: choose.ts picks the method. */

import { MAX_U128 } from "../arithmetic/integers.ts";
import type { Factorer } from "../factoring/factorer.ts";
import type { Factorization } from "../factoring/factorization.ts";
import type { ValueSpec } from "../factoring/functions/value_lines.ts";
import type { LineFormat } from "../factoring/lines.ts";
import type { FactorSettings } from "../factoring/settings.ts";
import type { Engine } from "../intervals/engine.ts";
import type { IntervalSettings } from "../intervals/schedule.ts";
import type { Gaps, GapSpec } from "../jobs/gaps.ts";
import type { GoldbachCheck } from "../jobs/goldbach.ts";
import type { FoldingJob, Interval } from "../jobs/job.ts";
import type { ListSpec } from "../jobs/list.ts";
import type { TupleSpec } from "../jobs/tuples.ts";
import type { CertificateFormat } from "../proving/checking/formats.ts";
import type { Draw } from "../random/draw.ts";
import type { SavingOptions } from "../store/saver.ts";
import type { Shard } from "../store/shard.ts";
import type { SpilledText } from "../store/spill_buffer.ts";

/** 1n looks upwards, and −1n downwards. */
export type Direction = 1n | -1n;

/** The queries that have one result, by their command. */
export interface Queries {
  count: { command: "count" } & Interval & TupleSpec;
  gaps: { command: "gaps" } & Interval & GapSpec;
  goldbach: { command: "goldbach" } & Interval;
  /** The n-th prime strictly beyond `from` that is `residue` modulo `modulus`. */
  nth: { command: "nth"; n: bigint; from: bigint; direction: Direction; modulus: bigint; residue: bigint };
  /**
   * Whether each number is prime: a probable prime, or with `prove` a proven one. The verdicts are handed to `take` in
   * order, as they come.
   */
  isprime: { command: "isprime"; numbers: bigint[]; prove?: boolean; take(verdicts: boolean[]): void | Promise<void> };
  /** The text of a certificate, or null if n is not prime. */
  prove: { command: "prove"; n: bigint; format?: CertificateFormat };
  /** So many primes, each drawn afresh. They are handed to `take` as they come. */
  random: { command: "random"; count: number; take(primes: bigint[]): void | Promise<void> } & Draw;
  /** The caller owns the factorization, so that it still has what was found if the work is aborted. */
  factor: { command: "factor"; factorization: Factorization; factorer: Factorer };
}

interface Results {
  count: { count: bigint };
  gaps: Gaps;
  goldbach: GoldbachCheck;
  nth: bigint;
  isprime: void;
  prove: string | null;
  random: void;
  factor: void;
}

export type Query = Queries[keyof Queries];
export type ResultOf<Q extends Query> = Results[Q["command"]];

/** The queries about a whole interval. Each is also the spec of its job, and is stored in files as it stands. */
export type IntervalQuery = Queries["count" | "gaps" | "goldbach"];
export type JobOf<Q extends IntervalQuery> = FoldingJob<Q, ResultOf<Q>>;

/**
 * The queries whose answer is a stream of bytes: primes or tuples, the paper's bit table, factors, or a function's
 * values.
 */
export interface StreamQueries {
  list: { command: "list"; start: bigint } & ListSpec;
  table: { command: "table" } & Interval;
  range: { command: "range"; format: LineFormat } & Interval;
  values: { command: "values" } & ValueSpec & Interval;
}

export type StreamQuery = StreamQueries[keyof StreamQueries];

/** A stand-in for the job of `gaps`, which keeps the gaps in `list` rather than in its result. */
export interface SpillingJob {
  job: JobOf<IntervalQuery>;
  list: SpilledText;
}

/** How the caller wants a query to be answered. */
export interface QueryOptions extends IntervalSettings, Pick<FactorSettings, "onStatus" | "isEnough">, SavingOptions {
  shard?: Shard;
  checkpoint?: string;
  spilling?: SpillingJob;
  /** Asks for a count to be found twice. It is called with the names of the two routes, once they agree. */
  verify?: (routes: string) => void;
  /** Multiplies the bound y of a combinatorial count, so that a second count shares no sum with the first. */
  boundScale?: number;
}

const JOBS = {
  count: async () => (await import("../jobs/count.ts")).COUNT,
  gaps: async () => (await import("../jobs/gaps.ts")).GAPS,
  goldbach: async () => (await import("../jobs/goldbach.ts")).GOLDBACH,
};

/** The sieving job that answers the query. */
export async function loadJob<Q extends IntervalQuery>({ command }: Q): Promise<JobOf<Q>> {
  return await JOBS[command]() as unknown as JobOf<Q>;
}

/** The engine for a job that ends at `stop`. */
export async function loadEngine({ stop }: Interval): Promise<Engine> {
  if (stop > MAX_U128) return (await import("../long_numbers/long_jobs.ts")).LONG_ENGINE;
  return (await import("../intervals/short_engine.ts")).SHORT_ENGINE;
}
