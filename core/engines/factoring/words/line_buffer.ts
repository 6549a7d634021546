/** The buffer into which wat/engines/factoring/words/lines.wat prints the lines of numbers below 2^64. */

import { PIECE_BYTES } from "../../../foundation/run/tuning.ts";
import type { Address } from "../../../foundation/wasm/machine.ts";
import type { FactoringMachine } from "../kernels.ts";
import {
  FORMAT_EXPONENTS,
  FORMAT_JSON,
  FORMAT_TEXT,
  FORMAT_VERDICT,
  FORMAT_WORDS,
  MAX_LINE,
  PHRASE_SIZE,
  PHRASE_TEXT,
  PHRASES,
} from "../layout.ts";
import type { LineFormat } from "../lines.ts";

/** A format's number in the kernel, and its phrases in the order that the kernel's file lists. */
type WordFormat = [number, string[]];

export const WORD_FORMATS: Record<LineFormat, WordFormat> = {
  "text": [FORMAT_TEXT, []],
  "exponents": [FORMAT_EXPONENTS, ["", ":", " ", "^", "", "", "\n"]],
  "json": [FORMAT_JSON, [
    '{"n":"',
    '","factors":[',
    '{"prime":"',
    '","exponent":',
    "}",
    ",",
    '],"primality":"proven"}\n',
  ]],
  "words": [FORMAT_WORDS, []],
  "verdict": [FORMAT_VERDICT, ["", ": prime\n", ": not prime\n"]],
  "json-verdict": [FORMAT_VERDICT, [
    '{"n":"',
    '","prime":true,"primality":"proven"}\n',
    '","prime":false,"primality":"proven"}\n',
  ]],
};

/** Collects lines into pieces. The phrases lie at fixed addresses, so a machine serves one LineBuffer at a time. */
export class LineBuffer {
  /** The format's number in the kernel. */
  readonly format: number;
  readonly begin: Address;
  /** A kernel may start a line at any address up to this. */
  readonly full: Address;
  end: Address;

  constructor(private readonly machine: FactoringMachine, [format, phrases]: WordFormat) {
    machine.prepareForWords();
    this.format = format;
    phrases.forEach((phrase, index) => {
      machine.u32[(PHRASES + PHRASE_SIZE * index) / 4] = phrase.length;
      machine.u8.set(new TextEncoder().encode(phrase), PHRASES + PHRASE_SIZE * index + PHRASE_TEXT);
    });
    this.begin = machine.allocate(PIECE_BYTES);
    this.end = this.begin;
    this.full = this.begin + PIECE_BYTES - MAX_LINE;
  }

  /** Empties the buffer. The lines that it returns are valid until the next is written. */
  take(): Uint8Array {
    const piece = this.machine.u8.subarray(this.begin, this.end);
    this.end = this.begin;
    return piece;
  }
}
