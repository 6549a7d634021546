/** What to say of a line whose groups of digits may be one number, several numbers, or the columns of a table. */

import { quote } from "../../core/surface/queries/validate.ts";

/** A line of several fields that cannot be the thousands of one number. */
const TABLE_ROW = /^(?! *[1-9]\d{0,2}(?:[ ,]\d{3})+[ \t,;]*$) *"?[\w.]+"?(?:[ \t,;]+"?[\w.]+"?)+[ \t]*$/m;
/** Groups that no table would have: one has a leading zero. */
const ZERO_LED = /\d[ ,]0\d\d/;
/** Programs that wrap a long number write groups of at least this many digits. */
const WRAPPED_DIGITS = 5;
/** This many characters around a line show what kind of file it is in. */
const SAMPLED = 4096;

/** The options that would settle how a `doubtful` text is read. It stands at `at` in the `input`. */
export function adviceOn(doubtful: string, input: string, at: number): string {
  const [byLines, byColumn] = ["--lines if each line is one", "--column N to read one column of a table"];
  if (ZERO_LED.test(doubtful) || doubtful.includes("+")) return byLines;
  const sample = input.slice(Math.max(0, at - SAMPLED), at + SAMPLED).replace(at > SAMPLED ? /^.*|.*$/g : /.*$/, "");
  return TABLE_ROW.test(sample) ? byColumn : `${byLines}, or ${byColumn}`;
}

/** A warning for a line that --lines joins, unless its groups are those of thousands or of a wrapped number. */
export function doubtOnJoining(line: string): string | undefined {
  const lengths = /^[\d\s]*$/.test(line) ? line.trim().split(/\s+/).map(({ length }) => length) : [];
  if (lengths.length < 2) return undefined;
  const [first, ...later] = lengths;
  const areThousands = first <= 3 && later.every((length) => length === 3);
  const full = Math.max(...lengths);
  // A wrapped number has one short group at most: the last, or the first of three or more.
  const whole = first < full && later.length > 1 ? later : lengths.slice(0, -1);
  if (areThousands || (full >= WRAPPED_DIGITS && whole.every((length) => length === full))) return undefined;
  return `${quote(line.trim())} is read as one number, but its groups are not thousands: for a table, give --column N`;
}
