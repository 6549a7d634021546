/** The calculator's counts and sums, and their tables. */

import type { Inputs } from "../../cli/input/inputs.ts";
import { tallyLines } from "../../cli/output/tally_lines.ts";
import { type Interval, lengthOf, type TupleSpec } from "../../core/engines/jobs/job.ts";
import { countsByResidue, describeTotal, type Totals } from "../../core/engines/jobs/tally/measure.ts";
import type { Row } from "../../core/engines/jobs/tally/rows.ts";
import { answer } from "../../core/surface/queries/answer.ts";
import type { Question } from "../../core/surface/queries/description.ts";
import { MERTENS_TABLE } from "../../core/surface/queries/descriptions/mertens.ts";
import { linesPerNumber } from "../../core/surface/queries/first_lines.ts";
import { openListing } from "../../core/surface/queries/listing.ts";
import { checkGiven } from "../../core/surface/queries/parameters.ts";
import type { Queries } from "../../core/surface/queries/query.ts";
import type { Plot, Series } from "../messages.ts";
import { overInterval, placeOf, PLOT_STEPS } from "./axis.ts";
import { Census, eachFirstMember, type Member } from "./census.ts";
import { List } from "./lists.ts";
import { MOST_RACING_CLASSES, Race } from "./race.ts";
import { reply, show, watchedSettings } from "./replies.ts";
import { capitalized, describeInterval, describeTuples, grouped, shortened } from "./wording.ts";

type TallyQuery = Queries["tally"];

/** A count of up to about this many primes or tuples visits each of them, which gives its plots. */
const MOST_VISITED = 6e6;
/** Up to here, the Mertens function is found as a table, which gives its plot. */
const MOST_PLOTTED_MERTENS = 10n ** 8n;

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

function isVisited(query: Interval & TupleSpec, inputs: Inputs): boolean {
  return !inputs.has("verify") && lengthOf(query) * linesPerNumber(query, query.stop) <= MOST_VISITED;
}

async function visitEach(
  { start, stop, patterns, modulus, residue }: Interval & TupleSpec,
  inputs: Inputs,
  visitor: { add(member: Member): void },
): Promise<void> {
  const listing = { command: "list", format: "text", start, stop, patterns, modulus, residue } as const;
  for await (const piece of openListing(listing, watchedSettings(inputs, "counting")).pieces()) {
    eachFirstMember(piece, (member) => visitor.add(member));
  }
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

  if (isByClass && !step && query.classes <= MOST_RACING_CLASSES && isVisited(query, inputs)) {
    const race = new Race(query, query.classes);
    await visitEach(query, inputs, race);
    take([{ stop, totals: race.counts.map(BigInt) }]);
    return reply({ plots: race.plots() });
  }
  const settings = watchedSettings(inputs, of === "count" ? "counting" : "adding up");
  const { result: { totals } } = await answer(question, { ...settings, take, ramp: step !== null });
  take([{ stop, totals }]);
}

export async function countPrimes(question: Question<Queries["count"]>, inputs: Inputs): Promise<void> {
  const { description, query } = question;
  const title = capitalized(`${describeTuples(query)} ${describeInterval(query)}`);
  const showCount = (count: bigint | number): void =>
    show({ title, value: grouped(count), line: `${count}`, primality: description.primality(query) });
  if (!isVisited(query, inputs)) {
    return showCount((await answer(question, watchedSettings(inputs, "counting"))).result.count);
  }
  const census = new Census(query);
  await visitEach(query, inputs, census);
  showCount(census.count);
  reply({ plots: [...census.densityPlots(), ...census.gapPlots()] });
}

function mertensPlot(sums: [x: bigint, sum: bigint][]): Plot {
  const interval = { start: 0n, stop: sums.at(-1)![0] };
  const pointsOf = (height: (x: bigint, sum: bigint) => number): Series["points"] =>
    sums.map(([x, sum]) => [placeOf(x, interval), height(x, sum)]);
  const places = grouped(sums.length - 1);
  const between = sums.length > interval.stop ? "" : " It may swing between them.";
  return overInterval(interval, {
    title: "The Mertens function on the way",
    caption: `The sum of μ(n) up to each of ${places} numbers x, beside the curves ±√x / 2.${between}`,
    series: [
      { kind: "reference", points: pointsOf((x) => Math.sqrt(Number(x)) / 2) },
      { kind: "reference", points: pointsOf((x) => -Math.sqrt(Number(x)) / 2) },
      { kind: "line", points: pointsOf((_, sum) => Number(sum)) },
    ],
  });
}

export async function findMertens(question: Question<Queries["mertens"]>, inputs: Inputs): Promise<void> {
  const { x } = question.query;
  const settings = watchedSettings(inputs, "adding up");
  const showSum = (sum: bigint): void => show({ title: mertensTitle(x), value: grouped(sum), line: `${sum}` });
  if (x < 2n || x > MOST_PLOTTED_MERTENS) return showSum((await answer(question, settings)).result.sum);
  const step = (x - 1n) / BigInt(PLOT_STEPS) + 1n;
  const query = MERTENS_TABLE.read(checkGiven(MERTENS_TABLE.parameters, { x, step }));
  const sums: [bigint, bigint][] = [[0n, 0n]];
  const take = (rows: Row[]): void => rows.forEach(({ stop, totals: [sum = 0n] }) => sums.push([stop, sum]));
  const { result: { totals } } = await answer({ description: MERTENS_TABLE, query }, { ...settings, take });
  take([{ stop: x, totals }]);
  showSum(totals[0] ?? 0n);
  reply({ plots: [mertensPlot(sums)] });
}
