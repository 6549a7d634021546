/** The `job` member of a stored file, which says what the file is a checkpoint or a shard of. */

import { abridged } from "../arithmetic/integers.ts";
import type { GapSpec } from "../jobs/gaps.ts";
import type { Interval } from "../jobs/job.ts";
import type { TupleSpec } from "../jobs/tuples.ts";

/** Only a shard that cuts the work of a count, rather than its interval, names a `method`. */
export type CountRecord = { command: "count"; method?: "combinatorial" } & Interval & TupleSpec;

export type IntervalRecord =
  | CountRecord
  | { command: "gaps" } & Interval & GapSpec
  | { command: "goldbach" } & Interval;

export interface FactorRecord {
  command: "factor";
  n: bigint;
}

export interface ProofRecord {
  command: "prove";
  n: bigint;
}

/** The job as a command line, for messages. */
export function describeJob(job: IntervalRecord | FactorRecord | ProofRecord): string {
  if ("n" in job) return `${job.command} ${abridged(job.n)}`;
  const words: (string | bigint)[] = [job.command, abridged(job.start), abridged(job.stop)];
  if (job.command === "gaps" && job.min !== null) words.push(`--min ${job.min}`);
  if (job.command === "count") {
    const [pattern, ...others] = job.patterns;
    if (pattern.length > 1) words.push(others.length > 0 ? `--tuplet ${pattern.length}` : `--pattern ${pattern}`);
    if (job.modulus > 1n) words.push(`--mod ${job.modulus} --residue ${job.residue}`);
    if (job.method) words.push(`--method ${job.method}`);
  }
  return words.join(" ");
}
