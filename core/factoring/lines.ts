/**
 * The line that `factor` or `isprime` prints for a number of any size. Kernels print the same lines for numbers below
 * 2^64.
 */

import { primalityOf, PROVEN_BELOW } from "../arithmetic/primality.ts";
import type { Factorization } from "./factorization.ts";

export type LineFormat = "text" | "exponents" | "json" | "words" | "verdict" | "json-verdict";

/** A factorization's line. Cofactors that are not yet split stand in parentheses, or in JSON in a list of their own. */
export function lineOf({ n, powers, cofactors }: Factorization, format: LineFormat): string {
  if (format === "json") {
    const factors = powers.map(({ prime, exponent }) => ({ prime: String(prime), exponent }));
    const composites = cofactors.length > 0
      ? cofactors.map(({ n, exponent }) => ({ composite: String(n), exponent }))
      : undefined;
    const primality = primalityOf(powers.at(-1)?.prime ?? 0n);
    return `${JSON.stringify({ n: String(n), factors, composites, primality })}\n`;
  }
  const repeated = (text: string, exponent: number): string =>
    format === "exponents" && exponent > 1 ? ` ${text}^${exponent}` : ` ${text}`.repeat(exponent);
  const words = [
    ...powers.map(({ prime, exponent }) => repeated(`${prime}`, exponent)),
    ...cofactors.map(({ n, exponent }) => repeated(`(${n})`, exponent)),
  ];
  return `${n}:${words.join("")}\n`;
}

/** The line that says whether n is prime. */
export function verdictOf(n: bigint, prime: boolean, format: LineFormat): string {
  const primality = primalityOf(prime ? n : 0n);
  if (format === "json-verdict") return `${JSON.stringify({ n: String(n), prime, primality })}\n`;
  return `${n}: ${!prime ? "not prime" : n < PROVEN_BELOW ? "prime" : "probable prime"}\n`;
}
