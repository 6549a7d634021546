/** A document's long list of integers. It stays as the text that the checksum covers: `"927","1107"`. */

import { MAX_DIGITS } from "../../foundation/arithmetic/integers.ts";
import type { ListFormat } from "../../foundation/store/codec.ts";
import type { Grammar } from "../../foundation/store/list_reader.ts";
import { appendTo, type SpilledText, textOf } from "../../foundation/store/spill_buffer.ts";
import { type Values, writeValues } from "./value_text.ts";

const QUOTE = 34;
const COMMA = 44;
const MINUS = 45;
const ZERO = 48;
const NINE = 57;
const CLOSING = 93;
const READ_BYTES = 2 ** 13;

export function numberGrammar(): Grammar {
  let state: "first" | "before" | "within" | "after" = "first";
  let digits = 0;
  let isSigned = false;
  return (byte) => {
    if (state === "within" && digits === 0 && byte === MINUS && !isSigned) {
      isSigned = true;
      return "open";
    }
    if (state === "within" && byte >= ZERO && byte <= NINE) {
      digits++;
      return digits > MAX_DIGITS ? "damaged" : "open";
    }
    if (byte === CLOSING && (state === "first" || state === "after")) return "closed";
    if (byte !== (state === "after" ? COMMA : QUOTE) || (state === "within" && digits === 0)) return "damaged";
    state = state === "within" ? "after" : state === "after" ? "before" : "within";
    digits = 0;
    isSigned = false;
    return "open";
  };
}

/** The text of some entries. A comma comes first unless they `begin` their list. */
export function entriesOf(values: Values, begin: boolean): Uint8Array {
  return writeValues(values, ',"', '"').subarray(Number(begin));
}

export function appendNumbers(list: SpilledText, values: Values): void {
  appendTo(list, entriesOf(values, list.end === list.begin));
}

/** The numbers of a list, in batches that are not empty. Each batch has whole groups of a given `size`. */
export function* numbersIn(list: SpilledText | undefined, size: number = 1): Generator<bigint[], void, void> {
  const decoder = new TextDecoder();
  const numbersOf = (entries: string[]): bigint[] => entries.map((entry) => BigInt(entry.slice(1, -1)));
  let rest = "";
  for (const chunk of list ? textOf(list) : []) {
    for (let at = 0; at < chunk.length; at += READ_BYTES) {
      const entries = (rest + decoder.decode(chunk.subarray(at, at + READ_BYTES))).split(",");
      // The last entry may go on in the next bytes.
      const whole = size * Math.floor((entries.length - 1) / size);
      rest = entries.splice(whole).join(",");
      if (whole > 0) yield numbersOf(entries);
    }
  }
  if (rest) yield numbersOf(rest.split(","));
}

export const NUMBER_LIST: ListFormat<Values> = { append: appendNumbers, read: numbersIn };

/** Reads an ascending list in steps. */
export class ListCursor {
  readonly #batches: Iterator<bigint[], void>;
  #held: bigint[] = [];

  constructor(list: SpilledText | undefined) {
    this.#batches = numbersIn(list);
  }

  /** The next numbers, as far as `limit`, in batches that are not empty. */
  *upTo(limit: bigint): Generator<bigint[], void, void> {
    while (true) {
      if (this.#held.length === 0) this.#held = this.#batches.next().value ?? [];
      const end = this.#held.findIndex((x) => x > limit);
      const some = this.#held.splice(0, end < 0 ? this.#held.length : end);
      if (some.length === 0) return;
      yield some;
    }
  }
}

/** The numbers that all the ascending lists have, in batches. */
export function* commonNumbers([first, ...others]: (SpilledText | undefined)[]): Generator<bigint[], void, void> {
  const cursors = others.map((list) => new ListCursor(list));
  for (let numbers of numbersIn(first)) {
    const last = numbers.at(-1)!;
    for (const cursor of cursors) {
      const seen = new Set<bigint>();
      for (const some of cursor.upTo(last)) for (const x of some) seen.add(x);
      numbers = numbers.filter((x) => seen.has(x));
    }
    yield numbers;
  }
}
