/**
 * Reads numbers from text, for the library and the command line alike. The grammar itself is in
 * core/foundation/grammar/.
 */

import { InputError } from "../../errors.ts";
import { MAX_NUMBER } from "../../foundation/arithmetic/integers.ts";
import { evaluate } from "../../foundation/grammar/expression.ts";
import { MAX_NUMBER_TEXT } from "../../foundation/grammar/limits.ts";
import { Refusal, refuse } from "../../foundation/grammar/tokens.ts";
import { checkFlag, describeLimit, quote } from "../queries/validate.ts";
import { checkOptions, optionsAmong } from "./known_options.ts";

/** Hexadecimal digits with no prefix, or after the label that `openssl -modulus` prints. */
const BARE_HEXADECIMAL = /^\s*(?:Modulus=|0x)?([\da-f]+(?:[\s:_]+[\da-f]+)*),?\s*$/i;

function valueOf(text: string, isHexadecimal: boolean, isForTest: boolean): bigint {
  if (isHexadecimal) {
    const digits = text.length <= MAX_NUMBER_TEXT && BARE_HEXADECIMAL.exec(text)?.[1];
    return digits ? BigInt(`0x${digits.replace(/[\s:_]/g, "")}`) : refuse("is not hexadecimal");
  }
  // The usual numbers are spared the time that the grammar's patterns take to compile.
  const [, digits, sign, exponent = 0] = /^(\d{1,99})(?:([e^])(\d\d?))?$/.exec(text) ?? [];
  if (!digits) return evaluate(text, isForTest);
  return sign === "^" ? BigInt(digits) ** BigInt(exponent) : BigInt(digits) * 10n ** BigInt(exponent);
}

/** The value of a text that messages call `name`. Throws InputError unless it lies from `least` to `most`. */
export function readNumber(
  name: string,
  text: string,
  least: bigint | number,
  most: bigint | number,
  isHexadecimal: boolean = false,
): bigint {
  try {
    const value = valueOf(text, isHexadecimal, most > MAX_NUMBER);
    if (value < least) refuse(value < 0n ? "is negative" : "is too small");
    return value > most ? refuse("is too large") : value;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const refusal = `${name} ${quote(text)} ${error.message}`;
    const looksHexadecimal = !isHexadecimal && /^\s*(?:Modulus=|(?=.*(?:[a-df]|e.*e)))[\da-f]{4,}\s*$/i.test(text);
    const advice = `give an integer from ${least} to ${describeLimit(most)}`;
    const advised = (hint: string): string => `${refusal}${looksHexadecimal ? ` (${hint})` : ""}: ${advice}`;
    const hint = "write 0x before hexadecimal digits";
    throw new InputError(advised(hint), {
      forCommand: advised(name.startsWith("-") ? hint : `${hint}, or give --hex`),
    });
  }
}

/**
 * The integer that a text stands for, in the grammar of the command line: digits in any usual spelling, and sums,
 * products, powers, exact quotients, factorials, primorials, `fib`, `lucas` and `phi` of them. With `hex`, the text is
 * bare hexadecimal. Throws `RangeError`, with the cause, unless the text is a whole number from 0 to 2^65536 − 1.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { parseNumber } from "@circlesieve/circlesieve";
 *
 * equal(parseNumber("2^127 − 1"), 2n ** 127n - 1n);
 * equal(parseNumber("2.5×10⁹"), 2500000000n);
 * equal(parseNumber("C35F", { hex: true }), 50015n);
 * ```
 */
export function parseNumber(text: string, options?: { hex?: boolean } | number): bigint {
  if (typeof text !== "string") {
    throw new TypeError(`text must be a string, not ${text === null ? "null" : typeof text}`);
  }
  const { hex } = checkOptions(optionsAmong(options), "parseNumber", ["hex"]);
  return readNumber("text", text, 0n, MAX_NUMBER, checkFlag("hex", hex));
}
