/**
 * Reads NewPGen, ABC and ABCD files. A header has patterns such as $a*2^$b+1, and each row after it has the values of
 * $a, $b and so on. OpenPFGW's abcfileformats.txt specifies the ABC files, whose expressions are that program's.
 */

import { InputError } from "../../../errors.ts";
import { readNewPGenHeader } from "./newpgen.ts";

export interface Header {
  kind: "NewPGen" | "ABC" | "ABCD";
  /** Its line. That of an ABCD file has empty brackets in the place of its first row. */
  text: string;
  patterns: string[];
  /** How many of a row's values the patterns use. */
  columns: number;
  /** Whether "|" joins some patterns, so that a row is wanted even if one of them is composite. */
  hasAlternatives: boolean;
  /** The depth to which its rows have been sieved, if it says. */
  depth?: bigint;
}

/** What a line holds: a header, a row, both or neither. The row of an ABCD file has values, and not differences. */
export interface Line {
  header?: Header;
  fields?: string[];
}

const ABC_HEADER = /^ABC(D?)([^[]*?)(\[[^\]]*\])?\s*(\/\/.*)?$/;
const SIEVED_TO = /(?<=\/\/.*sieved\s+to:?\s*)\d+/i;

/** Whether a line is the header of any sieve's file, which need not be one that can be read. */
export function isHeader(line: string): boolean {
  return /^\s*(?:ABC.*\$[a-z]|\d+:[A-Za-z1-3]:\d|CC \d+,|pmin=\d)/.test(line);
}

function shown(text: string): string {
  return JSON.stringify(text.slice(0, 60));
}

function headerOf(kind: Header["kind"], text: string, patterns: string[], depth: string | undefined): Header {
  const columns = Math.max(1, ...patterns.join().match(/(?<=\$)[a-z]/g)?.map((name) => name.charCodeAt(0) - 96) ?? []);
  const hasAlternatives = /^[^/]*(?:\/[^/]+)*\|/.test(text);
  return { kind, text, patterns, columns, hasAlternatives, depth: depth === undefined ? undefined : BigInt(depth) };
}

/** A header, and the text of any row that it has in brackets. */
function readHeader(line: string): [Header, string] {
  const members = readNewPGenHeader(line.replace(/\s*\/\/.*/, ""));
  if (members) return [headerOf("NewPGen", line, members, line.split(":")[0]), ""];
  if (/^ABC2\s/.test(line)) throw new InputError("an ABC2 file holds ranges and no rows: search them with list --form");
  const [, isDifferential, body, brackets] = ABC_HEADER.exec(line) ?? [];
  if (!body?.includes("$") || (brackets && !isDifferential)) {
    throw new InputError(
      `the header ${shown(line)} is of a kind that cannot be read: give a NewPGen, ABC or ABCD file`,
    );
  }
  if (isDifferential && !brackets) throw new InputError("an ABCD header must give its first row in brackets");
  const patterns = body.replace(/\s/g, "").split(/[&|]/);
  const depth = SIEVED_TO.exec(line)?.[0];
  if (!isDifferential) return [headerOf("ABC", line, patterns, depth), ""];
  return [headerOf("ABCD", line.replace(brackets, "[]"), patterns, depth), brackets.slice(1, -1)];
}

/** A header's line with another depth. */
export function withDepth({ kind, text }: Pick<Header, "kind" | "text">, depth: bigint): string {
  if (kind === "NewPGen") return text.replace(/^\d+/, String(depth));
  if (SIEVED_TO.test(text)) return text.replace(SIEVED_TO, String(depth));
  return `${text}${text.includes("//") ? "" : " //"} Sieved to ${depth}`;
}

/** Reads the lines of a file in turn. It may have several headers, each for the rows that follow it. */
export class FileReader {
  /** Undefined after a fault that would make the following rows wrong. They are then passed over. */
  header?: Header;
  /** In an ABCD file: the values of the last row, to which the next is added. */
  #last: bigint[] = [];

  /** Throws InputError if the line cannot be read. */
  read(line: string): Line {
    if (!isHeader(line)) return { fields: this.#readRow(line.replace(/\/\/.*/, "").trim()) };
    this.header = undefined;
    this.#last = [];
    const [header, row] = readHeader(line.trim());
    this.header = header;
    return { header, fields: this.#readRow(row.trim()) };
  }

  #readRow(row: string): string[] | undefined {
    if (row === "" || !this.header) return undefined;
    const { kind, columns } = this.header;
    const fields = row.split(/\s+/);
    if (fields.length < columns || fields.some((field) => !/^[+-]?\d+$/.test(field))) {
      if (kind === "ABCD") this.header = undefined;
      throw new InputError(`the row ${shown(row)} is not ${columns > 1 ? `${columns} integers` : "an integer"}`);
    }
    if (kind !== "ABCD") return fields;
    this.#last = fields.map((field, i) => BigInt(field) + (this.#last[i] ?? 0n));
    return this.#last.map(String);
  }
}

/** What stands for a `field` of a row after the character `before`. A field that is no integer is an expression. */
function textOf(field: string, before: string): string {
  const value = /^[+-]?\d+$/.test(field) ? String(BigInt(field)) : field;
  const isNegative = value[0] === "-";
  // After "!", a value without a sign is the step of a multifactorial.
  if (before === "!" && /^\d/.test(field)) return value;
  // A value that follows another with no operator between, as in $a*2^$b$c, brings its own sign.
  if (/[\w)#!]/.test(before)) return isNegative ? value : `+${value}`;
  return isNegative ? `(${value})` : value;
}

/** The expressions that a row stands for, as the file spells them. */
export function expressionsOf({ patterns }: Header, fields: string[]): string[] {
  return patterns.map((pattern) => {
    const [start, ...rest] = pattern.split(/\$(?=[a-z])/);
    let text = start;
    for (const piece of rest) text += textOf(fields[piece.charCodeAt(0) - 97], text.slice(-1)) + piece.slice(1);
    return text;
  });
}

/** Puts brackets in each chain of powers, since OpenPFGW reads a^b^c as (a^b)^c. */
function boundToTheLeft(expression: string): string {
  let text = "";
  /** For each bracket that is open: where the current chain starts, and whether it has a "^" yet. */
  const chains = [{ start: 0, isPower: false }];
  for (const character of expression) {
    const chain = chains.at(-1)!;
    if (character === "^") {
      if (chain.isPower) text = `${text.slice(0, chain.start)}(${text.slice(chain.start)})`;
      chain.isPower = true;
    }
    const next = { start: text.length + 1, isPower: false };
    if ("+-*/,".includes(character) && !text.endsWith("^")) Object.assign(chain, next);
    if (character === "(") chains.push(next);
    if (character === ")" && chains.length > 1) chains.pop();
    text += character;
  }
  return text;
}

/** An expression of OpenPFGW's, in the grammar of numbers and forms. */
export function inOwnGrammar(expression: string): string {
  const plain = expression.replaceAll(".", "*").replaceAll("+-", "-");
  return boundToTheLeft(plain).replace(/\bF\(/g, "fib(").replace(/\bL\(/g, "lucas(");
}
