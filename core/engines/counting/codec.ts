/**
 * The checkpoints and shards of a count or a tally. Beside what any job over an interval stores, a checkpoint may say
 * in `partial` how far a combinatorial count of the rest has come, and a shard may hold a share of the work in place of
 * a count.
 */

import {
  big,
  type Check,
  type Codec,
  type Kind,
  listOf,
  optional,
  orNull,
  record,
  signed,
  small,
} from "../../foundation/store/codec.ts";
import { describeTuples, intervalCodec, TUPLE_SHAPES } from "../jobs/codecs.ts";
import type { Interval, TupleSpec } from "../jobs/job.ts";
import { numberGrammar } from "../jobs/number_list.ts";
import type { TallySpec } from "../jobs/tally/measure.ts";
import type { PartialCount } from "./partial_sums.ts";

/** Only a shard that cuts the work of a count, rather than its interval, names a `method`. */
export type CountRecord = { command: "count"; method?: "combinatorial" } & Interval & TupleSpec;

/** The result of such a shard: its share of π(x), for each end x. */
export interface WorkShare {
  reckonings: PartialCount[];
}

const SUM = record({
  from: small,
  to: small,
  end: small,
  sum: signed,
  weights: listOf((value) => Number.isSafeInteger(value) || signed(value)),
  counts: listOf((value) => small(value) || big(value)),
});
const PARTIAL_COUNTS = listOf(record({ x: big, y: small, sigma: SUM, phi0: SUM, ac: SUM, d: SUM, b: SUM }));
const WORK_JOB = record({ start: big, stop: big, ...TUPLE_SHAPES, method: (value) => value === "combinatorial" });

const OF_INTERVAL = intervalCodec<CountRecord>(TUPLE_SHAPES, { count: big }, (job) => [
  ...describeTuples(job),
  job.method !== undefined && `method ${job.method}`,
]);

export const COUNT_CODEC: Codec<CountRecord> = {
  describe: OF_INTERVAL.describe,
  versionOf(content) {
    const isWeighed = content.job.modulus > 1n && (content.job.method || "partial" in content);
    return isWeighed ? 4 : "reckonings" in content.result! ? 2 : OF_INTERVAL.versionOf(content);
  },
  shapes: [
    ...OF_INTERVAL.shapes.map(([kind, versions, check]): [Kind, number[], Check] => [
      kind,
      [...versions, 4],
      (fields) => check(fields) && record({ partial: optional(PARTIAL_COUNTS) })(fields),
    ]),
    ["shard", [2, 4], record({ job: WORK_JOB, result: record({ reckonings: PARTIAL_COUNTS }) })],
  ],
};

const TALLY_JOB = {
  start: big,
  stop: big,
  ...TUPLE_SHAPES,
  of: (of: unknown) => typeof of === "string",
  classes: small,
  step: orNull(big),
};
const TALLY = record({
  job: record(TALLY_JOB),
  result: record({ totals: listOf(signed), entries: listOf(signed) }),
  partial: optional(PARTIAL_COUNTS),
});

/** A shard of a tally's work, and its checkpoint, are like those of a count's. */
export const TALLY_CODEC: Codec<{ command: "tally"; method?: "combinatorial" } & Interval & TallySpec> = {
  describe: (job) =>
    OF_INTERVAL.describe(job as never) +
    `, of ${job.of}${job.power === undefined ? "" : ` ${job.power}`}${
      job.classes > 1 ? ` by ${job.classes} classes` : ""
    }${job.step ? `, step ${job.step}` : ""}`,
  versionOf: () => 4,
  shapes: [
    ["checkpoint", [4], TALLY],
    ["shard", [4], TALLY],
    ["checkpoint", [4], record({ job: WORK_JOB, result: record({ count: big }), partial: optional(PARTIAL_COUNTS) })],
    ["shard", [4], record({ job: WORK_JOB, result: record({ reckonings: PARTIAL_COUNTS }) })],
  ],
  list: { key: "entries", entries: "numbers", grammar: numberGrammar },
};
