/**
 * The checkpoints and shards of the jobs over an interval. A checkpoint has the result for the numbers before `next`.
 */

import { abridged, MAX_U128 } from "../../foundation/arithmetic/integers.ts";
import {
  big,
  type Check,
  type Codec,
  type JobRecord,
  listOf,
  orNull,
  pair,
  record,
  small,
} from "../../foundation/store/codec.ts";
import { gapGrammar } from "./gap_list.ts";
import type { GapSpec } from "./gaps.ts";
import type { Interval, TupleSpec } from "./job.ts";
import { numberGrammar } from "./number_list.ts";

type IntervalRecord = JobRecord & Interval;

/** The codec of a job over an interval, from the shapes of the job's further members and of its result. */
export function intervalCodec<Job extends IntervalRecord>(
  job: Record<string, Check>,
  result: Record<string, Check>,
  detailsOf: (job: Job) => (string | false)[] = () => [],
  firstVersion: number = 1,
): Codec<Job> {
  const shape = record({ job: record({ start: big, stop: big, ...job }), result: record(result) });
  const versions = [firstVersion, Math.max(3, firstVersion)];
  return {
    describe: (job) =>
      [`${job.command} ${abridged(job.start)} ${abridged(job.stop)}`, ...detailsOf(job).filter(Boolean)].join(", "),
    versionOf: ({ job }) => Math.max(firstVersion, job.stop > MAX_U128 ? 3 : 1),
    shapes: [["checkpoint", versions, shape], ["shard", versions, shape]],
  };
}

/** The members of a job that looks for tuples in a residue class, and the words for those. */
export const TUPLE_SHAPES: Record<string, Check> = { patterns: listOf(listOf(small)), modulus: big, residue: big };

export function describeTuples({ patterns: [pattern, ...others], modulus, residue }: TupleSpec): (string | false)[] {
  return [
    pattern.length > 1 && (others.length > 0 ? `tuplet ${pattern.length}` : `pattern ${pattern}`),
    modulus > 1n && `${residue} modulo ${modulus}`,
  ];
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

export const VERDICT_CODEC: Codec<IntervalRecord & { witnesses: number }> = {
  ...intervalCodec<IntervalRecord & { witnesses: number }>(
    { witnesses: small },
    { checked: big, counterexample: orNull(big), witnesses: listOf(pair(big, small)) },
    undefined,
    5,
  ),
  describe: ({ start, stop, witnesses }) =>
    `goldbach ${abridged(start)} ${abridged(stop)}, no records${witnesses > 0 ? `, ${witnesses} witnesses` : ""}`,
};

export const HISTOGRAM_CODEC: Codec<IntervalRecord> = intervalCodec(
  {},
  { ends: orNull(pair(big, big)), sizes: listOf((size) => pair(small, big)(size) && big((size as unknown[])[2])) },
  undefined,
  4,
);

/** The checkpoint of a stream has its job alone. The stream's output follows the document. */
export const STREAM_CODEC: Codec<IntervalRecord> = {
  describe: ({ command, start, stop }) => `${command} ${abridged(start)} ${abridged(stop)}, with its options`,
  versionOf: () => 4,
  shapes: [["checkpoint", [4], record({ job: record({ start: big, stop: big }) })]],
  hasJournal: true,
};

/** A shard of a listing has the members of all its tuples in a row. Its checkpoint is that of a stream. */
export const TUPLES_CODEC: Codec<IntervalRecord & TupleSpec> = {
  ...intervalCodec<IntervalRecord & TupleSpec>(TUPLE_SHAPES, { members: listOf(big) }, describeTuples, 5),
  list: { key: "members", entries: "numbers", grammar: numberGrammar },
};
