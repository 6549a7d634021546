/**
 * Reads a document's long list into a spill buffer. It is fed a byte at a time, from after the opening bracket and
 * without white space.
 */

import { appendTo, openSpilledText, type SpillBuffer, type SpilledText } from "./spill_buffer.ts";

const BUFFER_BYTES = 8192;

export type ListState = "open" | "closed" | "damaged";

/** A state machine that takes each byte of a list, and says whether the list goes on, has ended, or is damaged. */
export type Grammar = (byte: number) => ListState;

export class ListReader {
  readonly text: SpilledText;
  readonly #buffer = new Uint8Array(BUFFER_BYTES);
  #length = 0;

  constructor(buffer: SpillBuffer, private readonly grammar: Grammar) {
    this.text = openSpilledText(buffer);
  }

  take(byte: number): ListState {
    const state = this.grammar(byte);
    if (state === "open") this.#buffer[this.#length++] = byte;
    if (state === "closed" || this.#length === BUFFER_BYTES) {
      appendTo(this.text, this.#buffer.subarray(0, this.#length));
      this.#length = 0;
    }
    return state;
  }
}
