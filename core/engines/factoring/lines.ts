/** The line that `factor` or `isprime` prints for a number of any size. Below 2^64, kernels print the same lines. */

import { MAX_NUMBER } from "../../foundation/arithmetic/integers.ts";
import { primalityOf } from "../../foundation/arithmetic/primality.ts";
import { type Factors, type Power, powersOf } from "./factorization.ts";

export type LineFormat = "text" | "exponents" | "json" | "words" | "verdict" | "json-verdict";

/** A factorization's line. Cofactors that are not yet split stand in parentheses, or in JSON in a list of their own. */
export function lineOf({ n, powers, cofactors }: Factors, format: LineFormat, isProven: boolean = false): string {
  if (format === "json") {
    const factors = powers.map(({ prime, exponent }) => ({ prime: String(prime), exponent }));
    const composites = cofactors.length > 0
      ? cofactors.map(({ n, exponent, isUntested }) => ({
        composite: String(n),
        exponent,
        ...isUntested && { tested: false },
      }))
      : undefined;
    const primality = primalityOf(powers.at(-1)?.prime ?? 0n, isProven);
    return `${JSON.stringify({ n: String(n), factors, composites, primality })}\n`;
  }
  const repeated = (text: string, exponent: number): string =>
    format === "exponents" && exponent > 1 ? ` ${text}^${exponent}` : ` ${text}`.repeat(exponent);
  const tokens = [
    ...powers.map(({ prime, exponent }) => repeated(`${prime}`, exponent)),
    ...cofactors.map(({ n, exponent }) => repeated(`(${n})`, exponent)),
  ];
  return `${n}:${tokens.join("")}\n`;
}

/** The line that says whether n is prime. From 2^65536 up it shows the `text` that n was typed as. */
export function verdictOf(
  n: bigint,
  prime: boolean,
  format: LineFormat,
  isProven: boolean = false,
  text?: string,
): string {
  const primality = primalityOf(n, isProven || !prime);
  const shown = n > MAX_NUMBER && text ? text.replace(/\s/g, "") : String(n);
  if (format === "json-verdict") return `${JSON.stringify({ n: shown, prime, primality })}\n`;
  return `${shown}: ${!prime ? "not prime" : primality === "proven" ? "prime" : "probable prime"}\n`;
}

/** Reads the format "words", whose records are 8-byte words: a number, how many prime factors it has, and those. */
export function readRecords(piece: Uint8Array): { n: bigint; factors: Power[] }[] {
  const words = new BigUint64Array(piece.slice().buffer);
  const records = [];
  for (let at = 0; at < words.length;) {
    const end = at + 2 + Number(words[at + 1]);
    records.push({ n: words[at], factors: powersOf(words.subarray(at + 2, end)) });
    at = end;
  }
  return records;
}
