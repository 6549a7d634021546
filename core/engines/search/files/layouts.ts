/** The files of candidates that LLR, PRST and OpenPFGW read: NewPGen's, ABC and ABCD. */

import { InputError } from "../../../errors.ts";
import { spell } from "../../../foundation/grammar/tree.ts";
import type { Form } from "../form.ts";
import { NEWPGEN_HEADER, newPGenKindOf, readNewPGenHeader } from "./newpgen.ts";

/** A file's first line, and what stands before and after the variable in each row. */
export interface Layout {
  header: string;
  around: [string, string];
}

export function newPGenLayout(forms: Form[], depth: bigint): Layout {
  const kind = newPGenKindOf(forms);
  if (kind) return { header: `${depth}:${kind.header}`, around: kind.around };
  throw new InputError(
    `a NewPGen file cannot express ${
      forms.map(({ text }) => text).join(" and ")
    }: give --format abc, which has any form`,
  );
}

/** LLR reads only fixed patterns, so a single k·b^n ± 1 has both k and n in each row. */
export function abcLayout(forms: Form[], depth: bigint): Layout {
  const kind = forms.length === 1 ? newPGenKindOf(forms) : undefined;
  const fits = kind && !kind.patterns[0].includes("#");
  const patterns = fits
    ? kind.patterns
    : forms.map(({ tree }) =>
      spell(tree, (leaf) => typeof leaf === "string" ? "$a" : `${leaf}`)
        .replace(/fib|lucas|phi|!!/g, (name) => ({ fib: "F", lucas: "L", phi: "Phi" })[name] ?? "!2")
    );
  return { header: `ABC ${patterns.join(" & ")} // Sieved to ${depth}`, around: fits ? kind.around : ["", ""] };
}

const ABC_HEADER = /^\s*ABC(D|2)?\s+(.*?)\s*(?:\[([^\]]*)\])?\s*(?:\/\/.*)?$/;

export function isHeader(line: string): boolean {
  return /^\s*ABC[D2]?\s.*\$[a-z]/.test(line) || NEWPGEN_HEADER.test(line);
}

/** Reads the lines of such a file in turn. It may have several headers, each for the rows that follow it. */
export class CandidateReader {
  #patterns: string[] = [];
  /** In an ABCD file: the values of the last row, to which the next is added. */
  #last?: bigint[];

  /** The expressions that a line stands for, as the file spells them. Throws InputError if it cannot be read. */
  read(line: string): string[] {
    if (!isHeader(line)) return this.#readRow(line.replace(/\/\/.*/, ""));
    this.#patterns = [];
    this.#last = undefined;
    if (NEWPGEN_HEADER.test(line)) {
      this.#patterns = readNewPGenHeader(line);
      return [];
    }
    const [, version, patterns, first] = ABC_HEADER.exec(line.trim())!;
    if (version === "2") throw new InputError("an ABC2 file holds ranges and no rows: search them with list --form");
    if (version && first === undefined) throw new InputError("an ABCD header must give its first row in brackets");
    this.#patterns = patterns.split(/[&|]/).map((pattern) => pattern.replace(/\s/g, ""));
    this.#last = version ? [] : undefined;
    return this.#readRow(first ?? "");
  }

  #readRow(row: string): string[] {
    if (row.trim() === "" || this.#patterns.length === 0) return [];
    const fields = row.trim().split(/\s+/);
    const used = Math.max(...this.#patterns.join().match(/\$[a-z]/g)?.map((name) => name.charCodeAt(1) - 96) ?? [1]);
    if (fields.length < used || fields.some((field) => !/^[+-]?\d+$/.test(field))) {
      // Every later row of an ABCD file would be wrong.
      if (this.#last) this.#patterns = [];
      throw new InputError(
        `the row ${JSON.stringify(row.trim().slice(0, 60))} is not ${used > 1 ? `${used} integers` : "an integer"}`,
      );
    }
    const values = fields.map((field, i) => BigInt(field) + (this.#last?.[i] ?? 0n));
    this.#last &&= values;
    // A value that follows another with no operator between, as in $a*2^$b$c, brings its own sign.
    const textOf = (_: string, before: string, name: string): string => {
      const value = values[name.charCodeAt(0) - 97];
      return before + (/[\w)#!]/.test(before) ? `${value < 0n ? "" : "+"}${value}` : value < 0n ? `(${value})` : value);
    };
    return this.#patterns.map((pattern) => {
      while (/\$[a-z]/.test(pattern)) pattern = pattern.replace(/(.?)\$([a-z])/, textOf);
      return pattern;
    });
  }
}

/** An expression of OpenPFGW's, in the grammar of numbers. */
export function inOwnGrammar(expression: string): string {
  return expression.replace(/\bF\(/g, "fib(").replace(/\bL\(/g, "lucas(").replace(/!2(?!\d)/g, "!!");
}
