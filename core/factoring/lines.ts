/** A number's line, in each format: for words by wat/factoring/lines.wat, and for larger numbers here. */

import { primalityOf, PROVEN_BELOW } from "../arithmetic/primality.ts";
import { PIECE_BYTES } from "../run/tuning.ts";
import type { Address } from "../wasm/machine.ts";
import type { Factorization } from "./factorization.ts";
import type { FactoringMachine } from "./kernels.ts";
import {
  FORMAT_EXPONENTS,
  FORMAT_JSON,
  FORMAT_TEXT,
  FORMAT_VERDICT,
  FORMAT_WORDS,
  MAX_LINE,
  PHRASE_SIZE,
  PHRASE_TEXT,
  PHRASES,
} from "./layout.ts";

export type LineFormat = "text" | "exponents" | "json" | "words" | "verdict" | "json-verdict";

/** The kernel's format, and its phrases. */
const FORMATS: Record<LineFormat, [number, string[]]> = {
  "text": [FORMAT_TEXT, []],
  "exponents": [FORMAT_EXPONENTS, ["", ":", " ", "^", "", "", "\n"]],
  "json": [FORMAT_JSON, [
    '{"n":"',
    '","factors":[',
    '{"prime":"',
    '","exponent":',
    "}",
    ",",
    '],"primality":"proven"}\n',
  ]],
  "words": [FORMAT_WORDS, []],
  "verdict": [FORMAT_VERDICT, ["", ": prime\n", ": not prime\n"]],
  "json-verdict": [FORMAT_VERDICT, [
    '{"n":"',
    '","prime":true,"primality":"proven"}\n',
    '","prime":false,"primality":"proven"}\n',
  ]],
};

/** Collects the lines of words into pieces. A machine has room for the phrases of one at a time. */
export class Lines {
  /** The kernel's. */
  readonly format: number;
  readonly begin: Address;
  /** A kernel may start a line up to here. */
  readonly full: Address;
  end: Address;

  constructor(private readonly machine: FactoringMachine, format: LineFormat) {
    this.format = FORMATS[format][0];
    FORMATS[format][1].forEach((phrase, index) => {
      machine.u32[(PHRASES + PHRASE_SIZE * index) / 4] = phrase.length;
      machine.u8.set(new TextEncoder().encode(phrase), PHRASES + PHRASE_SIZE * index + PHRASE_TEXT);
    });
    this.begin = this.end = machine.allocate(PIECE_BYTES);
    this.full = this.begin + PIECE_BYTES - MAX_LINE;
  }

  /** The lines so far, which are valid until the next is written. */
  take(): Uint8Array {
    const piece = this.machine.u8.subarray(this.begin, this.end);
    this.end = this.begin;
    return piece;
  }
}

/** Parts that are not yet split stand in parentheses, or in a list of their own. */
export function lineOf({ n, powers, parts }: Factorization, format: LineFormat): string {
  if (format === "json") {
    const factors = powers.map(({ prime, exponent }) => ({ prime: String(prime), exponent }));
    const composites = parts.length > 0
      ? parts.map(({ n, exponent }) => ({ composite: String(n), exponent }))
      : undefined;
    return `${
      JSON.stringify({ n: String(n), factors, composites, primality: primalityOf(powers.at(-1)?.prime ?? 0n) })
    }\n`;
  }
  const repeated = (text: string, exponent: number): string =>
    format === "exponents" && exponent > 1 ? ` ${text}^${exponent}` : ` ${text}`.repeat(exponent);
  const words = [
    ...powers.map(({ prime, exponent }) => repeated(`${prime}`, exponent)),
    ...parts.map(({ n, exponent }) => repeated(`(${n})`, exponent)),
  ];
  return `${n}:${words.join("")}\n`;
}

export function verdictOf(n: bigint, prime: boolean, format: LineFormat): string {
  const primality = primalityOf(prime ? n : 0n);
  if (format === "json-verdict") return `${JSON.stringify({ n: String(n), prime, primality })}\n`;
  return `${n}: ${!prime ? "not prime" : n < PROVEN_BELOW ? "prime" : "probable prime"}\n`;
}
