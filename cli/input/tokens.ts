/** Numbers on standard input, as people, editors and spreadsheets write them. */

import { MAX_FACTORED } from "../../core/arithmetic/integers.ts";
import { InputError } from "../../core/errors.ts";
import { MAX_FACTORED_TEXT, parseNumber } from "./numbers.ts";
import { quote } from "./quote.ts";

/** Three bytes are enough for any character of a number. */
const MAX_TOKEN_BYTES = 3 * MAX_FACTORED_TEXT;
const QUOTE = 34;
const LINE_FEED = 10;
const MARK = [0xef, 0xbb, 0xbf];

function encodingOf([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
}

/** The chunks as UTF-8, whether they come as that or as UTF-16, and then a line feed. */
export async function* asUtf8(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array, void, void> {
  let head: Uint8Array | undefined = new Uint8Array(0);
  let decoder: TextDecoder | undefined;
  for await (let chunk of chunks) {
    if (head) {
      chunk = head = head.length === 0 ? chunk.slice() : Uint8Array.from([...head, ...chunk]);
      if (head.length < 2) continue;
      const encoding = encodingOf(head);
      [head, decoder] = [undefined, encoding === undefined ? undefined : new TextDecoder(encoding)];
    }
    yield decoder ? new TextEncoder().encode(decoder.decode(chunk, { stream: true })) : chunk;
  }
  yield Uint8Array.from([...head ?? new TextEncoder().encode(decoder?.decode()), LINE_FEED]);
}

export function isSpace(byte: number): boolean {
  return byte === 32 || (byte >= 9 && byte <= 13);
}

/** Takes one token at a time, which may come in many chunks. Only its beginning is held. */
export class Token {
  #bytes: number[] = [];
  #quoted = false;

  get isOpen(): boolean {
    return this.#bytes.length > 0;
  }

  /** Takes the bytes up to the token's end, and returns how many they were; or all, and undefined, if it goes on. */
  take(bytes: Uint8Array): number | undefined {
    for (let at = 0; at < bytes.length; at++) {
      if (this.#quoted ? bytes[at] === LINE_FEED : isSpace(bytes[at])) return at;
      if (bytes[at] === QUOTE) this.#quoted = !this.#quoted;
      if (this.#bytes.length < MAX_TOKEN_BYTES + MARK.length + 1) this.#bytes.push(bytes[at]);
    }
  }

  /** Ends it. Undefined if it was nothing but a byte-order mark or empty quotes. */
  close(): bigint | undefined {
    const text = new TextDecoder().decode(Uint8Array.from(this.#bytes)).replace(/^\ufeff+|\ufeff+$/g, "");
    [this.#bytes, this.#quoted] = [[], false];
    const inner = /^"([^"]*)"$/.exec(text)?.[1];
    if ((inner ?? text).trim() === "") return undefined;
    if (inner === undefined && text.includes(",")) {
      throw new InputError(
        `N ${quote(text)} could be one number or several: put it in double quotes, or put spaces for the commas`,
      );
    }
    return parseNumber("N", inner ?? text, 0n, MAX_FACTORED);
  }
}
