/** The lines of a tally, or of one row of its table. */

import { primalityOf } from "../../core/arithmetic/primality.ts";
import { countsByResidue, describeTotal } from "../../core/jobs/tally/measure.ts";
import type { Row } from "../../core/jobs/tally/rows.ts";
import type { Queries } from "../../core/queries/query.ts";
import type { Looks } from "../../core/queries/shards.ts";

/** With the `layout` "classes", there is a line for each residue. */
export function tallyLines(query: Queries["tally"], { stop, totals }: Row, { json, layout }: Looks): string {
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
