/** A query names a job that has one result, and so can be resumed and sharded. It is stored as it stands. */

import type { Gaps, GapSpec } from "../jobs/gaps.ts";
import type { GoldbachCheck } from "../jobs/goldbach.ts";
import type { FoldingJob, Interval } from "../jobs/job.ts";
import type { TupleSpec } from "../jobs/tuples.ts";

/** Each is also its job's spec. */
export interface Queries {
  /** Only a shard that cuts the work of a count, and not its interval, names a method. */
  count: { command: "count"; method?: "combinatorial" } & Interval & TupleSpec;
  gaps: { command: "gaps" } & Interval & GapSpec;
  goldbach: { command: "goldbach" } & Interval;
}

interface Results {
  count: { count: bigint };
  gaps: Gaps;
  goldbach: GoldbachCheck;
}

/** Factoring is resumed and sharded too, but has no interval to cut. */
export interface FactorJob {
  command: "factor";
  n: bigint;
}

export type Query = Queries[keyof Queries];
export type ResultOf<Q extends Query> = Results[Q["command"]];

/** Part `index`, from 1, of `count`. */
export interface Shard {
  index: number;
  count: number;
}

export const WHOLE_JOB: Shard = { index: 1, count: 1 };

/** A shard's numbers, which may be none. Stored shards rely on this cut: it must never change. */
export function sliceOf({ start, stop }: Interval, { index, count }: Shard): Interval {
  const edge = (i: number): bigint => start + (stop - start + 1n) * BigInt(i) / BigInt(count);
  return { start: edge(index - 1), stop: edge(index) - 1n };
}

/** The query as a command line, for messages. */
export function describeQuery(query: Query | FactorJob): string {
  if (query.command === "factor") return `factor ${query.n}`;
  const words: (string | bigint)[] = [query.command, query.start, query.stop];
  if (query.command === "gaps" && query.min !== null) words.push(`--min ${query.min}`);
  if (query.command === "count") {
    const [pattern, ...others] = query.patterns;
    if (pattern.length > 1) words.push(others.length > 0 ? `--tuplet ${pattern.length}` : `--pattern ${pattern}`);
    if (query.modulus > 1n) words.push(`--mod ${query.modulus} --residue ${query.residue}`);
    if (query.method) words.push(`--method ${query.method}`);
  }
  return words.join(" ");
}

const SUMMARIES = {
  count: async () => (await import("../jobs/count.ts")).COUNT,
  gaps: async () => (await import("../jobs/gaps.ts")).GAPS,
  goldbach: async () => (await import("../jobs/goldbach.ts")).GOLDBACH,
};

export async function summaryOf({ command }: Query): Promise<FoldingJob<Query, ResultOf<Query>>> {
  return await SUMMARIES[command]() as unknown as FoldingJob<Query, ResultOf<Query>>;
}
