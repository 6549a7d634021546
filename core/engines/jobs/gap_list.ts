/**
 * Reads a document's list of prime gaps, which can be too long for the memory. The list stays as the text that the
 * checksum covers: `["2",1],["3",2]`. No string or bigint is made for each gap, since that garbage would grow the heap.
 */

import { logOf, MAX_DIGITS } from "../../foundation/arithmetic/integers.ts";
import type { Grammar } from "../../foundation/store/list_reader.ts";
import { type SpilledText, textOf } from "../../foundation/store/spill_buffer.ts";
import type { Gaps } from "./gaps.ts";

/** A prime is split into a high part, which seldom changes, and this many digits, which are exact as f64. */
export const LOW_DIGITS = 15;

const BATCH = 8192;

/** The characters of one entry, with the comma after it. A `0` stands for one or more digits. */
const SHAPE = Uint8Array.from('["0",0],', (character) => character.charCodeAt(0));
/** The places of the two numbers in SHAPE. */
const PRIME = 2;
const GAP = 5;
const ZERO = 48;
const CLOSING = 93;

function isDigit(byte: number): boolean {
  return byte >= ZERO && byte < ZERO + 10;
}

export function gapGrammar(): Grammar {
  let place = 0;
  let digits = 0;
  let isEmpty = true;
  return (byte) => {
    const inNumber = place === PRIME || place === GAP;
    if (inNumber && isDigit(byte)) {
      digits++;
      return digits > (place === PRIME ? MAX_DIGITS : LOW_DIGITS) ? "damaged" : "open";
    }
    if (byte === CLOSING && (place === SHAPE.length - 1 || isEmpty)) return "closed";
    if (inNumber && digits > 0) place++;
    if (byte !== SHAPE[place]) return "damaged";
    place = (place + 1) % SHAPE.length;
    digits = 0;
    isEmpty = false;
    return "open";
  };
}

/**
 * Gaps as pairs of `values`: the lower prime's distance from `origin`, below 10^15, and the gap. The array is reused
 * for the next batch.
 */
export interface GapBatch {
  origin: bigint;
  values: ArrayLike<number>;
}

export function asBatches(gaps: Gaps["gaps"]): GapBatch[] {
  return gaps.map(([prime, gap]) => ({ origin: prime, values: [0, gap] }));
}

function valueOf(digits: Uint8Array, from: number, to: number): number {
  let value = 0;
  for (let i = from; i < to; i++) value = 10 * value + digits[i] - ZERO;
  return value;
}

export function* batchesOf(list: SpilledText): Generator<GapBatch, void, void> {
  const values = new Float64Array(BATCH);
  const digits = new Uint8Array(MAX_DIGITS);
  let high = new Uint8Array(0);
  let origin = 0n;
  let length = 0;
  let count = 0;
  const hasHigh = (split: number): boolean => {
    for (let i = 0; i < split; i++) if (digits[i] !== high[i]) return false;
    return split === high.length;
  };
  for (const chunk of textOf(list)) {
    for (let at = 0; at < chunk.length; at++) {
      if (isDigit(chunk[at])) {
        digits[length++] = chunk[at];
        continue;
      }
      if (length === 0) continue;
      const split = Math.max(0, length - LOW_DIGITS);
      if (count % 2 === 0 && (count === BATCH || !hasHigh(split))) {
        yield { origin, values: values.subarray(0, count) };
        high = digits.slice(0, split);
        origin = BigInt(String.fromCharCode(...high)) * 10n ** BigInt(LOW_DIGITS);
        count = 0;
      }
      values[count++] = valueOf(digits, split, length);
      length = 0;
    }
  }
  yield { origin, values: values.subarray(0, count) };
}

/** Each gap of a batch as its lower prime and its size. */
export function pairsOf({ origin, values }: GapBatch): [bigint, number][] {
  return Array.from({ length: values.length / 2 }, (_, i) => [origin + BigInt(values[2 * i]), values[2 * i + 1]]);
}

/** A gap's size over the average at its height. */
export function merit(prime: bigint, gap: number): number {
  return gap / logOf(prime);
}
