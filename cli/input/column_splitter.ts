/**
 * Finds one field in each line of a table: a CSV file, a spreadsheet's export, or an OEIS b-file. The text may come in
 * chunks that are cut anywhere.
 */

import { MAX_NUMBER_TEXT } from "../../core/foundation/grammar/limits.ts";
import { quote } from "../../core/surface/queries/validate.ts";
import type { Item, Supply } from "./number_splitter.ts";
import {
  cellsOf,
  isHeaderBelow,
  mayBeTitle,
  mixesSpaces,
  type Row,
  type Separator,
  separatorOf,
} from "./table_rows.ts";

/** A line that is longer than this is refused, and a quotation mark that is still open there is taken for a stray. */
const MAX_LINE = 16 * MAX_NUMBER_TEXT;
/** A header is sought below at most this many title rows. */
const MOST_TITLES = 16;

/** A comment up to its line's end, or the spaces that indent a line. */
const PASSED = /[ \t]*#[^\r\n]*(?=[\r\n])| */y;
const QUOTED_TOKEN = /"([^"]*(?:""[^"]*)*)"(?!")/y;
const BARE_TOKEN = /[^\s,;]*/y;
/** Each comma, semicolon or tab is a gap of its own, so an empty token lies between two of them. */
const GAP = /[ \t]*[,;][ \t]*|[^\S\t\r\n]*\t?[^\S\t\r\n]*/y;
/** The line by which a file tells a spreadsheet its separator. */
const SEPARATOR_LINE = /^"?sep=([,;\t])"?[,;\s]*$/i;
/** A field of figures and signs alone, such as -5, is a bad number and no heading. */
const FIGURES = /^[-+.]?\d[-+\d.,e ]*$/i;

export class ColumnSplitter {
  /** The input so far. All before `at` has been dealt with. */
  text = "";
  at = 0;
  #supply: Supply = "flowing";
  /** Whether the rest of a line that is too long is to be passed over. */
  #isSkipping = false;
  #followsBlank = false;
  /** The character that ended the last line. A line feed after a carriage return ends no line of its own. */
  #lastEnding = "";
  /** Rows that have been read, and are held until it is known which of them are titles. */
  #held: Row[] = [];
  #isInBody = false;
  #separator?: Separator;

  /** The `column` counts from 1. */
  constructor(private readonly column: number, private readonly isNumber: (text: string) => boolean) {}

  /** Whether a row with a number waits to see if it is a title, such as "Top 10 primes". */
  get isWaiting(): boolean {
    return !this.#isInBody && this.#held.some((row) => this.#hasNumber(row));
  }

  push(chunk: string, supply: Supply): void {
    this.#supply = supply;
    this.text = this.text.slice(this.at) + chunk + (supply === "ended" ? "\n" : "");
    this.at = 0;
    if (this.#isSkipping) this.text = this.text.replace(/^[^\r\n]*/, "");
    this.#isSkipping &&= this.text === "";
  }

  /** The field of the next line, or undefined if no whole line is left. */
  next(): Item | undefined {
    if (!this.#isInBody) this.#passHead();
    const row = this.#isInBody ? this.#held.shift() ?? this.#nextRow() : undefined;
    if (!row) return this.#passOverlong();
    const text = this.#fieldOf(row);
    if (text === "") return { text: row.start, fault: `has nothing in field ${this.column}` };
    if (this.#separator !== "spaces" || !mixesSpaces(row, this.column)) return { text };
    const reading = `${quote(row.start)} is parted at its spaces too, as the first row is`;
    return { text, doubt: `${reading}, so field ${this.column} is ${quote(text)}: quote a field with spaces` };
  }

  #fieldOf(row: Row, separator: Separator | undefined = this.#separator): string {
    return cellsOf(row, separator)[this.column - 1] ?? "";
  }

  #hasNumber(row: Row, separator?: Separator): boolean {
    const text = this.#fieldOf(row, separator);
    return FIGURES.test(text) || (text !== "" && this.isNumber(text));
  }

  /** Reads the first rows, until it is known where the body starts. Drops any titles, and any header. */
  #passHead(): void {
    const held = this.#held;
    while (held.length <= MOST_TITLES) {
      const row = this.#nextRow();
      if (!row && (this.#supply === "flowing" || held.length === 0)) return;
      if (!row) break;
      const named = held.length === 0 && SEPARATOR_LINE.exec(row.start);
      if (named) {
        this.#separator = named[1] as Separator;
        continue;
      }
      // The row above may be the header, whose separator then holds.
      const above = held.length > 0 ? separatorOf(held.at(-1)!) : "spaces";
      const hasNumber = this.#hasNumber(row) || (above !== "spaces" && this.#hasNumber(row, above));
      const isHeading = !hasNumber && this.#fieldOf(row) !== "";
      if (isHeading && held.length > 0 && isHeaderBelow(held, row)) held.length = 0;
      held.push(row);
      if (!mayBeTitle(row, hasNumber)) break;
    }
    const header = this.#hasNumber(held[0]) ? undefined : held.shift();
    this.#separator ??= [header, held[0]].map((row) => row && separatorOf(row)).find((own) => own && own !== "spaces");
    this.#separator ??= "spaces";
    this.#isInBody = true;
  }

  #match(pattern: RegExp, at: number): RegExpExecArray | null {
    pattern.lastIndex = at;
    return pattern.exec(this.text);
  }

  /** The next row that is not empty, or undefined if it has not all come yet. */
  #nextRow(): Row | undefined {
    while (true) {
      this.at += this.#match(PASSED, this.at)![0].length;
      const begin = this.at;
      const line = this.#lineAt(begin);
      if (!line) return undefined;
      const { tokens, gaps, end } = line;
      const followsBlank = this.#followsBlank;
      const isPairsEnd = end === begin && this.text[end] === "\n" && this.#lastEnding === "\r";
      this.#lastEnding = this.text[end];
      this.at = end + 1;
      if (isPairsEnd) continue;
      // A spreadsheet writes an empty row as bare separators.
      this.#followsBlank = tokens.every((token) => token === "");
      if (!this.#followsBlank) {
        return { start: this.text.slice(begin, Math.min(begin + 100, end)), tokens, gaps, followsBlank };
      }
    }
  }

  /** Refuses an unfinished line that has grown too long, and drops it. */
  #passOverlong(): Item | undefined {
    if (this.text.length - this.at <= MAX_LINE) return undefined;
    const start = this.text.slice(this.at, this.at + 100);
    this.at = this.text.length;
    this.#isSkipping = true;
    return { text: start, fault: `is a line of more than ${MAX_LINE} characters` };
  }

  /** The tokens of the line that starts at `at`, what follows each, and its end. Undefined if that has not come yet. */
  #lineAt(at: number): { tokens: string[]; gaps: string[]; end: number } | undefined {
    const { text } = this;
    const mayGoOn = this.#supply !== "ended" && text.length - at <= MAX_LINE;
    const tokens: string[] = [];
    const gaps: string[] = [];
    while (at < text.length) {
      if (text[at] === "\n" || text[at] === "\r") return { tokens, gaps, end: at };
      const quoted = this.#match(QUOTED_TOKEN, at);
      if (!quoted && text[at] === '"' && mayGoOn) return undefined;
      at += quoted?.[0].length ?? 0;
      const [rest] = this.#match(BARE_TOKEN, at)!;
      tokens.push((quoted?.[1] ?? "") + rest);
      at += rest.length;
      gaps.push(this.#match(GAP, at)![0]);
      at += gaps.at(-1)!.length;
    }
  }
}
