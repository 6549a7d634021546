/** The quadratic sieve's relations as text: `["Y",-1,2,2,…]`, with every factor of Y² − kN. */

import { MAX_DIGITS } from "../../../foundation/arithmetic/integers.ts";
import type { Grammar } from "../../../foundation/store/list_reader.ts";
import type { Relation } from "../quadratic/relations.ts";

/** Far more than any relation takes. */
const MAX_RELATION_BYTES = 2 ** 13;
/** More than any record takes. The longest has a cofactor and five residues of its primality test. */
const MAX_RECORD_BYTES = 7 * MAX_DIGITS;
const OPENING = 91;
const CLOSING = 93;

export function textOfRelation({ y, factors }: Relation): string {
  return `["${y}",${factors}]`;
}

/**
 * Checks only that the entries are flat, short and closed. The checksum covers the rest, and each relation is
 * multiplied out later.
 */
export function relationGrammar(): Grammar {
  let isInside = false;
  let length = 0;
  return (byte) => {
    if (byte === CLOSING && !isInside) return "closed";
    if (byte === OPENING && isInside) return "damaged";
    length++;
    if (length > MAX_RELATION_BYTES) return "damaged";
    if (byte === OPENING) length = 0;
    if (byte === OPENING || byte === CLOSING) isInside = !isInside;
    return "open";
  };
}

/** Splits a text at each `separator`, dropping NULs and byte-order marks. The last part may be empty. */
export function* recordsOf(chunks: Iterable<Uint8Array>, separator: string): Generator<string, void, void> {
  const decoder = new TextDecoder();
  let open = "";
  for (const chunk of chunks) {
    const records = (open + decoder.decode(chunk).replace(/[\0\ufeff\ufffd]/g, "")).split(separator);
    open = records.pop()!.slice(0, MAX_RECORD_BYTES);
    yield* records;
  }
  yield open;
}

/** The JSON array in `text`, or undefined if the text is anything else. */
export function parseRecord(text: string): unknown[] | undefined {
  try {
    const record = JSON.parse(text);
    return Array.isArray(record) ? record : undefined;
  } catch {
    return undefined;
  }
}
