/**
 * The format that checkpoints and shards share. A document is a JSON object with a format version and a checksum of its
 * content. It may have one long list, which is streamed rather than held in memory.
 */

import { InputError } from "../../errors.ts";
import { MAX_DIGITS } from "../arithmetic/integers.ts";
import { type Codec, type Codecs, type Content, type JobRecord, type Kind, record, small } from "./codec.ts";
import { crc32, joinCrcs } from "./crc.ts";
import type { SpillBuffer, SpilledText } from "./spill_buffer.ts";

/**
 * The newest format version. Version 2 brought factoring and shards of a count's work, 3 long numbers and proofs, 4
 * forms, tallies and streams, and 5 Goldbach verdicts without records, and shards of a listing.
 */
const NEWEST_VERSION = 5;

/** A document's long list, as the text that the checksum covers. */
export type List = Omit<SpilledText, "buffer"> & { buffer: Pick<SpillBuffer, "read"> };

/** The list whose text a function gives afresh at each call. */
export function lazyList(text: () => Iterable<Uint8Array>): List {
  const list = { buffer: { read: text }, begin: 0, end: 0, crc: 0 };
  for (const chunk of text()) {
    list.end += chunk.length;
    list.crc = crc32(chunk, list.crc);
  }
  return list;
}

/** A document that has been read and checked. The entries of its result's long list are in `list`. */
export type Document<Job extends JobRecord = JobRecord, Fields = object> = Content<Job, Fields> & {
  /** The document's name in messages. */
  name: string;
  list?: SpilledText;
  /** In a shard: whether its command had `--json`, `--exponents` and `--values`, and any `--format`. */
  json?: unknown;
  exponents?: unknown;
  values?: unknown;
  layout?: unknown;
};

function encode(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

/** What JSON has in the place of a bigint, or of a packed list of them. */
function storable(item: unknown): unknown {
  if (item instanceof BigInt64Array) return Array.from(item, String);
  return typeof item === "bigint" ? String(item) : item;
}

/** JSON with sorted keys, no spaces, and each bigint as a string: the same text however a file was laid out. */
export function canonical(value: unknown): string {
  return JSON.stringify(value, (_key, item) => {
    if (typeof item !== "object" || item === null || Symbol.iterator in item) return storable(item);
    return Object.fromEntries(Object.entries(item).sort(([a], [b]) => a < b ? -1 : 1));
  });
}

/** Cuts a document's text where the entries of its long list belong, and adds a comma if more entries follow. */
function around(text: string, codec: Codec | undefined, list: List): [string, string] {
  const opening = `"${codec?.list?.key}":[`;
  const at = text.includes(opening) ? text.indexOf(opening) + opening.length : 0;
  return [text.slice(0, at), (list.end > list.begin && text[at] !== "]" ? "," : "") + text.slice(at)];
}

function checksumOf(fields: object, codec: Codec | undefined, list: List | undefined): string {
  const text = canonical(fields);
  const [head, tail] = (list ? around(text, codec, list) : [text, ""]).map(encode);
  const crc = crc32(tail, list ? joinCrcs(crc32(head), list.crc, list.end - list.begin) : crc32(head));
  return `crc32:${(crc >>> 0).toString(16).padStart(8, "0")}`;
}

/** Yields a document as one line, in chunks that are valid until the next. The `list` goes before the result's own. */
export function* writeDocument(
  kind: Kind,
  codec: Codec,
  content: Content,
  list?: List,
): Generator<Uint8Array, void, void> {
  const fields = { format: `circlesieve-${kind}`, version: codec.versionOf(content), ...content };
  const document = { ...fields, checksum: checksumOf(fields, codec, list) };
  const text = JSON.stringify(document, (_key, item) => storable(item)) + "\n";
  if (!list) return yield encode(text);
  const [head, tail] = around(text, codec, list);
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

/** Checks the `value` that `parseJson` gave for a document, which messages call `name`. */
export function readDocument(kind: Kind, codecs: Codecs, name: string, value: unknown, list?: SpilledText): Document {
  if (value === undefined) throw new InputError(`${name} is damaged, or not a ${kind}: it is not whole JSON`);
  const { checksum, ...fields } = { ...value as object } as Record<string, unknown>;
  if (fields.format !== `circlesieve-${kind}`) throw new InputError(`${name} is not a circlesieve ${kind}`);
  if (typeof fields.version === "number" && fields.version > NEWEST_VERSION) {
    throw new InputError(
      `${name} has the newer format ${fields.version}, and this release reads up to ${NEWEST_VERSION}`,
    );
  }
  const read = fields as unknown as Content;
  const codec = Object.entries(codecs).find(([command]) => command === read.job?.command)?.[1];
  if (checksum !== checksumOf(fields, codec, list)) {
    throw new InputError(`${name} is damaged: its checksum does not match`);
  }
  const hasShape = codec?.shapes.some(([own, versions, check]) =>
    own === kind && versions.includes(fields.version as number) && check(fields)
  );
  const fits = hasShape && record({ index: small, count: small })(read.shard) &&
    read.shard.index >= 1 && read.shard.index <= read.shard.count;
  if (!fits) throw new InputError(`${name} is damaged: its fields are not those of a ${kind}`);
  return { ...read, name: name.replace(/,$/, ""), list };
}
