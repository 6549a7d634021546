/** Numbers and sizes as the user gives them, with a warning where one may not mean what it seems to. */

import { InputError } from "../../core/errors.ts";
import { readNumber } from "../../core/surface/api/numbers.ts";
import { quote } from "../../core/surface/queries/validate.ts";

/** How a spreadsheet shows a long number, or C's %g. The groups are the decimals, the letter and the exponent. */
const ROUNDED = /^\s*\d\.(\d+)([eE])\+(\d+)\s*$/;

/** A warning for the `text` of a number that looks as if a spreadsheet has rounded it. */
export function doubtOnRounding(text: string, value: bigint): string | undefined {
  const [, decimals, letter, exponent] = text.includes("+") && ROUNDED.exec(text) || [];
  if (decimals && Number(exponent) > decimals.length && (letter === "E" || decimals.length >= 4)) {
    return `${quote(text)} is read as exactly ${value}: if a spreadsheet rounded it, digits may be lost`;
  }
}

/** Bytes, or a number with K, M, G or T after it, which are powers of 1024. */
export function parseSize(name: string, text: string): bigint {
  const size = /^\s*(\d{1,16})(?:\.(\d{1,2}))?\s*([kmgt])(?:i?b)?\s*$/i.exec(text);
  if (size) {
    const [, whole, fraction = "", unit] = size;
    const unitBits = BigInt(10 * " kmgt".indexOf(unit.toLowerCase()));
    return (BigInt(whole + fraction) << unitBits) / 10n ** BigInt(fraction.length);
  }
  try {
    return readNumber(name, text, 0, Number.MAX_SAFE_INTEGER);
  } catch {
    throw new InputError(`${name} ${quote(text)} is not a size: give bytes, or a size such as 64M or 2G`);
  }
}
