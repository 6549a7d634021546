/**
 * The checkpoints and shards of the jobs over an interval. A checkpoint has the result for the numbers before `next`.
 */

import { abridged, MAX_U128 } from "../arithmetic/integers.ts";
import { big, type Check, type Codec, type JobRecord, listOf, orNull, pair, record, small } from "../store/codec.ts";
import { gapGrammar } from "./gap_list.ts";
import type { GapSpec } from "./gaps.ts";
import type { Interval } from "./job.ts";

type IntervalRecord = JobRecord & Interval;

/** The codec of a job over an interval, from the shapes of the job's further members and of its result. */
export function intervalCodec<Job extends IntervalRecord>(
  job: Record<string, Check>,
  result: Record<string, Check>,
  detailsOf: (job: Job) => (string | false)[] = () => [],
): Codec<Job> {
  const shape = record({ job: record({ start: big, stop: big, ...job }), result: record(result) });
  return {
    describe: (job) =>
      [`${job.command} ${abridged(job.start)} ${abridged(job.stop)}`, ...detailsOf(job).filter(Boolean)].join(", "),
    versionOf: ({ job }) => job.stop > MAX_U128 ? 3 : 1,
    shapes: [["checkpoint", [1, 3], shape], ["shard", [1, 3], shape]],
  };
}

export const GAPS_CODEC: Codec<IntervalRecord & GapSpec> = {
  ...intervalCodec<IntervalRecord & GapSpec>(
    { min: orNull(big) },
    { ends: orNull(pair(big, big)), gaps: listOf(pair(big, small)) },
    ({ min }) => [min !== null && `min ${min}`],
  ),
  list: { key: "gaps", entries: "pairs of numbers", grammar: gapGrammar },
};

export const GOLDBACH_CODEC: Codec<IntervalRecord> = intervalCodec(
  {},
  { checked: big, records: listOf(pair(big, small)), counterexample: orNull(big) },
);
