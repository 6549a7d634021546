/** The rows of a table: how each is parted into cells, and which of the first rows are a title or a header. */

/** A line, cut at every run of spaces, comma, semicolon and tab that stands outside quotes. */
export interface Row {
  /** The start of the line, for messages. */
  start: string;
  tokens: string[];
  /** What follows each token. */
  gaps: string[];
  /** Whether an empty row stands above it. */
  followsBlank: boolean;
}

/** A comma, a semicolon or a tab; or for a file that mixes them, any of the three; or those and spaces too. */
export type Separator = "," | ";" | "\t" | "mixed" | "spaces";

/** A tab beside a comma or a semicolon is only white space. */
function separatorIn(gap: string): Separator {
  return ([",", ";", "\t"] as const).find((separator) => gap.includes(separator)) ?? "spaces";
}

/** The separator that a row shows by itself. One at its end, or in a comment after its numbers, does not count. */
export function separatorOf({ tokens, gaps }: Row): Separator {
  const last = tokens.includes("#") ? tokens.indexOf("#") : tokens.length - 1;
  const kinds = new Set(gaps.slice(0, last).map(separatorIn));
  kinds.delete("spaces");
  const [only = "spaces"] = kinds;
  return kinds.size > 1 ? "mixed" : only;
}

/** A row's cells, in a file that has this `separator`. A row that lacks it is parted by what it has. */
export function cellsOf(row: Row, separator: Separator = separatorOf(row)): string[] {
  if (separator === "spaces") return row.tokens.map((token) => token.trim());
  const isLacking = separator !== "mixed" && !row.gaps.some((gap) => gap.includes(separator));
  if (isLacking || (separator === "mixed" && separatorOf(row) === "spaces")) return cellsOf(row);
  const cells = [""];
  for (const [i, token] of row.tokens.entries()) {
    const gap = row.gaps[i];
    const [own, ...later] = gap.split(separator === "mixed" ? separatorIn(gap) : separator);
    cells[cells.length - 1] += token + own;
    cells.push(...later);
  }
  return cells.map((cell) => cell.trim());
}

/** Whether spaces end or shift the `column` in a row that has other separators too. */
export function mixesSpaces({ gaps }: Row, column: number): boolean {
  const areSpaces = gaps.slice(0, -1).map((gap) => separatorIn(gap) === "spaces");
  return areSpaces.includes(false) && areSpaces.slice(0, column).includes(true);
}

/** How many cells a row fills, where spaces part nothing. */
function widthOf(row: Row): number {
  return separatorOf(row) === "spaces" ? 1 : cellsOf(row).filter((cell) => cell !== "").length;
}

/** Whether a row could be a title: its column `hasNumber` only as one of the words of a phrase, or not at all. */
export function mayBeTitle(row: Row, hasNumber: boolean): boolean {
  return !hasNumber || (widthOf(row) === 1 && row.tokens.some((token) => /^\p{L}{2}/u.test(token)));
}

/** Whether a row with no number is the header below some `titles`: it is wider than they are, or is set apart. */
export function isHeaderBelow(titles: Row[], row: Row): boolean {
  return row.followsBlank || titles.every((title) => widthOf(title) < widthOf(row));
}
