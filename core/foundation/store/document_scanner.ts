/**
 * Finds the documents in a stream of bytes, in constant memory: JSON objects side by side, or in arrays, as editors
 * and shells save them. No string in a document holds a brace, so counting braces finds a document's end.
 */

import { InputError } from "../../errors.ts";
import type { Codec, Codecs, Kind } from "./codec.ts";
import { type Document, parseJson, readDocument } from "./document.ts";
import { ListReader } from "./list_reader.ts";
import type { SpillBuffer, SpilledText } from "./spill_buffer.ts";

/** Documents are ASCII, so dropping NULs and byte-order marks undoes UTF-16 too, even where files were joined. */
const DROPPED = [0x00, 0xef, 0xbb, 0xbf, 0xfe, 0xff];
const SPACES = [..."\t\n\v\f\r \xa0\xc2"].map((character) => character.charCodeAt(0));
const LINE_FEED = 10;
/** Far more than any document holds beside its list. */
const MAX_TEXT = 2 ** 24;

export class DocumentScanner {
  readonly #found: Document[] = [];
  readonly #ignored = new Uint8Array(256);
  #line = 1;
  #name: string;
  #depth = 0;
  /** The text of the current document, without its long list. */
  #text = "";
  /** The last few characters that are not white space, enough to recognise the key of a long list. */
  #tail = "";
  #reader?: ListReader;
  /** The long list that is being read. */
  #listed?: Codec["list"];
  #list?: SpilledText;

  /** `source` is the stream's name in messages. Long lists go to the `buffer`. */
  constructor(
    private readonly kind: Kind,
    private readonly codecs: Codecs,
    private readonly source: string,
    private readonly buffer: SpillBuffer,
  ) {
    this.#name = source;
    for (const byte of [...DROPPED, ...SPACES]) this.#ignored[byte] = 1;
  }

  /** Scans more bytes, and returns how many it took. That is all of them, except after the header of a journal. */
  push(bytes: Uint8Array): number {
    for (let at = 0; at < bytes.length; at++) {
      if (
        this.#depth === 0 && this.kind === "checkpoint" &&
        this.#found.some(({ job }) => this.codecs[job.command].hasJournal)
      ) return at;
      const byte = bytes[at];
      if (byte === LINE_FEED) this.#line++;
      if (this.#reader) {
        if (!this.#ignored[byte]) this.#takeListed(this.#reader, byte);
      } else if (!DROPPED.includes(byte)) {
        this.#take(bytes, at);
      }
    }
    return bytes.length;
  }

  /** The documents that were found. Throws if the stream ended inside one. */
  end(): Document[] {
    if (this.#depth > 0) throw new InputError(`${this.#name} is damaged: it ends in the middle of a ${this.kind}`);
    return this.#found;
  }

  #takeListed(reader: ListReader, byte: number): void {
    const state = reader.take(byte);
    if (state === "open") return;
    if (state === "damaged") {
      throw new InputError(`${this.#name} is damaged: its ${this.#listed!.key} are not ${this.#listed!.entries}`);
    }
    this.#list = reader.text;
    this.#reader = undefined;
    this.#text += "]";
  }

  #take(bytes: Uint8Array, at: number): void {
    const character = String.fromCharCode(bytes[at]);
    const isSpace = this.#ignored[bytes[at]] === 1;
    if (this.#depth === 0) {
      if (isSpace || "[],".includes(character)) return;
      this.#name = this.#line > 1 || this.#found.length > 0 ? `${this.source}, line ${this.#line},` : this.source;
      if (character !== "{") throw this.#stray(bytes.subarray(at, at + 80));
    }
    this.#text += character;
    if (this.#text.length > MAX_TEXT) throw new InputError(`${this.#name} is not a ${this.kind}: it is too long`);
    if (isSpace) return;
    this.#tail = this.#tail.slice(-16) + character;
    this.#listed = character === "["
      ? Object.values(this.codecs).find(({ list }) => list && this.#tail.endsWith(`"${list.key}":[`))?.list
      : undefined;
    if (this.#listed) [this.#reader, this.#tail] = [new ListReader(this.buffer, this.#listed.grammar()), ""];
    if (character === "{") this.#depth++;
    if (character !== "}") return;
    this.#depth--;
    if (this.#depth > 0) return;
    this.#found.push(readDocument(this.kind, this.codecs, this.#name, parseJson(this.#text), this.#list));
    this.#text = "";
    this.#list = undefined;
  }

  #stray(bytes: Uint8Array): InputError {
    const text = new TextDecoder().decode(bytes.filter((byte) => byte !== 0)).slice(0, 40).split(/[\r\n]/)[0];
    const what = this.kind === "shard" ? "shard" : `circlesieve ${this.kind}`;
    return new InputError(`${this.#name} is not a ${what}: it reads ${JSON.stringify(text)}`);
  }
}
