/** The output of an arithmetic function: lines of text or JSON, or the elements of a typed array. */

import type { Primality } from "../../../foundation/arithmetic/primality.ts";
import { PIECE_BYTES } from "../../../foundation/run/tuning.ts";
import { pieceOf } from "../../../foundation/run/work.ts";
import { readRecords } from "../lines.ts";
import { type ArithmeticFunction, valueAt } from "./values.ts";

export interface ValueSpec {
  of: ArithmeticFunction;
  /** An array has a signed byte for each value of μ, and an f64 for each of φ. */
  format: "text" | "json" | "array";
}

/** The text before a number, between it and its value, and after that, if it rests on primes up to `top`. */
export function phrasesOf({ of, format }: ValueSpec, primality: Primality = "proven"): string[] {
  if (format !== "json") return ["", ": ", "\n"];
  const quote = of.name === "moebius" ? "" : '"';
  const power = of.name === "sigma" ? `"power":${of.power},` : "";
  return ['{"n":"', `",${power}"${of.name}":${quote}`, `${quote},"primality":"${primality}"}\n`];
}

export function valueLine([before, between, after]: string[], n: bigint, value: bigint): string {
  return before + n + between + value + after;
}

/** Yields the output for a piece of factorizations in the format "words", as pieces of whole lines. */
export function* valuesOfRecords(spec: ValueSpec, piece: Uint8Array): Generator<Uint8Array, void, void> {
  const records = readRecords(piece);
  if (spec.format === "array") {
    const values = records.map(({ factors }) => Number(valueAt(spec.of, factors)));
    return yield spec.of.name === "moebius" ? new Uint8Array(values) : pieceOf(values);
  }
  const phrases = phrasesOf(spec);
  let text = "";
  for (const [i, { n, factors }] of records.entries()) {
    text += valueLine(phrases, n, valueAt(spec.of, factors));
    if (text.length < PIECE_BYTES && i + 1 < records.length) continue;
    yield new TextEncoder().encode(text);
    text = "";
  }
}
