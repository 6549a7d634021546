/** The calculator's counts and sums, and their tables. */

import type { Inputs } from "../../cli/input/inputs.ts";
import { tallyLines } from "../../cli/output/tally_lines.ts";
import { countsByResidue, describeTotal, type Totals } from "../../core/engines/jobs/tally/measure.ts";
import type { Row } from "../../core/engines/jobs/tally/rows.ts";
import { answer } from "../../core/surface/queries/answer.ts";
import type { Question } from "../../core/surface/queries/description.ts";
import type { Queries } from "../../core/surface/queries/query.ts";
import { List } from "./lists.ts";
import { show, watchedSettings } from "./replies.ts";
import { capitalized, describeInterval, describeTuples, grouped, shortened } from "./wording.ts";

type TallyQuery = Queries["tally"];

const SUMS = { reciprocal: "the reciprocals of ", log: "the logarithms of " };
const POWERS = ["the 0th powers of ", "", "the squares of ", "the cubes of ", "the fourth powers of "];

function mertensTitle(x: bigint): string {
  return `The Mertens function at ${shortened(x)}: the sum of μ(n) up to there`;
}

function titleOf(query: TallyQuery, isByClass: boolean): string {
  const { of, power, classes, stop } = query;
  if (of === "moebius") return mertensTitle(stop);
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

export async function addUp(question: Question<TallyQuery>, inputs: Inputs): Promise<void> {
  const { description, query } = question;
  const { of, step, stop } = query;
  const looks = { json: false, ...description.looks };
  const isByClass = looks.layout === "classes";
  const headings = [...step ? ["Up to"] : [], ...isByClass ? ["Class"] : [], of === "count" ? "Count" : "Sum"];
  const table = headings.length > 1 ? new List(headings) : undefined;

  function take(rows: Row[]): void {
    const lines = table?.add([...tallyLines(question, rows, looks)].join(""));
    const { totals, stop: reached } = rows.at(-1)!;
    const total = describeTotal(query, totals[0] ?? 0n);
    show({
      title: titleOf(query, isByClass),
      value: isByClass ? describeLead(totals, query.classes) : of in SUMS ? total : grouped(BigInt(total)),
      remark: of in SUMS ? "To 15 significant digits." : undefined,
      line: table ? undefined : total,
      lines,
      primality: description.primality(query),
      reached: reached < stop ? reached : undefined,
    });
  }

  const settings = watchedSettings(inputs, of === "count" ? "counting" : "adding up");
  const { result: { totals } } = await answer(question, { ...settings, take, ramp: step !== null });
  take([{ stop, totals }]);
}

export async function countPrimes(question: Question<Queries["count"]>, inputs: Inputs): Promise<void> {
  const { query } = question;
  const { result: { count }, primality } = await answer(question, watchedSettings(inputs, "counting"));
  const title = capitalized(`${describeTuples(query)} ${describeInterval(query)}`);
  show({ title, value: grouped(count), line: `${count}`, primality });
}

export async function findMertens(question: Question<Queries["mertens"]>, inputs: Inputs): Promise<void> {
  const { result: { sum } } = await answer(question, watchedSettings(inputs, "adding up"));
  show({ title: mertensTitle(question.query.x), value: grouped(sum), line: `${sum}` });
}
