/**
 * Finds the documents in a stream of bytes, in constant memory: JSON objects side by side, or in arrays, as editors
 * and shells save them. No string in a document holds a brace.
 */

import { InputError } from "../errors.ts";
import { type Document, type Kind, parseJson, readDocument } from "./document.ts";
import { GapListReader } from "./gap_list.ts";
import type { Excerpt, Ledger } from "./ledger.ts";

/** Documents are ASCII, so dropping NULs and byte-order marks undoes UTF-16 too, even where files were joined. */
const DROPPED = [0x00, 0xef, 0xbb, 0xbf, 0xfe, 0xff];
const SPACES = [..."\t\n\v\f\r \xa0\xc2"].map((character) => character.charCodeAt(0));
const LINE_FEED = 10;
/** Far more than any document holds beside its gaps. */
const MAX_TEXT = 2 ** 22;

export class Scanner {
  readonly #found: Document[] = [];
  readonly #ignored = new Uint8Array(256);
  #line = 1;
  #name: string;
  #depth = 0;
  /** The open document, but for its gaps; and the same without white space, as far back as a key reaches. */
  #text = "";
  #tail = "";
  #reader?: GapListReader;
  #list?: Excerpt;

  /** Messages call the stream `source`. Lists of gaps go to the ledger. */
  constructor(private readonly kind: Kind, private readonly source: string, private readonly ledger: Ledger) {
    this.#name = source;
    for (const byte of [...DROPPED, ...SPACES]) this.#ignored[byte] = 1;
  }

  push(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === LINE_FEED) this.#line++;
      if (this.#reader) {
        if (!this.#ignored[byte]) this.#takeListed(this.#reader, byte);
      } else if (!DROPPED.includes(byte)) {
        this.#take(bytes, at);
      }
    }
  }

  end(): Document[] {
    if (this.#depth > 0) throw new InputError(`${this.#name} is damaged: it ends in the middle of a ${this.kind}`);
    return this.#found;
  }

  #takeListed(reader: GapListReader, byte: number): void {
    reader.take(byte);
    if (reader.state === "damaged") throw new InputError(`${this.#name} is damaged: its gaps are not pairs of numbers`);
    if (reader.state === "open") return;
    [this.#list, this.#reader] = [reader.excerpt, undefined];
    this.#text += "]";
  }

  #take(bytes: Uint8Array, at: number): void {
    const character = String.fromCharCode(bytes[at]), isSpace = this.#ignored[bytes[at]] === 1;
    if (this.#depth === 0) {
      if (isSpace || "[],".includes(character)) return;
      this.#name = this.#line > 1 || this.#found.length > 0 ? `${this.source}, line ${this.#line},` : this.source;
      if (character !== "{") throw this.#stray(bytes.subarray(at, at + 80));
    }
    this.#text += character;
    if (this.#text.length > MAX_TEXT) throw new InputError(`${this.#name} is not a ${this.kind}: it is too long`);
    if (isSpace) return;
    this.#tail = this.#tail.slice(-8) + character;
    if (this.#tail.endsWith('"gaps":[')) this.#reader = new GapListReader(this.ledger);
    if (character === "{") this.#depth++;
    if (character !== "}" || --this.#depth > 0) return;
    this.#found.push(readDocument(this.kind, this.#name, parseJson(this.#text), this.#list));
    [this.#text, this.#list] = ["", undefined];
  }

  #stray(bytes: Uint8Array): InputError {
    const text = new TextDecoder().decode(bytes.filter((byte) => byte !== 0)).slice(0, 40).split(/[\r\n]/)[0];
    const what = this.kind === "shard" ? "shard" : `circlesieve ${this.kind}`;
    return new InputError(`${this.#name} is not a ${what}: it reads ${JSON.stringify(text)}`);
  }
}
