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
} from "../../foundation/store/codec.ts";
import type { Interval } from "../jobs/job.ts";
import { numberGrammar } from "../jobs/number_list.ts";
import type { FormSpec } from "./form.ts";

type FormJob = JobRecord & FormSpec & Partial<Interval & { n: bigint; from: bigint; depth: bigint; prove: boolean }>;

const SPEC = { forms: listOf((text) => typeof text === "string"), modulus: big, residue: big };
const INTERVAL = { ...SPEC, start: big, stop: big };

function describe({ command, forms, start, stop, n, from, modulus, residue, depth, prove }: FormJob): string {
  const range = n === undefined ? `${abridged(start!)} ${abridged(stop!)}` : `${n} from ${abridged(from!)}`;
  const details = [modulus > 1n && `${residue} modulo ${modulus}`, depth && `depth ${depth}`, prove && "proven"];
  return [`${command.replace("form-", "")} ${range}`, `form ${forms.join(" and ")}`, ...details.filter(Boolean)].join(
    ", ",
  );
}

function codecOf(job: Record<string, Check>, checkpoint: Record<string, Check>, shard?: Check): Codec<FormJob> {
  const shapes: Codec["shapes"] = [["checkpoint", [4], record({ job: record(job), ...checkpoint })]];
  if (shard) shapes.push(["shard", [4], record({ job: record(job), result: shard })]);
  return { describe, versionOf: () => 4, shapes, list: { key: "found", entries: "numbers", grammar: numberGrammar } };
}

const FINDINGS = record({ count: big, found: listOf(big) });

export const FORM_CODEC: Codec<FormJob> = codecOf(INTERVAL, { next: big, result: FINDINGS }, FINDINGS);
export const FORM_NTH_CODEC: Codec<FormJob> = codecOf({ ...SPEC, n: big, from: signed }, { next: signed, count: big });
export const CANDIDATES_CODEC: Codec<FormJob> = codecOf(
  { ...INTERVAL, depth: optional(big) },
  { depths: listOf(pair(big, big)), result: record({ found: listOf(big) }) },
  record({ found: listOf(big) }),
);
