/** Takes a document's long list a byte at a time, from after its opening bracket and without white space. */

import { type Excerpt, extend, type Ledger, openExcerpt } from "./ledger.ts";

const BUFFER_BYTES = 8192;

export type ListState = "open" | "closed" | "damaged";

/** Sees each byte in turn, and says what the list is with it. */
export type Grammar = (byte: number) => ListState;

export class ListReader {
  readonly excerpt: Excerpt;
  readonly #buffer = new Uint8Array(BUFFER_BYTES);
  #length = 0;

  constructor(ledger: Ledger, private readonly grammar: Grammar) {
    this.excerpt = openExcerpt(ledger);
  }

  take(byte: number): ListState {
    const state = this.grammar(byte);
    if (state === "open") this.#buffer[this.#length++] = byte;
    if (state === "closed" || this.#length === BUFFER_BYTES) {
      extend(this.excerpt, this.#buffer.subarray(0, this.#length));
      this.#length = 0;
    }
    return state;
  }
}
