/** What `count`, `sum` and `mertens` share: printing a tally, and the rows of its table as they come. */

import type { Queries } from "../../../core/surface/queries/query.ts";
import { tallyLines } from "../../output/tally_lines.ts";
import type { Reporter } from "./answering.ts";

export const reportTally: Reporter<Queries["tally"]> = (context, output, question, looks) => ({
  async take(rows) {
    context.clearProgress();
    context.notePrimality(question.description.primality({ ...question.query, stop: rows.at(-1)!.stop }));
    for (const chunk of tallyLines(question, rows, looks)) await output.writeLines(chunk);
  },
  print: ({ result: { totals } }) =>
    context.finish(output, tallyLines(question, [{ stop: question.query.stop, totals }], looks)),
});
