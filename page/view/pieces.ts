/** Cuts a line into pieces, of which any two neighbours may be one number, and guesses which of them are. */

import type { Clause } from "./line.ts";

export interface Piece {
  text: string;
  /** The option that stands before it, and whose value it begins. An option without a value has an empty text. */
  flag?: string;
  /** What parts it from the piece before it, if the two could be one number. */
  seam?: "space" | "comma" | "comma and space";
}

/** For each piece, whether it goes on with the number before it. */
export type Joins = boolean[];

/** A text ends in plain digits, and not in those of `1e6` or `2.5`. */
const DIGITS_AT_END = /(?<![\w.])\d+$/;
const DIGITS_AT_START = /^\d+(?![\w.])/;
/** Lines of this many digits look wrapped. */
const WRAPPED_DIGITS = 20;

export function piecesOf(clauses: Clause[]): Piece[] {
  const pieces: Piece[] = [];
  let seam: Piece["seam"];

  function add(text: string): void {
    const before = pieces.at(-1)?.text ?? "";
    const isSum = text.startsWith("+") && seam === "space" && /^[^+'"]/.test(before);
    const couldJoin = isSum || (DIGITS_AT_END.test(before) && DIGITS_AT_START.test(text));
    pieces.push({ text, seam: couldJoin ? seam : undefined });
    seam = "comma";
  }

  for (const { flag, values } of clauses) {
    seam = "space";
    if (flag) pieces.push({ flag, text: values[0] ?? "" });
    for (const value of flag ? [] : values) {
      const bare = value.replace(/(?<=.),$/, "");
      (/^\d+(,\d+)+$/.test(bare) ? bare.split(",") : [bare]).forEach(add);
      seam = bare === value ? "space" : "comma and space";
    }
  }
  return pieces;
}

/** Whether a piece could be the next group of thousands. */
function continuesThousands(pieces: Piece[], at: number): boolean {
  const { text, seam } = pieces[at];
  if (!seam || text.startsWith("+")) return false;
  return DIGITS_AT_START.exec(text)![0].length === 3 && DIGITS_AT_END.exec(pieces[at - 1].text)![0].length <= 3;
}

/** Whether the pieces look like one long number: in columns of 5 or 10 digits, or in wrapped lines. */
function looksLikeOne(pieces: Piece[]): boolean {
  const last = pieces.findLastIndex(({ seam }) => seam);
  const first = pieces.findIndex(({ seam }) => seam) - 1;
  const run = pieces.slice(first, last + 1);
  if (first < 0 || run.some(({ text, seam = "space" }) => !/^\d+$/.test(text) || seam !== "space")) return false;
  const lengths = run.map(({ text }) => text.length);
  const width = Math.max(...lengths);
  if (lengths.slice(1, -1).some((length) => length !== width)) return false;
  return (width % 5 === 0 && run.length > 2) || (width >= WRAPPED_DIGITS && lengths.at(-1)! < width);
}

/** Whether groups of thousands look meant: some have commas between them, or a short one leads several. */
function looksLikeThousands(pieces: Piece[], thousands: Joins): boolean {
  const isLed = (at: number): boolean => pieces[at - 1].text.length < 3 && !thousands[at - 1] && thousands[at + 1];
  return pieces.some(({ seam }, at) => thousands[at] && (seam === "comma" || (seam === "space" && isLed(at))));
}

/** The ways to join the pieces, the likeliest first. Some may be the same. */
export function waysToJoin(pieces: Piece[], isInterval: boolean): Joins[] {
  const sums = pieces.map(({ text, seam }) => seam !== undefined && text.startsWith("+"));
  const thousands = pieces.map((_, at) => sums[at] || continuesThousands(pieces, at));
  const commas = pieces.map(({ seam }, at) => sums[at] || (thousands[at] && seam === "comma"));
  const all = pieces.map(({ seam }) => seam !== undefined);
  const none = pieces.map(() => false);
  if (isInterval) return [commas, thousands, all, none];
  if (looksLikeOne(pieces)) return [all, commas, thousands, none];
  return looksLikeThousands(pieces, thousands) ? [thousands, all, commas, none] : [commas, thousands, all, none];
}

/** The pieces after some joins: each is then an option or an operand. */
export function joined(pieces: Piece[], joins: Joins): Piece[] {
  const result: Piece[] = [];
  for (const [at, piece] of pieces.entries()) {
    if (joins[at]) result.at(-1)!.text += piece.text;
    else result.push({ ...piece });
  }
  return result;
}
