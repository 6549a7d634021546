/** Reads numbers from text, for the library and the command line alike. The grammar itself is in grammar/. */

import { InputError } from "../errors.ts";
import { evaluate } from "./grammar/expression.ts";
import { PARSED_BITS } from "./grammar/limits.ts";
import { Refusal, refuse } from "./grammar/tokens.ts";
import { describeLimit } from "./validate.ts";

/** Quotes the user's text in a message. The text may hold control characters, or be very long. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}

/** The value of a text that messages call `name`. Throws InputError unless it lies from `least` to `most`. */
export function readNumber(name: string, text: string, least: bigint | number, most: bigint | number): bigint {
  try {
    // The usual numbers are spared the time that the grammar's patterns take to compile.
    const plain = /^(\d{1,99})(?:([e^])(\d\d?))?$/.exec(text);
    const [, digits, sign, exponent = 0] = plain ?? [];
    let value;
    if (!plain) value = evaluate(text);
    else value = sign === "^" ? BigInt(digits) ** BigInt(exponent) : BigInt(digits) * 10n ** BigInt(exponent);
    if (value < least) refuse(value < 0n ? "is negative" : "is too small");
    return value > most ? refuse("is too large") : value;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new InputError(
      `${name} ${quote(text)} ${error.message}: give an integer from ${least} to ${describeLimit(most)}`,
    );
  }
}

/**
 * The integer that a text stands for, in the grammar of the command line: digits in any usual spelling, and sums,
 * products, powers, exact quotients, factorials and primorials of them. Throws `RangeError`, with the cause, unless the
 * text is a whole number from 0 to 2^65536 − 1.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { parseNumber } from "@circlesieve/circlesieve";
 *
 * equal(parseNumber("2^127 − 1"), 2n ** 127n - 1n);
 * equal(parseNumber("2.5×10⁹"), 2500000000n);
 * ```
 */
export function parseNumber(text: string): bigint {
  if (typeof text !== "string") {
    throw new TypeError(`text must be a string, not ${text === null ? "null" : typeof text}`);
  }
  return readNumber("text", text, 0n, (1n << BigInt(PARSED_BITS)) - 1n);
}
