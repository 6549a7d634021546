/** The calculator's searches for the values of a variable at which forms are prime. */

import type { Inputs } from "../../cli/input/inputs.ts";
import { asBigInts, type Values, writeValues } from "../../core/engines/jobs/value_text.ts";
import { formsOf, type FormSpec } from "../../core/engines/search/form.ts";
import { max } from "../../core/foundation/arithmetic/integers.ts";
import { answer } from "../../core/surface/queries/answer.ts";
import type { Question } from "../../core/surface/queries/description.ts";
import type { Queries, QueryOptions } from "../../core/surface/queries/query.ts";
import type { Lines, Series } from "../messages.ts";
import { List } from "./lists.ts";
import { type Finding, reply, show, watchedSettings } from "./replies.ts";
import { describeSearch } from "./searches.ts";
import { describeClass, describeInterval, endMarks, grouped } from "./wording.ts";

/** The plot of the finds has this many steps at most. */
const PLOT_STEPS = 400;

function settingsOf(inputs: Inputs): QueryOptions {
  return { ...watchedSettings(inputs, "searching"), remark: (warning) => reply({ warning }) };
}

/** The variable, and the words for what is asked of it. */
function describeForms(spec: FormSpec): [variable: string, condition: string] {
  const { forms } = spec;
  const subject = forms.length > 1 ? `${forms.slice(0, -1).join(", ")} and ${forms.at(-1)} are` : `${forms[0]} is`;
  return [formsOf(spec)[0].variable, `${describeClass(spec)} at which ${subject} prime`];
}

function findingOf<Q extends Queries["form-count" | "form-list"]>(
  { description, query }: Question<Q>,
): Omit<Finding, "value"> {
  const [variable, condition] = describeForms(query);
  return {
    title: `Values of ${variable} ${describeInterval(query)}${condition}`,
    remark: query.prove ? "Each is proven." : undefined,
    primality: description.primality(query),
    proof: "--prove",
  };
}

export async function countSolutions(question: Question<Queries["form-count"]>, inputs: Inputs): Promise<void> {
  const { result: { count } } = await answer(question, settingsOf(inputs));
  show({ ...findingOf(question), value: grouped(count), line: `${count}` });
}

export async function listSolutions(question: Question<Queries["form-list"]>, inputs: Inputs): Promise<void> {
  const search = question.query;
  const finding = findingOf(question);
  const { start, stop } = search;
  const forms = formsOf(search);
  const list = new List();
  const points: Series["points"] = [[0, 0]];

  function climb(x: bigint, count: number): void {
    const step = Math.ceil(PLOT_STEPS * Number(x - start) / Number(max(1n, stop - start))) / PLOT_STEPS;
    const [before, below] = points.at(-1)!;
    if (step > before) points.push([step, below], [step, count]);
    else points[points.length - 1][1] = count;
  }

  function showFinds(reached?: bigint, lines?: Lines): void {
    list.showCount({ ...finding, reached, lines });
    if (list.count === 0) return;
    const caption = `How many there are up to each ${forms[0].variable}.`;
    reply({ plots: [{ title: "The finds", caption, series: [{ kind: "line", points }], marks: endMarks(search) }] });
  }

  function take(found: Values[]): void {
    for (const values of found) {
      const xs = asBigInts(values);
      const before = list.count;
      const primesAt = (x: bigint): string => `${forms.map((form) => form.at(x)).join(" ")}\n`;
      const lines = list.add(inputs.has("values") ? xs.map(primesAt).join("") : writeValues(values, "", "\n"));
      xs.forEach((x, at) => climb(x, before + at + 1));
      showFinds(xs.at(-1), lines);
    }
  }

  await answer(question, { ...settingsOf(inputs), take, ramp: true });
  climb(stop, list.count);
  showFinds();
}

export async function findSolution(question: Question<Queries["form-nth"]>, inputs: Inputs): Promise<void> {
  const { query } = question;
  const { result: x, primality } = await answer(question, settingsOf(inputs));
  const [variable, condition] = describeForms(query);
  show({
    title: describeSearch(query, variable) + condition,
    value: [{ digits: `${x}`, exponent: 1, isUnsplit: false }],
    line: `${x}`,
    remark: query.prove ? "It is proven." : undefined,
    primality,
    proof: "--prove",
  });
}
