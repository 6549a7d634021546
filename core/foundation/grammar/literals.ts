/** Reads one literal: digits in any base and grouping, perhaps with a point and an exponent. */

import { refuse, refuseToken, type Token } from "./tokens.ts";

/** The number `digits` × 10^`shift`, which may not be whole. */
export interface Decimal {
  digits: bigint;
  shift: bigint;
  /** It is written like 1.000, where the point could also separate thousands. */
  isAmbiguous?: boolean;
}

const PREFIXED = /^0(?:x[\da-f]+(?:_[\da-f]+)*|b[01]+(?:_[01]+)*|o[0-7]+(?:_[0-7]+)*)$/i;
const DECIMAL = /^([\d_,\s]*)(?:\.(\d+))?(?:(?:e|\*\^)([+-]?\d+))?$/i;
/** Underscores may stand between any digits. Commas and spaces part thousands. */
const GROUPED = /^(?:\d+(?:_\d+)*|[1-9]\d{0,2}(?:,\d{3})+|[1-9]\d{0,2}(?:\s\d{3})+|)$/;

/** Reads a literal of the `whole` text. */
export function readLiteral(whole: string, token: Token): Decimal {
  const refuseAt = (index: number): never =>
    refuseToken(whole, { ...token, text: token.text[index], at: token.at + index });
  const text = token.text.replace(/(?:n|U?LL?)$/, "").replace(/['’]/g, "_").replace("−", "-");
  if (text.includes(":")) {
    // This is more likely a time of day, or a ratio.
    if (/^[1-9]\d:\s*\d\d$/.test(text)) refuseAt(2);
    return { digits: BigInt(`0x${text.replace(/[\s:]/g, "")}`), shift: 0n };
  }
  if (/^0[xbo]/i.test(text)) {
    if (PREFIXED.test(text)) return { digits: BigInt(text.replaceAll("_", "")), shift: 0n };
    refuseAt(text.search(/(?<=^0b.*)[2-9]|(?<=^0o.*)[89]|(?<=^..|_)_|_$/i));
  }
  const parts = DECIMAL.exec(text);
  if (!parts && /^\d+(\.\d+){2,}$/.test(text)) refuse('has ambiguous grouping by "." (write 1,000 or 1_000)');
  if (!parts) return refuseAt(text.search(/\.(?!\d)|(?<=\.\d*)[^\d]/));
  const [, integer, fraction = "", exponent] = parts;
  if (!GROUPED.test(integer)) {
    const separator = JSON.stringify(/\D/.exec(token.text)![0]);
    refuse(`has ambiguous grouping by ${separator} (groups have three digits)`);
  }
  return {
    digits: BigInt(integer.replace(/\D/g, "") + fraction),
    shift: BigInt(exponent ?? 0) - BigInt(fraction.length),
    isAmbiguous: exponent === undefined && /^[1-9]\d{0,2}\.\d{3}$/.test(text),
  };
}
