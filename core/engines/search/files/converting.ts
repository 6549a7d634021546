/** Writes a sieve file's rows in another layout. */

import { max } from "../../../foundation/arithmetic/integers.ts";
import { LAYOUTS } from "./layouts.ts";
import { expressionsOf, withDepth } from "./reading.ts";
import { sequencesOf } from "./sequences.ts";
import { fieldsOf, rowsOf, type SieveFile, writeSieveFile } from "./sieve_file.ts";

/** Each row as its sequence would be written by itself. A header stands wherever it differs from the last. */
function* inLayout(file: SieveFile, layout: string, depth: bigint): Generator<string, void, void> {
  const headers: string[] = Array(file.lines.length);
  const rows: string[] = Array(file.lines.length);
  for (const sequence of sequencesOf(file)) {
    const { forms, values } = sequence;
    const { header, around } = LAYOUTS[layout](forms, max(depth, sequence.depth), values.reduce(max));
    for (const [i, row] of sequence.rows.entries()) {
      headers[row] = header;
      rows[row] = around.join(String(values[i]));
    }
  }
  let last: string | undefined;
  for (const [row, header] of headers.entries()) {
    if (header === undefined) continue;
    if (header !== last) yield header;
    last = header;
    yield rows[row];
  }
  // With no row left there is no sequence, but the header still says what was sieved.
  const [{ header }] = file.sections;
  if (last === undefined) yield withDepth({ kind: "ABC", text: `ABC ${header.patterns.join(" & ")}` }, depth);
}

/** The rows alone, without the columns that are the same in all of them. */
function asText(file: SieveFile): string[] {
  const [section, ...others] = file.sections;
  if (others.length > 0) return expressionsIn(file).map((expressions) => expressions.join(" "));
  const rows = Array.from(rowsOf(file, section), (row) => fieldsOf(file.lines[row]));
  const varies = rows[0]?.map((field, i) => rows.length === 1 || rows.some((fields) => fields[i] !== field));
  return rows.map((fields) => fields.filter((_, i) => varies[i]).join(" "));
}

function expressionsIn(file: SieveFile): string[][] {
  return file.sections.flatMap((section) =>
    Array.from(rowsOf(file, section), (row) => expressionsOf(section.header, fieldsOf(file.lines[row])))
  );
}

/** The lines of a file that has been sieved to `depth`. The `layout` is one of LAYOUTS, "text", "json", or its own. */
export function linesIn(file: SieveFile, layout: string | undefined, depth: bigint): Iterable<string> {
  if (layout === "text") return asText(file);
  if (layout === "json") return expressionsIn(file).map((expressions) => JSON.stringify({ expressions }));
  const isOwn = !layout || file.sections.every(({ header }) => header.kind.toLowerCase() === layout);
  return isOwn ? writeSieveFile(file, depth) : inLayout(file, layout, depth);
}
