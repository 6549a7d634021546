/** The calculator's counts and sums, and their tables. */

import type { Inputs } from "../../cli/input/inputs.ts";
import { countTally, mertensTally } from "../../cli/input/tallies.ts";
import { tallyLines } from "../../cli/output/tally_lines.ts";
import { countsByResidue, describeTotal, type Totals } from "../../core/engines/jobs/tally/measure.ts";
import type { Row } from "../../core/engines/jobs/tally/rows.ts";
import { MAX_MERTENS } from "../../core/engines/mertens/segments.ts";
import { answer } from "../../core/surface/queries/answer.ts";
import type { Queries } from "../../core/surface/queries/query.ts";
import { List } from "./lists.ts";
import { show, watchedSettings } from "./replies.ts";
import { capitalized, describeInterval, describeTuples, grouped, shortened } from "./wording.ts";

type Tally = Queries["tally"];

const SUMS = { reciprocal: "the reciprocals of ", log: "the logarithms of " };
const POWERS = ["the 0th powers of ", "", "the squares of ", "the cubes of ", "the fourth powers of "];

function titleOf(query: Tally, isByClass: boolean): string {
  const { of, power, classes, stop } = query;
  if (of === "moebius") return `The Mertens function at ${shortened(stop)}: the sum of μ(n) up to there`;
  const counted = `${describeTuples(query)} ${describeInterval(query)}`;
  if (of === "count") return capitalized(isByClass ? `${counted}, by class modulo ${classes}` : counted);
  return `The sum of ${of === "power" ? POWERS[power!] : SUMS[of]}the ${counted}`;
}

function describeLead(totals: Totals, modulus: number): string {
  const [[leader, most], [second, next] = [-1, 0n]] = [...countsByResidue(totals, modulus)]
    .sort(([, a], [, b]) => Number(b - a));
  if (most === 0n || second < 0) return `${grouped(most)} in all`;
  return most > next
    ? `Class ${leader} leads by ${grouped(most - next)}`
    : `Classes ${leader} and ${second} tie for the lead`;
}

/** The totals of a tally, by the quickest query that gives them. */
async function totalsOf(inputs: Inputs, query: Tally, take: (rows: Row[]) => void): Promise<Totals> {
  const settings = watchedSettings(inputs, query.of === "count" ? "counting" : "adding up");
  const { start, stop, patterns, modulus, residue, of, classes, step } = query;
  if (!step && of === "moebius") return [(await answer({ command: "mertens", x: stop }, settings)).sum];
  if (step || of !== "count" || classes > 1) return (await answer(query, { ...settings, take })).totals;
  return [(await answer({ command: "count", start, stop, patterns, modulus, residue }, settings)).count];
}

export async function addUp(inputs: Inputs, query: Tally): Promise<void> {
  const { of, step, stop } = query;
  const isByClass = of === "count" && inputs.isByClass;
  const headings = [...step ? ["Up to"] : [], ...isByClass ? ["Class"] : [], of === "count" ? "Count" : "Sum"];
  const table = headings.length > 1 ? new List(headings) : undefined;

  function take(rows: Row[]): void {
    const lines = table?.add(
      [...tallyLines(query, rows, { json: false, layout: isByClass ? "classes" : undefined })].join(""),
    );
    const { totals, stop: reached } = rows.at(-1)!;
    const total = describeTotal(query, totals[0] ?? 0n);
    show({
      title: titleOf(query, isByClass),
      value: isByClass ? describeLead(totals, query.classes) : of in SUMS ? total : grouped(BigInt(total)),
      remark: of in SUMS ? "To 15 significant digits." : undefined,
      line: table ? undefined : total,
      lines,
      top: stop,
      reached: reached < stop ? reached : undefined,
    });
  }

  take([{ stop, totals: await totalsOf(inputs, query, take) }]);
}

export function countPrimes(inputs: Inputs): Promise<void> {
  inputs.refuseWithout("prove", "form");
  return addUp(inputs, countTally(inputs));
}

export function mertensOf(inputs: Inputs): Tally {
  return mertensTally(inputs, inputs.operand("X", 0n, MAX_MERTENS));
}
