/** The checkpoints and shards of searches by form, and of `candidates`. */

import { abridged } from "../../foundation/arithmetic/integers.ts";
import {
  big,
  type Check,
  type Codec,
  type JobRecord,
  listOf,
  optional,
  pair,
  record,
  signed,
  small,
} from "../../foundation/store/codec.ts";
import type { Interval } from "../jobs/job.ts";
import { numberGrammar } from "../jobs/number_list.ts";
import { textGrammar } from "../jobs/text_list.ts";
import type { FormSpec } from "./form.ts";

type FormJob =
  & JobRecord
  & FormSpec
  & Partial<Interval & { n: bigint; from: bigint; depth: bigint; prove: boolean; algebraic: boolean }>;

const SPEC = { forms: listOf((text) => typeof text === "string"), modulus: big, residue: big };
const INTERVAL = { ...SPEC, start: big, stop: big };

function describe(job: FormJob): string {
  const { command, forms, start, stop, n, from, modulus, residue, depth, prove, algebraic } = job;
  const range = n === undefined ? `${abridged(start!)} ${abridged(stop!)}` : `${n} from ${abridged(from!)}`;
  const details = [
    modulus > 1n && `${residue} modulo ${modulus}`,
    depth && `depth ${depth}`,
    prove && "proven",
    algebraic && "algebraic",
  ];
  return [`${command.replace("form-", "")} ${range}`, `form ${forms.join(" and ")}`, ...details.filter(Boolean)].join(
    ", ",
  );
}

function codecOf(
  job: Record<string, Check>,
  checkpoint: Record<string, Check>,
  shard?: Check,
  shardVersions: number[] = [4],
): Codec<FormJob> {
  const shapes: Codec["shapes"] = [["checkpoint", [4], record({ job: record(job), ...checkpoint })]];
  if (shard) shapes.push(["shard", shardVersions, record({ job: record(job), result: shard })]);
  return { describe, versionOf: () => 4, shapes, list: { key: "found", entries: "numbers", grammar: numberGrammar } };
}

const FINDINGS = record({ count: big, found: listOf(big) });

export const FORM_CODEC: Codec<FormJob> = codecOf(INTERVAL, { next: big, result: FINDINGS }, FINDINGS);
export const FORM_NTH_CODEC: Codec<FormJob> = codecOf({ ...SPEC, n: big, from: signed }, { next: signed, count: big });
const CANDIDATES = record({ found: listOf(big) });

/** Earlier releases would merge the shards of an algebraic sieve without its identities, so those have version 5. */
export const CANDIDATES_CODEC: Codec<FormJob> = {
  ...codecOf(
    { ...INTERVAL, depth: optional(big) },
    { depths: listOf(pair(big, big)), result: CANDIDATES },
    CANDIDATES,
    [4, 5],
  ),
  versionOf: ({ job }) => "algebraic" in job ? 5 : 4,
};

const FILE_JOB = record({ lines: small, crc: small, depth: optional(big) });
const TEXTS = record({ texts: listOf(() => false) });

export const SIEVE_FILE_CODEC: Codec<JobRecord & { lines: number; crc: number; depth?: bigint }> = {
  describe: ({ lines, crc, depth }) =>
    `candidates from a file of ${lines} lines with the CRC ${crc.toString(16)}${depth ? `, depth ${depth}` : ""}`,
  versionOf: () => 5,
  shapes: [
    ["checkpoint", [5], record({ job: FILE_JOB, reached: big, result: TEXTS })],
    ["shard", [5], record({ job: FILE_JOB, result: TEXTS })],
  ],
  list: { key: "texts", entries: "texts", grammar: textGrammar },
};
