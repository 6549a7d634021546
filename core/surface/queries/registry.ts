/**
 * The one list of all descriptions. Only what must know every query loads it: a front end's options, `merge`, and the
 * reader of a checkpoint, which may be another job's.
 */

import { STREAM_CODEC } from "../../engines/jobs/codecs.ts";
import type { Codecs } from "../../foundation/store/codec.ts";
import type { Description, Looks } from "./description.ts";
import { COUNT } from "./descriptions/count.ts";
import { CANDIDATES, FORM_COUNT, FORM_LIST, FORM_NTH, SIEVE_FILE } from "./descriptions/forms.ts";
import { GAPS, HISTOGRAM } from "./descriptions/gaps.ts";
import { GOLDBACH, GOLDBACH_VERDICT } from "./descriptions/goldbach.ts";
import { MERTENS, MERTENS_TABLE } from "./descriptions/mertens.ts";
import { NTH } from "./descriptions/nth.ts";
import { CERTIFICATE, FACTORS, RANDOM, VERDICTS } from "./descriptions/numbers.ts";
import { COUNT_TABLE, POWER_SUM, REAL_SUM, RESIDUES } from "./descriptions/tallies.ts";
import { TUPLES } from "./descriptions/tuples.ts";
import type { Unchecked } from "./parameters.ts";
import type { Query } from "./query.ts";

/** Each line has the descriptions of one command. The last takes what no parameter gives to another. */
// deno-fmt-ignore
export const DESCRIPTIONS = [
  FORM_COUNT, RESIDUES, COUNT_TABLE, COUNT,
  REAL_SUM, POWER_SUM,
  FORM_LIST, TUPLES,
  FORM_NTH, NTH,
  RANDOM,
  SIEVE_FILE, CANDIDATES,
  HISTOGRAM, GAPS,
  GOLDBACH_VERDICT, GOLDBACH,
  MERTENS_TABLE, MERTENS,
  FACTORS,
  VERDICTS,
  CERTIFICATE,
] as unknown as Description[];

/** A stream needs no description: it has no result, and its checkpoint is a journal of its bytes. */
const STREAMS = ["list", "table", "range", "values"];

export const CODECS: Codecs = Object.fromEntries([
  ...STREAMS.map((name) => [name, STREAM_CODEC]),
  ...DESCRIPTIONS.filter(({ codec }) => codec).map(({ name, codec }) => [name, codec]),
]);

export function descriptionsOf(command: unknown): Description[] {
  return DESCRIPTIONS.filter((description) => description.command === command);
}

/** The description that a command has for some values of its parameters. */
export function pickDescription(command: unknown, values: Unchecked): Description | undefined {
  return descriptionsOf(command).find(({ pickedBy }) =>
    !pickedBy || (values[pickedBy.name] !== undefined && (pickedBy.test?.(values) ?? true))
  );
}

/** The description of a stored job. */
export function descriptionOf<Q extends Query>(job: Q, looks: Partial<Looks> = {}): Description<Q> {
  const found = DESCRIPTIONS.find(({ name, describes }) => name === job.command && (describes?.(job, looks) ?? true));
  return found as unknown as Description<Q>;
}
