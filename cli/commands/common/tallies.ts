/** What `count`, `sum` and `mertens` share: the lines of a tally, and of the rows of its table. */

import { MAX_NUMBER } from "../../../core/arithmetic/integers.ts";
import { primalityOf } from "../../../core/arithmetic/primality.ts";
import { countsByResidue, describeTotal, type Measure } from "../../../core/jobs/tally/measure.ts";
import type { Row } from "../../../core/jobs/tally/rows.ts";
import type { Queries } from "../../../core/queries/query.ts";
import type { Looks } from "../../../core/queries/shards.ts";
import type { CommandContext } from "./context.ts";
import { answerQuery, type Reporter } from "./interval_query.ts";

type TallyQuery = Queries["tally"];

function linesOf(query: TallyQuery, { stop, totals }: Row, { json, layout }: Looks): string {
  const { start, step, of, classes } = query;
  const counts = layout === "classes" ? [...countsByResidue(totals, classes)] : undefined;
  const total = describeTotal(query, totals[0] ?? 0n);
  if (!json) {
    const head = step ? `${stop} ` : "";
    return counts?.map(([residue, count]) => `${head}${residue} ${count}\n`).join("") ?? `${head}${total}\n`;
  }
  if (of === "moebius") return `{"x":"${stop}","mertens":"${total}"}\n`;
  const members = counts
    ? `"modulus":${classes},"classes":[${
      counts.map(([residue, count]) => `{"residue":${residue},"count":"${count}"}`)
    }]`
    : `"${of === "count" ? of : "sum"}":"${total}"`;
  return `{"start":"${start}","stop":"${stop}",${members},"primality":"${primalityOf(stop)}"}\n`;
}

export const reportTally: Reporter<TallyQuery> = (context, output, query, looks) => ({
  async take(rows: Row[]) {
    context.clearProgress();
    await output.writeLines(rows.map((row) => linesOf(query, row, looks)).join(""));
  },
  print: ({ totals }) => context.finish(output, linesOf(query, { stop: query.stop, totals }, looks)),
});

/** Prints the tally of a measure over some tuples. With the `layout` "classes", it has a line for each residue. */
export function printTally(
  context: CommandContext,
  tuples: Omit<Queries["count"], "command">,
  measure: Measure,
  layout?: "classes",
): Promise<number | void> {
  const step = context.inputs.number("step", 1n, MAX_NUMBER) ?? null;
  const query: TallyQuery = { command: "tally", ...tuples, ...measure, step };
  return answerQuery(context, query, reportTally, { isLong: step !== null, looks: { layout } });
}
