/** What `count`, `sum` and `mertens` share: printing a tally, and the rows of its table as they come. */

import type { Row } from "../../../core/engines/jobs/tally/rows.ts";
import type { Queries } from "../../../core/surface/queries/query.ts";
import { countTally } from "../../input/tallies.ts";
import { tallyLines } from "../../output/tally_lines.ts";
import type { CommandContext } from "./context.ts";
import { answerQuery, type Reporter } from "./interval_query.ts";

export const reportTally: Reporter<Queries["tally"]> = (context, output, query, looks) => ({
  async take(rows: Row[]) {
    context.clearProgress();
    for (const chunk of tallyLines(query, rows, looks)) await output.writeLines(chunk);
  },
  print: ({ totals }) => context.finish(output, tallyLines(query, [{ stop: query.stop, totals }], looks)),
});

export function printTally(
  context: CommandContext,
  query: Queries["tally"],
  layout?: "classes",
): Promise<number | void> {
  return answerQuery(context, query, reportTally, { isLong: query.step !== null, looks: { layout } });
}

export function printCounts(context: CommandContext): Promise<number | void> {
  return printTally(context, countTally(context.inputs), context.inputs.isByClass ? "classes" : undefined);
}
