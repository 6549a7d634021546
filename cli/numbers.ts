/** The number syntax: exact integers, with no float on the way. */

import { describeLimit } from "../core/api/validate.ts";
import { InputError } from "../core/errors.ts";
import { quote } from "./arguments.ts";

export const MAX_NUMBER_TEXT = 256;
/** No value on the way to a result may be longer, so that nothing slow is ever evaluated. */
const MAX_BITS = 1024n;

const TOKEN = /\s*(0x[\da-f_]+|[\d.](?:[\d._,]|[ \u00a0\u2009\u202f](?=\d))*(?:e[+-]?\d+)?|\*\*|\S)/giy;

class Refusal extends Error {}

function refuse(cause: string): never {
  throw new Refusal(cause);
}

function bounded(value: bigint): bigint {
  return (value < 0n ? -value : value) >> MAX_BITS === 0n ? value : refuse("is too large");
}

function power(base: bigint, exponent: bigint): bigint {
  if (exponent < 0n) refuse("is a fraction");
  if (base >= -1n && base <= 1n) return exponent === 0n ? 1n : base ** (2n - exponent % 2n);
  return exponent > MAX_BITS ? refuse("is too large") : bounded(base ** exponent);
}

function literal(token: string): bigint {
  if (/^0x[\da-f]+(_[\da-f]+)*$/i.test(token)) return BigInt(token.replaceAll("_", ""));
  const [, whole, fraction, exponent] = /^([\d_,\s]*)(?:\.(\d+))?(?:e([+-]?\d+))?$/i.exec(token) ??
    refuse(/^\d+(\.\d+){2,}$/.test(token) ? "has ambiguous grouping (write 1,000 or 1_000)" : "is not a number");
  if (whole === "" && fraction === undefined) refuse("is not a number");
  if (!/^(\d+(_\d+)*|[1-9]\d{0,2}(,\d{3})+|[1-9]\d{0,2}(\s\d{3})+|)$/.test(whole)) {
    refuse("has ambiguous grouping (groups have three digits)");
  }
  if (fraction !== undefined && exponent === undefined) {
    refuse(fraction.length === 3 ? "is a fraction, or has ambiguous grouping (write 1,000 or 1_000)" : "is a fraction");
  }
  const digits = BigInt(whole.replace(/\D/g, "") + (fraction ?? ""));
  const shift = BigInt(exponent ?? 0) - BigInt(fraction?.length ?? 0);
  if (digits === 0n) return 0n;
  if (shift >= 0n) return bounded(digits * power(10n, shift));
  return -shift <= MAX_NUMBER_TEXT && digits % 10n ** -shift === 0n ? digits / 10n ** -shift : refuse("is a fraction");
}

/** sum = product {(+|-) product}; product = signed {* signed}; signed = {+|-} (literal | "(" sum ")") [^ signed]. */
function evaluate(text: string): bigint {
  if (text.length > MAX_NUMBER_TEXT) refuse(`is longer than ${MAX_NUMBER_TEXT} characters`);
  const tokens = Array.from(text.matchAll(TOKEN), (match) => match[1]);
  const accept = (token: string): boolean => tokens[0] === token && tokens.shift() !== undefined;
  function signed(): bigint {
    if (accept("-")) return -signed();
    if (accept("+")) return signed();
    const nested = accept("("), base = nested ? sum() : literal(tokens.shift() ?? "");
    if (nested && !accept(")")) refuse("has an unclosed parenthesis");
    return accept("^") || accept("**") ? power(base, signed()) : base;
  }
  function product(): bigint {
    let value = signed();
    while (accept("*")) value = bounded(value * signed());
    return value;
  }
  function sum(): bigint {
    let value = product();
    while (tokens[0] === "+" || tokens[0] === "-") value += tokens.shift() === "+" ? product() : -product();
    return value;
  }
  const value = sum();
  return tokens.length === 0 ? value : refuse("is not a number");
}

/** Reads the text given for what messages call `name`. */
export function parseNumber(name: string, text: string, least: bigint | number, most: bigint | number): bigint {
  try {
    const value = evaluate(text);
    if (value < least) refuse(value < 0n ? "is negative" : "is too small");
    return value > most ? refuse("is too large") : value;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new InputError(
      `${name} ${quote(text)} ${error.message}: give an integer from ${least} to ${describeLimit(most)}`,
    );
  }
}

/** Bytes, or a number with K, M, G or T after it, which are powers of 1024. */
export function parseSize(name: string, text: string): bigint {
  const size = /^\s*(\d{1,16})(?:\.(\d{1,2}))?\s*([kmgt])(?:i?b)?\s*$/i.exec(text);
  if (size) {
    const [, whole, fraction = "", unit] = size;
    return (BigInt(whole + fraction) << BigInt(10 * " kmgt".indexOf(unit.toLowerCase()))) /
      10n ** BigInt(fraction.length);
  }
  try {
    return parseNumber(name, text, 0, Number.MAX_SAFE_INTEGER);
  } catch {
    throw new InputError(`${name} ${quote(text)} is not a size: give bytes, or a size such as 64M or 2G`);
  }
}
