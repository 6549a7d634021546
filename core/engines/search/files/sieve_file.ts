/** A whole file of candidates, held in memory so that it can be sieved further and written again. */

import { InputError } from "../../../errors.ts";
import { expressionsOf, FileReader, type Header, isHeader, withDepth } from "./reading.ts";

/** A header and its rows, which are the file's lines from `begin` up to `end`. Comments may stand among them. */
export interface Section {
  header: Header;
  /** The depth that its rows have reached. One whose header names none has that of the section before it. */
  depth: bigint;
  begin: number;
  end: number;
}

/**
 * Each of the `lines` is a header, a comment or a row, and that of an ABCD file holds values and not differences. A row
 * that has fallen is an empty line, so that each row keeps its number.
 */
export interface SieveFile {
  lines: string[];
  sections: Section[];
}

export function isRow(line: string): boolean {
  return line !== "" && !line.startsWith("//");
}

export function fieldsOf(row: string): string[] {
  return row.replace(/\s*\/\/.*/, "").split(/\s+/);
}

/** The numbers of a section's lines that are rows. */
export function* rowsOf({ lines }: SieveFile, { begin, end }: Section): Generator<number, void, void> {
  for (let at = begin; at < end; at++) if (isRow(lines[at])) yield at;
}

/** The file that has these lines, which are as in a `SieveFile`. */
export function fileOf(lines: string[]): SieveFile {
  const sections: Section[] = [];
  for (const [at, line] of lines.entries()) {
    if (!isHeader(line)) continue;
    const header = new FileReader().read(line).header!;
    const last = sections.at(-1);
    if (last) last.end = at;
    sections.push({ header, depth: header.depth ?? last?.depth ?? 0n, begin: at + 1, end: lines.length });
  }
  return { lines, sections };
}

/** Throws InputError for the first line that cannot be read. */
export function readSieveFile(text: string): SieveFile {
  const reader = new FileReader();
  const lines: string[] = [];
  for (const [index, raw] of text.split(/\r\n?|\n/).entries()) {
    const line = raw.trim();
    try {
      const { header, fields } = reader.read(line);
      if (header?.hasAlternatives) throw new InputError('"|" asks for each form by itself: give a file for each');
      if (header) lines.push(header.text);
      if (fields) lines.push(reader.header!.kind === "ABCD" ? fields.join(" ") : line);
      if (line.startsWith("//")) lines.push(line);
      if (!reader.header && isRow(line)) {
        throw new InputError("a row comes before any header: give a NewPGen, ABC or ABCD file");
      }
    } catch (error) {
      throw error instanceof InputError ? new InputError(`in line ${index + 1} of the file, ${error.message}`) : error;
    }
  }
  if (!reader.header) throw new InputError("the file is empty: give a NewPGen, ABC or ABCD file");
  return fileOf(lines);
}

/** The expression of one of the forms of a row, which has or had this `line`, as the file spells it. */
export function expressionAt({ sections }: SieveFile, row: number, form: number, line: string): string {
  let at = 0;
  for (let step = 2 ** 30; step >= 1; step /= 2) if (sections[at + step]?.begin <= row) at += step;
  return expressionsOf(sections[at].header, fieldsOf(line))[form];
}

/** The lines of an ABCD section: its first row in the header's brackets, and then differences. */
function* withDifferences(header: string, lines: string[]): Generator<string, void, void> {
  let last: bigint[] | undefined;
  for (const line of lines.filter(Boolean)) {
    if (!isRow(line)) {
      yield line;
      continue;
    }
    const values = fieldsOf(line).map(BigInt);
    yield last ? values.map((value, i) => value - (last![i] ?? 0n)).join(" ") : header.replace("[]", `[${line}]`);
    last = values;
  }
}

/** The lines of the file as it came, without the rows that have fallen, and with a new `depth` in its headers. */
export function* writeSieveFile({ lines, sections }: SieveFile, depth: bigint): Generator<string, void, void> {
  yield* lines.slice(0, sections[0].begin - 1);
  let stated: bigint | undefined;
  for (const { header, depth: own, begin, end } of sections) {
    const rows = lines.slice(begin, end);
    if (header.kind === "ABCD" && !rows.some(isRow)) continue;
    const reached = own > depth ? own : depth;
    const text = header.depth === undefined && reached === stated ? header.text : withDepth(header, reached);
    stated = reached;
    yield* header.kind === "ABCD" ? withDifferences(text, rows) : [text, ...rows.filter(Boolean)];
  }
  // An ABCD header needs a row, so a file that has none left becomes an ABC file.
  if (stated === undefined) yield withDepth(sections[0].header, depth).replace("ABCD", "ABC").replace(/\s*\[\]/, "");
}
