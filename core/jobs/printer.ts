/** Turns numbers into pieces of output, with wat/jobs/format.wat. A piece always ends with a whole line. */

import { PIECE_BYTES } from "../run/tuning.ts";
import type { SieveMachine } from "../sieve/kernels.ts";
import { TEXT_LINE_BREAK, TEXT_SEPARATOR, TEXT_SLOT } from "../sieve/layout.ts";
import type { Address, Span } from "../wasm/machine.ts";
import { JOBS_MODULE } from "./kernels.ts";

/** "probable-json" flags each line as holding a probable prime. */
export type Format = "text" | "json" | "probable-json" | "u64";

/** The kernel looks up the digits below this, and copies those above. */
const LOW = 10000;
const MAX_DIGITS = 39;

/** The text before a line's numbers, between them and after them. With 35 digits, the last and first fit a TEXT_SLOT. */
function punctuation(format: Format, perLine: number): [string, string, string] {
  if (format === "text" || format === "u64") return ["", " ", "\n"];
  const end = format === "json" ? "}\n" : ',"primality":"probable primes"}\n';
  return perLine === 1 ? ['{"prime":"', "", `"${end}`] : ['{"primes":["', '","', `"]${end}`];
}

/** The most that a number up to `top` adds to the output. */
export function bytesPerNumber(format: Format, perLine: number, top: number): number {
  return format === "u64" ? 8 : Math.log10(top + 1) + 1 + punctuation(format, perLine).join("").length;
}

/** A machine has room for the text of one printer at a time. */
export class Printer {
  readonly #begin: Address;
  readonly #digits: Address;
  readonly #opening: string;
  readonly #separatorLength: number;
  readonly #breakLength: number;
  readonly #lineBytes: number;
  #end: Address;

  constructor(
    private readonly machine: SieveMachine,
    private readonly format: Format,
    private readonly perLine: number,
  ) {
    const [opening, separator, closing] = punctuation(format, perLine);
    // The kernel opens the next line as it closes one, so a piece starts with an opening and drops its last.
    this.#opening = opening;
    this.#separatorLength = this.#write(TEXT_SEPARATOR, separator);
    this.#breakLength = this.#write(TEXT_LINE_BREAK, closing + opening);
    this.#lineBytes = Math.ceil(perLine * bytesPerNumber(format, perLine, 10 ** MAX_DIGITS));
    this.#digits = machine.allocate(4 * LOW + 4);
    machine.load(JOBS_MODULE).writeDigits(this.#digits);
    this.#begin = machine.allocate(PIECE_BYTES + 2 * TEXT_SLOT);
    this.#end = this.#begin + this.#write(this.#begin, opening);
  }

  /** Prints `origin` plus each of the f64 `values`, which are whole lines. */
  *print(origin: bigint, values: Span): Generator<Uint8Array, void, void> {
    for (let begin = values.begin; begin < values.end;) {
      const lines = Math.floor((this.#begin + PIECE_BYTES - this.#end) / this.#lineBytes);
      const end = Math.min(values.end, begin + 8 * this.perLine * lines);
      if (this.format === "u64") {
        this.machine.load(JOBS_MODULE).formatWords(begin, end, origin, this.#end);
        this.#end += end - begin;
      } else {
        this.#printText(origin, begin, end);
      }
      begin = end;
      if (begin < values.end) yield* this.flush();
    }
  }

  *flush(): Generator<Uint8Array, void, void> {
    const end = this.#end - this.#opening.length;
    this.#end = this.#begin + this.#opening.length;
    if (end > this.#begin) yield this.machine.u8.subarray(this.#begin, end);
  }

  #printText(origin: bigint, begin: Address, end: Address): void {
    const { machine, perLine } = this;
    for (let at = begin; at < end;) {
      const value = machine.f64[at / 8], text = String(origin + BigInt(value)), prefix = text.slice(0, -4);
      // The numbers that share the prefix and the number of digits: `least` and up, before `limit`.
      const width = text.length - prefix.length, limit = 10 ** width, least = prefix || width === 1 ? 0 : limit / 10;
      // The kernel also starts the next number as it ends one, and that start is taken back.
      const out = this.#end + this.#write(this.#end, prefix);
      const separator = this.#separatorLength + this.#write(TEXT_SEPARATOR + this.#separatorLength, prefix);
      const lineBreak = this.#breakLength + this.#write(TEXT_LINE_BREAK + this.#breakLength, prefix);
      // deno-fmt-ignore
      [at, this.#end] = machine.load(JOBS_MODULE).formatText(
        at, end, Number(text.slice(-4)) - least - value, limit - least, this.#digits + 4 * least + 4 - width, width,
        out, perLine - (at - begin) / 8 % perLine, perLine, separator, lineBreak,
      );
      this.#end -= prefix.length;
    }
  }

  #write(at: Address, ascii: string): number {
    for (let i = 0; i < ascii.length; i++) this.machine.u8[at + i] = ascii.charCodeAt(i);
    return ascii.length;
  }
}
