/** The lines of a tally, or of one row of its table. */

import { countsByResidue, describeTotal } from "../../core/engines/jobs/tally/measure.ts";
import type { Row } from "../../core/engines/jobs/tally/rows.ts";
import type { Looks, Question } from "../../core/surface/queries/description.ts";
import type { Queries } from "../../core/surface/queries/query.ts";

type TallyQuestion = Question<Queries["tally"]>;

/** Text is handed on in chunks of about this many characters. */
const CHUNK_LENGTH = 2 ** 14;

/** Yields the text of a row, a little at a time. With the `layout` "classes", there is a line for each residue. */
function* textsOf(
  { description, query }: TallyQuestion,
  { stop, totals }: Row,
  { json, layout }: Looks,
): Generator<string, void, void> {
  const { start, step, of, classes } = query;
  const counts = layout === "classes" ? countsByResidue(totals, classes) : undefined;
  const total = describeTotal(query, totals[0] ?? 0n);
  if (!json) {
    const head = step ? `${stop} ` : "";
    if (!counts) return yield `${head}${total}\n`;
    for (const [residue, count] of counts) yield `${head}${BigInt(residue)} ${count}\n`;
    return;
  }
  if (of === "moebius") return yield `{"x":"${stop}","mertens":"${total}"}\n`;
  const opening = `{"start":"${start}","stop":"${stop}",`;
  const closing = `,"primality":"${description.primality({ ...query, stop })}"}\n`;
  if (!counts) return yield `${opening}"${of === "count" ? of : "sum"}":"${total}"${closing}`;
  yield `${opening}"modulus":${classes},"classes":[`;
  let comma = "";
  for (const [residue, count] of counts) {
    yield `${comma}{"residue":${BigInt(residue)},"count":"${count}"}`;
    comma = ",";
  }
  yield `]${closing}`;
}

/** Yields the text of some rows in chunks, since one row may have a million lines. */
export function* tallyLines(question: TallyQuestion, rows: Row[], looks: Looks): Generator<string, void, void> {
  let chunk = "";
  for (const row of rows) {
    for (const text of textsOf(question, row, looks)) {
      chunk += text;
      if (chunk.length < CHUNK_LENGTH) continue;
      yield chunk;
      chunk = "";
    }
  }
  yield chunk;
}
