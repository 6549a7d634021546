/**
 * Finds where each number of a text begins and ends, as people, calculators and spreadsheets write them. docs/input.md
 * has the rules. The text may come in chunks that are cut anywhere: a number is given out only once its end is certain.
 */

import { MAX_NUMBER_TEXT } from "../../core/foundation/grammar/limits.ts";
import { quote } from "../../core/surface/queries/validate.ts";
import { adviceOn, doubtOnJoining } from "./groups.ts";
import { continues, endsOpen, nestingOf, OPERATOR_REACH } from "./operators.ts";

/** The text of one number, which may still be refused by the grammar; or the reason why it is refused already. */
export interface Item {
  text: string;
  fault?: string;
  /** A warning that the text may not be meant as it is read. */
  doubt?: string;
}

/** More input is to come; or none has come for a while, though more may; or the input has ended. */
export type Supply = "flowing" | "stalled" | "ended";

/** A backslash at the end of a line, as bc writes in a long number. */
const CONTINUATION = /\\[ \t]*(?:\r\n|\n|\r(?!$))/y;
/** What may become one. */
const UNFINISHED_CONTINUATION = /\\[ \t]*\r?$/y;
const ORDINARY = /[^\s"\\,;\](){}]*/y;
/** A line that could be one number with spaces between its thousands; and such spaces anywhere, before a zero. */
const SPACED_LINE = /^[1-9]\d{0,2}(?: \d{3}){1,30}(?=[ \t]*(?:[\r\n]|[^\d \t]))/;
const SPACED_ZERO = /^[1-9]\d{0,2}(?: \d{3})*? 0\d\d(?!\d)/;
const UNFINISHED_SPACING = /^[1-9]\d{0,2}(?: \d{3}){0,30}(?: \d{0,3}|[ \t]*)$/;
const SPACING_REACH = 132;
const SKETCHED = 24;
/** Bytes in hexadecimal, which OpenSSL wraps after a colon. */
const WRAPPED_BYTES = /(?:^|[:\s])[\da-f]{2}:[\da-f]{2}:$/i;

function isBlank(character: string): boolean {
  return character === " " || character === "\t" || character === "\v" || character === "\f";
}

function isLineEnd(character: string): boolean {
  return character === "\n" || character === "\r";
}

export class NumberSplitter {
  /** The input so far. All before `at` has been dealt with. */
  text = "";
  at = 0;
  #supply: Supply = "flowing";
  /** Whether anything but blanks stands before `at` on its line. */
  #isMidLine = false;
  /** Whether the last number was given out in a stall, before what follows it was known. */
  #wasHasty = false;
  /** How many square brackets are open. */
  #lists = 0;
  /** Whether the rest of the line is to be passed over. */
  #isSkipping = false;
  /** The start of a number that is too long, whose middle has been dropped. */
  #overlong?: string;

  /** With `byLines`, each line is one number. */
  constructor(private readonly byLines: boolean) {}

  /** Whether plain numbers at `at` may be taken by other means, and passed with `advance`. */
  get isIdle(): boolean {
    return !this.#isSkipping && this.#overlong === undefined;
  }

  /** Whether a number may be complete, and waits only to see what follows the blank after it. */
  get isWaiting(): boolean {
    return !this.byLines && this.at < this.text.length && isBlank(this.text.at(-1)!);
  }

  push(chunk: string, supply: Supply = "flowing"): void {
    this.text = this.#shortened(this.text.slice(this.at)) + chunk;
    this.at = 0;
    this.#supply = supply;
  }

  advance(to: number): void {
    let before = to - 1;
    while (before >= this.at && isBlank(this.text[before])) before--;
    if (before >= this.at) this.#isMidLine = !isLineEnd(this.text[before]);
    this.at = to;
  }

  /** The next number, or undefined if there is none, or if its end is not yet known. */
  next(): Item | undefined {
    if (!this.#reachNumber()) return undefined;
    const scanned = this.#scan();
    if (!scanned) return undefined;
    const { end, ...item } = scanned;
    if (!this.byLines && item.text.length <= 3) {
      const ahead = this.text.slice(this.at, this.at + SPACING_REACH) + (this.#supply === "flowing" ? "" : "\n");
      if (UNFINISHED_SPACING.test(ahead) && ahead.length < SPACING_REACH) return undefined;
      item.doubt ??= (!this.#isMidLine && SPACED_LINE.exec(ahead) || SPACED_ZERO.exec(ahead))?.[0];
    }
    if (item.doubt) item.doubt = `${quote(item.doubt)} is read as several numbers: give ${this.#adviceOn(item.doubt)}`;
    if (this.#wasHasty && this.#isMidLine && continues("", item.text)) {
      item.fault = "came too late: the number before it was only a part of an expression, and its answer is void";
    }
    this.#wasHasty = this.#supply === "stalled";
    this.advance(end);
    const overlong = this.#overlong;
    this.#overlong = undefined;
    if (overlong !== undefined || item.text.length > MAX_NUMBER_TEXT) {
      return { text: overlong ?? item.text.slice(0, 100), fault: `is longer than ${MAX_NUMBER_TEXT} characters` };
    }
    return this.#finish(item);
  }

  #adviceOn(doubtful: string): string {
    return adviceOn(doubtful, this.text, this.at);
  }

  /** Bounds the memory that an unfinished number takes. */
  #shortened(rest: string): string {
    if (rest.length <= 2 * MAX_NUMBER_TEXT) return rest;
    const trimmed = rest.trimEnd();
    if (trimmed.length <= MAX_NUMBER_TEXT) return `${trimmed}  `;
    this.#overlong ??= rest.slice(0, 100);
    // Open parentheses keep the rest of an expression's line from being taken for other numbers.
    return (/[ \t]/.test(trimmed) ? "(".repeat(1000) : "") + "9" + rest.slice(-OPERATOR_REACH).replace(/^\s+/, "");
  }

  /** Passes white space, comments, and the punctuation of lists. Returns whether a number starts there. */
  #reachNumber(): boolean {
    const { text } = this;
    while (this.at < text.length) {
      const character = text[this.at];
      if (character === "#" || (this.#isSkipping && !isLineEnd(character))) {
        this.#isSkipping = true;
      } else if (isBlank(character) || isLineEnd(character)) {
        this.#isSkipping = false;
      } else if (this.byLines) {
        return true;
      } else if (character === "[" || (character === "]" && this.#lists > 0)) {
        this.#lists += character === "[" ? 1 : -1;
      } else if (character === "," && !this.#seesPast(this.at)) {
        return false;
      } else if (character !== ";" && !(character === "," && this.#separates(this.at))) {
        return true;
      }
      this.advance(this.at + 1);
    }
    return false;
  }

  /** Whether enough has come after the comma at `at` to tell what it means. */
  #seesPast(at: number): boolean {
    return this.#supply === "ended" || !/^,0?$/.test(this.text.slice(at, at + 3));
  }

  /** Whether the comma at `at` parts two numbers. Between digits it does so only in brackets, and before no zero. */
  #separates(at: number): boolean {
    const after = this.text.slice(at + 1, at + 3);
    return this.#lists > 0 ? !/^0\d/.test(after) : /^(?:[\s,;"]|$)/.test(after) || this.text[at - 1] === '"';
  }

  /** The index after a continuation at `at`: `at` itself if there is none, and undefined if that is not yet known. */
  #afterContinuation(at: number): number | undefined {
    CONTINUATION.lastIndex = at;
    UNFINISHED_CONTINUATION.lastIndex = at;
    if (CONTINUATION.test(this.text)) return CONTINUATION.lastIndex;
    return UNFINISHED_CONTINUATION.test(this.text) && this.#supply !== "ended" ? undefined : at;
  }

  /** The index of the first character from `at` on that is neither blank nor part of a continuation. */
  #afterBlanks(at: number): number | undefined {
    while (true) {
      while (isBlank(this.text[at])) at++;
      const after = this.text[at] === "\\" ? this.#afterContinuation(at) : at;
      if (after === at || after === undefined) return after;
      at = after;
    }
  }

  /** Reads one number from `at`, without moving on. */
  #scan(): Item & { end: number } | undefined {
    const { text } = this;
    const hasEnded = this.#supply === "ended";
    let item = "";
    // The item's start and its end, which are all that a gap is judged by. The whole would take quadratic time.
    let sketch = "";
    const append = (part: string): void => {
      item += part;
      sketch += part;
      if (sketch.length > 2 * SKETCHED) sketch = sketch.slice(0, SKETCHED) + sketch.slice(-SKETCHED);
    };
    let depth = 0;
    let isQuoted = false;
    for (let at = this.at;;) {
      ORDINARY.lastIndex = at;
      append(ORDINARY.exec(text)![0]);
      at = ORDINARY.lastIndex;
      const character = text[at];
      if (character === undefined) return hasEnded ? { text: item, end: at } : undefined;

      const continued = character === "\\" ? this.#afterContinuation(at) : at;
      if (continued === undefined) return undefined;
      if (continued > at) {
        const resumed = this.#afterBlanks(continued);
        if (resumed === undefined || (resumed === text.length && !hasEnded)) return undefined;
        if (resumed === text.length) return { text: item, fault: "is cut off after a backslash", end: resumed };
        at = resumed;
      } else if (isLineEnd(character) || (isBlank(character) && !isQuoted && !this.byLines)) {
        const gap = this.#readGap(sketch, at, depth);
        if (!gap) return undefined;
        if (gap.resumed === undefined || isQuoted) return { text: item, doubt: gap.doubt, end: at };
        append(" ");
        at = gap.resumed;
      } else {
        const isBare = !isQuoted && !this.byLines && depth === 0;
        if (isBare && character === "," && !this.#seesPast(at)) return undefined;
        const ends = character === ";" || (character === "]" && this.#lists > 0) ||
          (character === "," && this.#separates(at));
        if (isBare && ends) return { text: item, end: at };
        if (character === '"') isQuoted = !isQuoted;
        depth = Math.max(0, depth + nestingOf(character));
        append(character);
        at++;
      }
    }
  }

  /** Where the `item` goes on after the white space at `at`, if it does. Undefined if it is too soon to say. */
  #readGap(item: string, at: number, depth: number): { resumed?: number; doubt?: string } | undefined {
    const { text } = this;
    const next = this.#afterBlanks(at);
    if (next === undefined) return undefined;
    const after = text.slice(next, next + OPERATOR_REACH);
    const isOpen = WRAPPED_BYTES.test(item.slice(-OPERATOR_REACH)) ||
      (!this.byLines && endsOpen(item) && /\d/.test(item));
    if (isLineEnd(after[0])) {
      if (!isOpen) return {};
      // An unfinished number goes on in the next line, unless that is empty.
      const resumed = this.#afterBlanks(next + (after.startsWith("\r\n") ? 2 : 1));
      if (resumed === undefined || (resumed === text.length && this.#supply !== "ended")) return undefined;
      return resumed === text.length || isLineEnd(text[resumed]) ? {} : { resumed };
    }
    const isUnseen = after.length < OPERATOR_REACH && !/^\d|^[^#]\S*\s|[\r\n]/.test(after);
    const mayEnd = this.#supply === "ended" || (this.#supply === "stalled" && after === "" && depth === 0 && !isOpen);
    if (isUnseen && !mayEnd) return undefined;
    if (after === "") return {};
    if (depth > 0 || isOpen || continues(item, after)) return { resumed: next };
    // In a list such as +1 +2 the signs mean nothing.
    return after[0] === "+" && item[0] !== "+" ? { doubt: `${item} +…` } : {};
  }

  /** Takes off quotes, and refuses a comma that could mean two things. */
  #finish(item: Item): Item {
    const text = this.byLines ? item.text.replace(/\s/g, "") : item.text;
    const quoted = /^"([^"]*)"[,;]?$/.exec(text)?.[1];
    if (this.byLines) return { ...item, text: quoted ?? text, doubt: doubtOnJoining(item.text) };
    if (quoted !== undefined) return { ...item, text: quoted };
    if (!/^[^(){}]*\d,\d/.test(text)) return item;
    return {
      ...item,
      fault: `could be one number or several, because of ",": put it in double quotes, or give ${this.#adviceOn(text)}`,
    };
  }
}
