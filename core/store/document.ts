/**
 * The format that checkpoints and shards share. A document is a JSON object with a format version and a checksum of its
 * content. It may have one long list, of gaps or of relations, which is streamed rather than held in memory.
 */

import { MAX_DIGITS, MAX_U128 } from "../arithmetic/integers.ts";
import type { PartialCount } from "../counting/partial_sums.ts";
import { InputError } from "../errors.ts";
import type { Stage } from "../proving/ecpp/ecpp.ts";
import { crc32, joinCrcs } from "./crc.ts";
import type { FactorRecord, IntervalRecord, ProofRecord } from "./job_record.ts";
import type { Shard } from "./shard.ts";
import type { SpillBuffer, SpilledText } from "./spill_buffer.ts";

export type Kind = "checkpoint" | "shard";

/** The newest version of each kind. A document has the oldest version that can hold it. */
const VERSIONS: Record<Kind, number> = { checkpoint: 3, shard: 3 };
/** Opens the one list that may be too long for the memory. */
export const LIST_OPENING = /"(gaps|relations)":\[/;

/** What a document says about a job over an interval. */
export interface Content {
  job: IntervalRecord;
  shard: Shard;
  result: object;
}

/** The result of a shard that cuts the work of a combinatorial count: its share of π(x), for each end x. */
export interface WorkShare {
  reckonings: PartialCount[];
}

/**
 * What a document says about factoring. In a shard, `part` is the cofactor that was sieved, or 1 if none was. A
 * shard that ran its own curves has `attempts`: how far it came in their series. A checkpoint has no result, since
 * lines of progress follow its document.
 */
export interface FactorContent {
  job: FactorRecord;
  shard: Shard;
  result?: { divisors: bigint[]; part: bigint; multiplier: number; family: number; attempts?: number; relations: [] };
}

/** What a checkpoint says about a proof. Each stage leaves out its N, which follows from the one before. */
export interface ProofContent {
  job: ProofRecord;
  shard: Shard;
  chain: Omit<Stage, "n">[];
}

/** A document's long list, as the text that the checksum covers. */
type List = Omit<SpilledText, "buffer"> & { buffer: Pick<SpillBuffer, "read"> };

/** A document that has been read and checked. The gaps or relations of its result are in `list`. */
export type Document<Kept = Content> = Kept & {
  /** The document's name in messages. */
  name: string;
  list?: SpilledText;
  /** In a shard: whether its command had `--json`. */
  json?: unknown;
  /** In a checkpoint: the first number that the result does not cover. */
  next?: unknown;
  /** In a checkpoint: how far a combinatorial count of the numbers from `next` on has come. */
  partial?: PartialCount[];
  /** In a shard of factoring: whether its command had `--exponents`. */
  exponents?: unknown;
};

export type AnyDocument = Document | Document<FactorContent>;

export function isOfFactoring(document: AnyDocument): document is Document<FactorContent> {
  return document.job.command === "factor";
}

export function ranOwnCurves(document: AnyDocument): boolean {
  return isOfFactoring(document) && document.result?.attempts !== undefined;
}

function encode(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

/** JSON with sorted keys, no spaces, and each bigint as a string: the same text however a file was laid out. */
export function canonical(value: unknown): string {
  return JSON.stringify(value, (_key, item) => {
    if (typeof item === "bigint") return String(item);
    if (typeof item !== "object" || item === null || Array.isArray(item)) return item;
    return Object.fromEntries(Object.entries(item).sort(([a], [b]) => a < b ? -1 : 1));
  });
}

/** Cuts a document's text where the entries of its long list belong, and adds a comma if more entries follow. */
function around(text: string, list: List): [string, string] {
  const opening = LIST_OPENING.exec(text);
  const at = opening ? opening.index + opening[0].length : 0;
  return [text.slice(0, at), (list.end > list.begin && text[at] !== "]" ? "," : "") + text.slice(at)];
}

function checksumOf(fields: object, list: List | undefined): string {
  const text = canonical(fields);
  const [head, tail] = (list ? around(text, list) : [text, ""]).map(encode);
  const crc = crc32(tail, list ? joinCrcs(crc32(head), list.crc, list.end - list.begin) : crc32(head));
  return `crc32:${(crc >>> 0).toString(16).padStart(8, "0")}`;
}

/** Version 2 brought factoring and shards of a count's work. Version 3 brought long numbers, curves and proofs. */
function versionFor(content: Content | FactorContent | ProofContent): number {
  if ("chain" in content) return 3;
  const { job, result } = content;
  if (job.command === "factor") return job.n >> 1024n > 0n || (result && "attempts" in result) ? 3 : 2;
  return job.stop > MAX_U128 ? 3 : "reckonings" in result! ? 2 : 1;
}

/**
 * Yields a document as one line, in chunks that are each valid until the next. The entries of `list` go before any in
 * the result.
 */
export function* writeDocument(
  kind: Kind,
  content: (Content | FactorContent | ProofContent) & Record<string, unknown>,
  list?: List,
): Generator<Uint8Array, void, void> {
  const fields = { format: `circlesieve-${kind}`, version: versionFor(content), ...content };
  const document = { ...fields, checksum: checksumOf(fields, list) };
  const text = JSON.stringify(document, (_key, item) => typeof item === "bigint" ? String(item) : item) + "\n";
  if (!list) return yield encode(text);
  const [head, tail] = around(text, list);
  yield encode(head);
  yield* list.buffer.read(list.begin, list.end);
  yield encode(tail);
}

function isInteger(item: unknown): item is string {
  return typeof item === "string" && item.length <= MAX_DIGITS + 1 && /^(0|-?[1-9]\d*)$/.test(item);
}

/** Parses JSON, with each string of digits as a bigint. Returns undefined if it is not JSON. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(
      text,
      (_key, item) => isInteger(item) ? BigInt(item) : item,
    );
  } catch {
    return undefined;
  }
}

/** Whether a parsed JSON value has a certain shape. */
type Check = (value: unknown) => boolean;

const big: Check = (value) => typeof value === "bigint" && value >= 0n;
const signed: Check = (value) => typeof value === "bigint";
const small: Check = (value) => Number.isSafeInteger(value) && value as number >= 0;
const orNull = (check: Check): Check => (value) => value === null || check(value);
const listOf = (check: Check): Check => (value) => Array.isArray(value) && value.every(check);
const pair = (a: Check, b: Check): Check => (value) => Array.isArray(value) && a(value[0]) && b(value[1]);
const record = (fields: Record<string, Check>): Check => (value) =>
  Object.entries(fields).every(([key, check]) => check((value as Record<string, unknown> | null)?.[key]));

function content(command: string, job: Record<string, Check>, result: Record<string, Check>): Check {
  return record({
    job: record({ command: (value) => value === command, start: big, stop: big, ...job }),
    shard: record({ index: small, count: small }),
    result: record(result),
  });
}

const TUPLES = { patterns: listOf(listOf(small)), modulus: big, residue: big };
const partialSum = record({
  from: small,
  to: small,
  end: small,
  sum: signed,
  weights: listOf(Number.isSafeInteger),
  counts: listOf(small),
});
const partialCounts = listOf(
  record({ x: big, y: small, sigma: partialSum, phi0: partialSum, ac: partialSum, d: partialSum, b: partialSum }),
);

const FIRST_SHAPES = [
  content("count", TUPLES, { count: big }),
  content("gaps", { min: orNull(big) }, { ends: orNull(pair(big, big)), gaps: listOf(pair(big, small)) }),
  content("goldbach", {}, { checked: big, records: listOf(pair(big, small)), counterexample: orNull(big) }),
];
const FACTORING = {
  job: record({ command: (value) => value === "factor", n: big }),
  shard: record({ index: small, count: small }),
};
const SIEVED = record({ divisors: listOf(big), part: big, multiplier: small, family: small, relations: Array.isArray });
const POINT = record({ a: big, x: big, y: big });
const PROVING = record({
  job: record({ command: (value) => value === "prove", n: big }),
  shard: record({ index: small, count: small }),
  chain: listOf(record({
    discriminant: Number.isSafeInteger,
    t: signed,
    s: big,
    point: (value) => value === undefined || POINT(value),
  })),
});

/** The shapes that a document may have, by its kind and version. */
const SHAPES: Record<Kind, Record<number, Check[]>> = {
  checkpoint: { 1: FIRST_SHAPES, 2: [record(FACTORING)], 3: [...FIRST_SHAPES, record(FACTORING), PROVING] },
  shard: {
    1: FIRST_SHAPES,
    2: [
      content("count", { ...TUPLES, method: (value) => value === "combinatorial" }, { reckonings: partialCounts }),
      record({ ...FACTORING, result: SIEVED }),
    ],
    3: [...FIRST_SHAPES, record({ ...FACTORING, result: SIEVED })],
  },
};

/** Checks the `value` that `parseJson` gave for a document, which messages call `name`. */
export function readDocument(kind: Kind, name: string, value: unknown, list?: SpilledText): AnyDocument {
  if (value === undefined) throw new InputError(`${name} is damaged, or not a ${kind}: it is not whole JSON`);
  const { checksum, ...fields } = { ...value as object } as Record<string, unknown>;
  if (fields.format !== `circlesieve-${kind}`) throw new InputError(`${name} is not a circlesieve ${kind}`);
  if (typeof fields.version === "number" && fields.version > VERSIONS[kind]) {
    throw new InputError(
      `${name} has the newer format ${fields.version}, and this release reads up to ${VERSIONS[kind]}`,
    );
  }
  if (checksum !== checksumOf(fields, list)) throw new InputError(`${name} is damaged: its checksum does not match`);
  const read = fields as Content & Record<string, unknown>;
  const fits = typeof fields.version === "number" && SHAPES[kind][fields.version]?.some((check) => check(fields)) &&
    (fields.partial === undefined || partialCounts(fields.partial)) &&
    read.shard.index >= 1 && read.shard.index <= read.shard.count;
  if (!fits) throw new InputError(`${name} is damaged: its fields are not those of a ${kind}`);
  return { ...read, name: name.replace(/,$/, ""), list };
}
