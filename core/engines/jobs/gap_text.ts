/**
 * Gaps as text. A dense listing has billions, so no string or bigint is made for each: their garbage would grow the
 * heap past the memory budget.
 */

import { logOf } from "../../foundation/arithmetic/integers.ts";
import type { ListFormat } from "../../foundation/store/codec.ts";
import { appendTo } from "../../foundation/store/spill_buffer.ts";
import { batchesOf, type GapBatch, LOW_DIGITS } from "./gap_list.ts";

const LOW = 10 ** LOW_DIGITS;
const MERIT_DECIMALS = 13;
/** The most bytes of a gap's text, without the high part of its prime. */
const MAX_GAP_BYTES = 96;

/** The text before a gap's prime, after it, after the gap, and between two gaps. "stored" is a document's list. */
const STYLES = {
  text: ["", " ", "\n", ""],
  json: ['{"prime":"', '","gap":', "}", ","],
  stored: ['["', '",', "]", ","],
};

export class GapText {
  #bytes = new Uint8Array(0);
  #length = 0;
  /** Whether a gap has come before. */
  continues = false;

  constructor(private readonly style: keyof typeof STYLES) {}

  /** The text of some gaps, which is valid until the next call. */
  write(batches: GapBatch[]): Uint8Array {
    this.#length = 0;
    for (const batch of batches) this.#add(batch);
    return this.#bytes.subarray(0, this.#length);
  }

  #add({ origin, values }: GapBatch): void {
    const high = origin / BigInt(LOW);
    const low = Number(origin % BigInt(LOW));
    const highs = [high, high + 1n].map((part) => ({ text: part > 0n ? String(part) : "", real: Number(part) * LOW }));
    const [opening, middle, closing, separator] = STYLES[this.style];
    // Beyond a float's range, all the primes of a batch have the same logarithm as a float.
    const logOfLong = highs[1].real === Infinity ? logOf(origin) : undefined;
    this.#reserve((MAX_GAP_BYTES + highs[1].text.length) * values.length / 2);
    for (let i = 0; i < values.length; i += 2) {
      const carry = Number(low + values[i] >= LOW);
      const { text, real } = highs[carry];
      const rest = low + values[i] - carry * LOW;
      const gap = values[i + 1];
      if (this.continues) this.#text(separator);
      this.#text(opening);
      this.#text(text);
      this.#digits(rest, text ? LOW_DIGITS : 1);
      this.#text(middle);
      this.#digits(gap, 1);
      if (this.style === "json") this.#merit(gap / (logOfLong ?? Math.log(real + rest)));
      this.#text(closing);
      this.continues = true;
    }
  }

  #reserve(bytes: number): void {
    if (this.#length + bytes <= this.#bytes.length) return;
    const longer = new Uint8Array(2 * (this.#length + bytes));
    longer.set(this.#bytes);
    this.#bytes = longer;
  }

  #merit(value: number): void {
    const unit = 10 ** MERIT_DECIMALS;
    const scaled = Math.round(value * unit);
    const whole = Math.floor(scaled / unit);
    this.#text(',"merit":');
    this.#digits(whole, 1);
    this.#text(".");
    this.#digits(scaled - whole * unit, MERIT_DECIMALS);
  }

  #text(ascii: string): void {
    for (let i = 0; i < ascii.length; i++) this.#bytes[this.#length++] = ascii.charCodeAt(i);
  }

  /** With leading zeros up to `least` digits. */
  #digits(value: number, least: number): void {
    let count = 1;
    for (let power = 10; power <= value || count < least; power *= 10) count++;
    this.#length += count;
    for (let at = this.#length - 1; count > 0; count--) {
      const upper = Math.floor(value / 10);
      this.#bytes[at--] = 48 + value - 10 * upper;
      value = upper;
    }
  }
}

const STORED_TEXT = new GapText("stored");

export const GAP_LIST: ListFormat<GapBatch> = {
  append(list, batch) {
    STORED_TEXT.continues = list.end > list.begin;
    appendTo(list, STORED_TEXT.write([batch]));
  },
  read: batchesOf,
};
