/**
 * Turns primes into pieces of output, as text, JSON or 64-bit words. A piece always ends with a whole line.
 * Neighbouring numbers share all but their last four digits, so the kernels in wat/engines/jobs/ work out only those.
 */

import { type Primality, PROVEN_BELOW } from "../../foundation/arithmetic/primality.ts";
import { PIECE_BYTES } from "../../foundation/run/tuning.ts";
import type { Pieces } from "../../foundation/run/work.ts";
import { gather } from "../../foundation/sieve/gather.ts";
import type { SieveMachine } from "../../foundation/sieve/kernels.ts";
import {
  DENSE_LINES,
  DENSE_PLACES,
  STRETCH,
  TEXT_LINE_BREAK,
  TEXT_SEPARATOR,
  TEXT_SLOT,
} from "../../foundation/sieve/layout.ts";
import type { Table } from "../../foundation/sieve/table.ts";
import { GATHERED_BITS } from "../../foundation/sieve/tuning.ts";
import type { Address, Span } from "../../foundation/wasm/machine.ts";
import { JOBS_MODULE, prepareDenseGather } from "./kernels.ts";

/** "probable-json" flags each line as holding a probable prime. */
export type Format = "text" | "json" | "probable-json" | "u64";

/** The kernel looks up the digits below this, and copies those above. */
const LOW = 10000;
const SHORT_DIGITS = 39;

/**
 * The text before a line's numbers, between them, and after them. The last and the first, with 35 digits, fit a
 * TEXT_SLOT.
 */
export function punctuation(
  format: Format,
  perLine: number,
  primality: Primality = "probable primes",
): [string, string, string] {
  if (format === "text" || format === "u64") return ["", " ", "\n"];
  const end = format === "json" ? "}\n" : `,"primality":"${primality}"}\n`;
  return perLine === 1 ? ['{"prime":"', "", `"${end}`] : ['{"primes":["', '","', `"]${end}`];
}

/** The most bytes that a number up to `top` adds to the output. */
export function bytesPerNumber(format: Format, perLine: number, top: number): number {
  return format === "u64" ? 8 : Math.log10(top + 1) + 1 + punctuation(format, perLine).join("").length;
}

/**
 * Collects printed lines into pieces. Its punctuation lies at fixed addresses, so only one Printer can use a machine at
 * a time.
 */
