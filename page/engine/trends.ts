/** Plots how a tally moves along its interval: the race between classes, and the Mertens function. */

import { countsByResidue } from "../../core/engines/jobs/tally/measure.ts";
import type { Row } from "../../core/engines/jobs/tally/rows.ts";
import { max } from "../../core/foundation/arithmetic/integers.ts";
import { answer } from "../../core/surface/queries/answer.ts";
import type { Question } from "../../core/surface/queries/description.ts";
import { MERTENS_TABLE } from "../../core/surface/queries/descriptions/mertens.ts";
import { RESIDUES } from "../../core/surface/queries/descriptions/tallies.ts";
import { checkGiven } from "../../core/surface/queries/parameters.ts";
import type { Queries } from "../../core/surface/queries/query.ts";
import type { Plot, Series } from "../messages.ts";
import { reply } from "./replies.ts";
import { surveyDensity } from "./sampling.ts";
import { describeTuples, endMarks, grouped } from "./wording.ts";

type TallyQuestion = Question<Queries["tally"]>;

/**
 * The rows of each round's table. A coarse one comes first, since each row of a long interval is a count of its own.
 */
const ROUNDS = [8n, 40n, 400n];
/** Of more classes than this, only those that end first and last are drawn. */
const MOST_LINES = 6;
/** The rows of more classes than this would fill the memory. */
const MOST_CLASSES = 10_000;

/** Sends a plot of each round's table, which `draw` makes. It is given the series of any value of a row. */
async function surveyRows(
  { description, query }: TallyQuestion,
  draw: (seriesOf: (value: (row: Row) => number) => Series["points"], last: Row) => Omit<Plot, "marks">,
): Promise<void> {
  const { start, stop } = query;
  for (const count of stop > start ? ROUNDS : []) {
    const step = max(1n, (stop - start) / count);
    const rows: Row[] = [{ stop: start, totals: [] }];
    const { result: { totals } } = await answer({ description, query: { ...query, step } }, {
      threads: 1,
      take: (more: Row[]) => void rows.push(...structuredClone(more)),
    });
    rows.push({ stop, totals });
    const plot = draw(
      (value) => rows.map((row) => [Number(row.stop - start) / Number(stop - start), value(row)]),
      rows.at(-1)!,
    );
    const points = step > 1n ? ` It is exact at ${grouped(rows.length - 1)} points, and may swing between them.` : "";
    reply({ plots: [{ ...plot, caption: plot.caption + points, marks: endMarks(query) }] });
    if (step === 1n) return;
  }
}

async function surveyRace(question: TallyQuestion): Promise<void> {
  const { query } = question;
  if (query.classes > MOST_CLASSES) return;
  const title = `The race of the ${describeTuples(query)} modulo ${query.classes}`;
  await surveyRows(question, (seriesOf, last) => {
    // A class that shares a factor with the modulus holds one prime at most, and is not in the race.
    const ranked = [...countsByResidue(last.totals, query.classes)].filter(([, count]) => count > 1n)
      .sort(([, a], [, b]) => Number(b - a)).map(([residue]) => residue);
    const lead = (residue: number, others: number[]): Series["points"] =>
      seriesOf(({ totals }) =>
        Number(others.reduce((sum, other) => sum + (totals[residue] ?? 0n) - (totals[other] ?? 0n), 0n)) / others.length
      );
    if (ranked.length < 2) throw new RangeError("there is no race");
    if (ranked.length === 2) {
      const caption = `The lead of class ${ranked[0]} over class ${ranked[1]}.`;
      return { title, caption, series: [{ kind: "line", points: lead(ranked[0], [ranked[1]]) }] };
    }
    const drawn = ranked.filter((_, rank) => rank < MOST_LINES / 2 || rank >= ranked.length - MOST_LINES / 2);
    const which = drawn.length < ranked.length ? "the classes that end first and last" : "each class";
    return {
      title,
      caption: `The lead of ${which} over the mean of all.`,
      series: drawn.map((residue) => ({ kind: "line", name: `${residue}`, points: lead(residue, ranked) })),
    };
  });
}

export function surveyMertens(x: bigint): Promise<void> {
  const query = MERTENS_TABLE.read(checkGiven(MERTENS_TABLE.parameters, { x }));
  return surveyRows({ description: MERTENS_TABLE, query }, (seriesOf) => ({
    title: "The Mertens function on the way",
    caption: "The sum of μ(n) up to each number x, beside the curves ±√x / 2.",
    series: [
      ...[0.5, -0.5].map((share): Series => ({
        kind: "expected",
        points: seriesOf(({ stop }) => share * Math.sqrt(Number(stop))),
      })),
      { kind: "line", points: seriesOf(({ totals }) => Number(totals[0] ?? 0n)) },
    ],
  }));
}

export async function surveyTally(question: TallyQuestion): Promise<void> {
  const { description, query } = question;
  if (query.of === "moebius") await surveyMertens(query.stop);
  else if (description === RESIDUES) await surveyRace(question);
  else if (query.of === "count") surveyDensity(query);
}
