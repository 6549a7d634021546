/**
 * Finds one field in each line of a table: a CSV file, a spreadsheet's export, or an OEIS b-file. The text may come in
 * chunks that are cut anywhere.
 */

import { quote } from "../../core/api/numbers.ts";
import { MAX_NUMBER_TEXT } from "../../core/grammar/limits.ts";
import type { Item, Supply } from "./number_splitter.ts";

/** A line that is longer than this is refused, and a quotation mark that is still open there is taken for a stray. */
const MAX_LINE = 16 * MAX_NUMBER_TEXT;

/** Empty lines, comments, and the spaces that indent a line. */
const PASSED = /(?:[ \t]*(?:#[^\r\n]*)?[\r\n])* */y;
const QUOTED_FIELD = /"([^"]*(?:""[^"]*)*)"(?!")/y;
const BARE_FIELD = /[^\s,;]*/y;
/** Each comma, semicolon or tab ends a field, so a field between two of them is empty. A run of spaces ends one. */
const SEPARATOR = /[ \t]*[,;][ \t]*|[^\S\t\r\n]*\t?[^\S\t\r\n]*/y;

export class ColumnSplitter {
  /** The input so far. All before `at` has been dealt with. */
  text = "";
  at = 0;
  /** No field is given out before the end of its line. */
  readonly isWaiting = false;
  #hasEnded = false;
  #isFirstLine = true;
  /** Whether the rest of a line that is too long is to be passed over. */
  #isSkipping = false;

  /** The `column` counts from 1. */
  constructor(private readonly column: number) {}

  push(chunk: string, supply: Supply): void {
    this.#hasEnded = supply === "ended";
    this.text = this.text.slice(this.at) + chunk + (this.#hasEnded ? "\n" : "");
    this.at = 0;
    if (this.#isSkipping) this.text = this.text.replace(/^[^\r\n]*/, "");
    this.#isSkipping &&= this.text === "";
  }

  /** The field of the next line, or undefined if no whole line is left. */
  next(): Item | undefined {
    const begin = this.at + this.#match(PASSED, this.at)![0].length;
    const line = this.#fieldsAt(begin);
    this.at = line?.end ?? begin;
    const start = this.text.slice(begin, Math.min(begin + 100, line?.end ?? Infinity));
    if (!line) {
      if (this.text.length - begin <= MAX_LINE) return undefined;
      [this.at, this.#isSkipping] = [this.text.length, true];
      return { text: start, fault: `is a line of more than ${MAX_LINE} characters` };
    }
    const text = line.fields[this.column - 1]?.trim() ?? "";
    const isFirstLine = this.#isFirstLine;
    this.#isFirstLine = false;
    // A first field of figures and signs alone, such as -5, is a bad number and no heading.
    const mayBeHeading = isFirstLine && !/^[-+.]?\d[-+\d.,e ]*$/i.test(text);
    const doubt = !mayBeHeading && this.#mayBeMisread(line.separators)
      ? `${quote(start)} is parted at its spaces too, so field ${this.column} is ${
        quote(text)
      }: quote a field with spaces`
      : undefined;
    if (text !== "") return { text, mayBeHeading, doubt };
    // A spreadsheet writes an empty row as bare separators.
    if (isFirstLine || line.fields.every((field) => field === "")) return { text };
    return { text: start, fault: `has nothing in field ${this.column}` };
  }

  /** Whether a line with these `separators` has both kinds, and spaces end or shift the column. */
  #mayBeMisread(separators: string[]): boolean {
    const between = separators.slice(0, -1).map((separator) => /[,;\t]/.test(separator));
    return between.includes(true) && between.slice(0, this.column).includes(false);
  }

  #match(pattern: RegExp, at: number): RegExpExecArray | null {
    pattern.lastIndex = at;
    return pattern.exec(this.text);
  }

  /** The fields of the line that starts at `at`, what follows each, and its end. Undefined if that has not come yet. */
  #fieldsAt(at: number): { fields: string[]; separators: string[]; end: number } | undefined {
    const { text } = this;
    const mayGoOn = !this.#hasEnded && text.length - at <= MAX_LINE;
    const fields: string[] = [];
    const separators: string[] = [];
    while (at < text.length) {
      if (text[at] === "\n" || text[at] === "\r") return { fields, separators, end: at };
      const quoted = this.#match(QUOTED_FIELD, at);
      if (!quoted && text[at] === '"' && mayGoOn) return undefined;
      const [rest] = this.#match(BARE_FIELD, at += quoted?.[0].length ?? 0)!;
      fields.push((quoted?.[1] ?? "") + rest);
      at += rest.length;
      separators.push(this.#match(SEPARATOR, at)![0]);
      at += separators.at(-1)!.length;
    }
  }
}