export class Printer {
  readonly #begin: Address;
  readonly #digits: Address;
  #hasDigits = false;
  readonly #opening: string;
  readonly #closing: string;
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
    this.#closing = closing;
    this.#separatorLength = this.#write(TEXT_SEPARATOR, separator);
    this.#breakLength = this.#write(TEXT_LINE_BREAK, closing + opening);
    this.#lineBytes = Math.ceil(perLine * bytesPerNumber(format, perLine, 10 ** SHORT_DIGITS));
    this.#digits = machine.allocate(4 * LOW + 4);
    this.#begin = machine.allocate(PIECE_BYTES + 9 * TEXT_SLOT);
    this.#end = this.#begin + this.#write(this.#begin, opening);
  }

  /** Prints `origin` plus each of the f64 `values`, which must make whole lines. Yields each piece that fills up. */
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

  /** Prints all the primes of a table whose wheel is at most 210. */
  *printTable(table: Table): Pieces {
    const { machine } = this;
    const { origin, wheel, columns, residues } = table.block;
    prepareDenseGather(machine, residues);
    for (let column = 0; column < columns; yield 0) {
      const first = origin + BigInt(wheel * column);
      const digits = String(first).length;
      // The dense kernel needs numbers of one length, with a prefix before their last four digits.
      const alike = this.format === "u64" ? Infinity : digits > 4 ? Number(10n ** BigInt(digits) - first) / wheel : 0;
      const end = Math.min(columns, column + STRETCH * Math.floor(alike / STRETCH), column + GATHERED_BITS);
      if (alike >= STRETCH) {
        column = this.#printDense(table, first, column, end);
        if (column < end) yield* this.flush();
      } else {
        const mark = machine.mark();
        for (const values of gather(machine, table, 0, column, column + STRETCH)) yield* this.print(origin, values);
        column += STRETCH;
        machine.release(mark);
      }
    }
  }

  /** Yields the unfinished piece, if it has any line. */
  *flush(): Generator<Uint8Array, void, void> {
    const end = this.#end - this.#opening.length;
    this.#end = this.#begin + this.#opening.length;
    if (end > this.#begin) yield this.machine.u8.subarray(this.#begin, end);
  }

  /**
   * Prints the columns from `column` up to `to`, whose first number is `first`. Returns the column at which the piece
   * was full.
   */
  #printDense(
    { address, pitch, block: { wheel, planes } }: Table,
    first: bigint,
    column: number,
    to: number,
  ): number {
    const kernels = this.machine.load(JOBS_MODULE);
    const opening = this.#opening;
    const full = this.#begin + PIECE_BYTES - opening.length;
    const stretches = [address + column / 8, address + Math.ceil(to / 8), pitch, planes, wheel] as const;
    let at: Address;
    if (this.format === "u64") {
      [at, this.#end] = kernels.wordStretches(...stretches, first, this.#end, full);
    } else {
      const text = opening + first;
      const length = this.#writeLines(text);
      const out = this.#end - opening.length;
      [at, this.#end] = kernels.printStretches(
        ...stretches,
        Number(text.slice(-4)),
        length,
        text.length - 4,
        out,
        full,
      );
      this.#end += this.#write(this.#end, opening);
    }
    return 8 * (at - address);
  }

  /** Lays out four copies of the line that starts with `text`, for the dense kernel. Returns the length of one. */
  #writeLines(text: string): number {
    const { u8 } = this.machine;
    const line = `${text.slice(0, -4)}\0\0\0\0${this.#closing}`;
    this.#write(DENSE_LINES, line.repeat(4));
    // Every swizzle gives 0 for an index from 128 up.
    u8.fill(128, DENSE_PLACES, DENSE_PLACES + 4 * TEXT_SLOT);
    for (let i = 0; i < 16; i++) u8[DENSE_PLACES + (i >> 2) * line.length + text.length - 4 + i % 4] = i;
    return line.length;
  }

  #printText(origin: bigint, begin: Address, end: Address): void {
    const { machine, perLine } = this;
    if (!this.#hasDigits) machine.load(JOBS_MODULE).writeDigits(this.#digits);
    this.#hasDigits = true;
    for (let at = begin; at < end;) {
      const value = machine.f64[at / 8];
      const text = String(origin + BigInt(value));
      const prefix = text.slice(0, -4);
      // The numbers that share this prefix and this many digits end in `least` or more, and in less than `limit`.
      const width = text.length - prefix.length;
      const limit = 10 ** width;
      const least = prefix || width === 1 ? 0 : limit / 10;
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

/** The lines of a piece in the format "text", without their ends. */
export function linesOf(piece: Uint8Array): string[] {
  return new TextDecoder().decode(piece.subarray(0, -1)).split("\n");
}

export function readTuples(piece: Uint8Array): bigint[][] {
  return linesOf(piece).map((line) => line.split(" ").map(BigInt));
}

/** The lines of some ascending tuples. In JSON, those that reach PROVEN_BELOW are marked with their `primality`. */
export function tupleLines(tuples: bigint[][], format: Format, primality: Primality): Uint8Array {
  const members = tuples[0].length;
  const plain = punctuation(format, members);
  const marked = format === "json" ? punctuation("probable-json", members, primality) : plain;
  const lineOf = (tuple: bigint[]): string => {
    const [opening, separator, closing] = tuple.at(-1)! < PROVEN_BELOW ? plain : marked;
    return opening + tuple.join(separator) + closing;
  };
  return new TextEncoder().encode(tuples.map(lineOf).join(""));
}
