/** The number syntax: exact integers, with no float on the way. */

import { describeLimit } from "../../core/api/validate.ts";
import { bitLength, MAX_NUMBER } from "../../core/arithmetic/integers.ts";
import { InputError } from "../../core/errors.ts";
import { quote } from "./quote.ts";

/** The most characters, and the most bits of any value on the way to a result, so that nothing slow is evaluated. */
interface Limits {
  text: number;
  bits: bigint;
}

export const MAX_NUMBER_TEXT = 256;
export const MAX_FACTORED_TEXT = 1024;
const USUAL: Limits = { text: MAX_NUMBER_TEXT, bits: 1024n };
const FACTORED: Limits = { text: MAX_FACTORED_TEXT, bits: 4096n };

const TOKEN = /\s*(0x[\da-f_]+|[\d.](?:[\d._,]|[ \u00a0\u2009\u202f](?=\d))*(?:e[+-]?\d+)?|\*\*|\S)/giy;

class Refusal extends Error {}

function refuse(cause: string): never {
  throw new Refusal(cause);
}

function bounded(value: bigint, { bits }: Limits): bigint {
  return (value < 0n ? -value : value) >> bits === 0n ? value : refuse("is too large");
}

function power(base: bigint, exponent: bigint, limits: Limits): bigint {
  if (exponent < 0n) refuse("is a fraction");
  if (base >= -1n && base <= 1n) return exponent === 0n ? 1n : base ** (2n - exponent % 2n);
  return BigInt(bitLength(base < 0n ? -base : base) - 1) * exponent > limits.bits
    ? refuse("is too large")
    : bounded(base ** exponent, limits);
}

function literal(token: string, limits: Limits): bigint {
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
  if (shift >= 0n) return bounded(digits * power(10n, shift, limits), limits);
  return -shift <= limits.text && digits % 10n ** -shift === 0n ? digits / 10n ** -shift : refuse("is a fraction");
}

/** sum = product {(+|-) product}; product = signed {* signed}; signed = {+|-} (literal | "(" sum ")") [^ signed]. */
function evaluate(text: string, limits: Limits): bigint {
  if (text.length > limits.text) refuse(`is longer than ${limits.text} characters`);
  // The usual numbers are spared the time that the other patterns take to compile.
  const plain = /^(\d{1,99})(?:e(\d\d?))?$/.exec(text);
  if (plain) return BigInt(plain[1]) * 10n ** BigInt(plain[2] ?? 0);
  const tokens = Array.from(text.matchAll(TOKEN), (match) => match[1]);
  const accept = (token: string): boolean => tokens[0] === token && tokens.shift() !== undefined;
  function signed(): bigint {
    if (accept("-")) return -signed();
    if (accept("+")) return signed();
    const nested = accept("(");
    const base = nested ? sum() : literal(tokens.shift() ?? "", limits);
    if (nested && !accept(")")) refuse("has an unclosed parenthesis");
    return accept("^") || accept("**") ? power(base, signed(), limits) : base;
  }
  function product(): bigint {
    let value = signed();
    while (accept("*")) value = bounded(value * signed(), limits);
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
    const value = evaluate(text, most > MAX_NUMBER ? FACTORED : USUAL);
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
