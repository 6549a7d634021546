/** The calculator's searches for the values of a variable at which forms are prime. */

import { specOf } from "../../cli/input/forms.ts";
import type { Inputs } from "../../cli/input/inputs.ts";
import type { Interval } from "../../core/engines/jobs/job.ts";
import { asBigInts, type Values, writeValues } from "../../core/engines/jobs/value_text.ts";
import { formsOf, type FormSpec } from "../../core/engines/search/form.ts";
import { areTestsExact } from "../../core/engines/search/sizes.ts";
import { max, min } from "../../core/foundation/arithmetic/integers.ts";
import { PROVEN_BELOW } from "../../core/foundation/arithmetic/primality.ts";
import { stretchOf } from "../../core/foundation/arithmetic/stretch.ts";
import { answer } from "../../core/surface/queries/answer.ts";
import type { QueryOptions } from "../../core/surface/queries/query.ts";
import type { Lines, Series } from "../messages.ts";
import { List } from "./lists.ts";
import { type Finding, reply, show, watchedSettings } from "./replies.ts";
import { describeSearch, type Search } from "./searches.ts";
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

/** The marks of an answer that rests on the solutions in an interval. */
function primalityIn(inputs: Inputs, spec: FormSpec, interval: Interval): Pick<Finding, "top" | "proof"> {
  return inputs.has("prove") || areTestsExact(formsOf(spec), stretchOf(spec, interval))
    ? {}
    : { top: PROVEN_BELOW, proof: "--prove" };
}

function readSearch(inputs: Inputs): [Interval & FormSpec & { prove: boolean }, Omit<Finding, "value">] {
  const search = { ...inputs.interval(), ...specOf(inputs), prove: inputs.has("prove") };
  const [variable, condition] = describeForms(search);
  const title = `Values of ${variable} ${describeInterval(search)}${condition}`;
  return [search, {
    title,
    remark: search.prove ? "Each is proven." : undefined,
    ...primalityIn(inputs, search, search),
  }];
}

export async function countSolutions(inputs: Inputs): Promise<void> {
  const [search, finding] = readSearch(inputs);
  const { count } = await answer({ command: "form-count", ...search }, settingsOf(inputs));
  show({ ...finding, value: grouped(count), line: `${count}` });
}

export async function listSolutions(inputs: Inputs): Promise<void> {
  const [search, finding] = readSearch(inputs);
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
      const [xs, before] = [asBigInts(values), list.count];
      const primesAt = (x: bigint): string => `${forms.map((form) => form.at(x)).join(" ")}\n`;
      const lines = list.add(inputs.has("values") ? xs.map(primesAt).join("") : writeValues(values, "", "\n"));
      xs.forEach((x, at) => climb(x, before + at + 1));
      showFinds(xs.at(-1), lines);
    }
  }

  await answer({ command: "form-list", ...search }, { ...settingsOf(inputs), take, ramp: true });
  climb(stop, list.count);
  showFinds();
}

export async function findSolution(inputs: Inputs, search: Search): Promise<void> {
  const query = { command: "form-nth" as const, ...search, ...specOf(inputs), prove: inputs.has("prove") };
  const x = await answer(query, settingsOf(inputs));
  const [variable, condition] = describeForms(query);
  // The answer also rests on the solutions that were counted on the way to it.
  const from = search.n > 1n ? max(0n, search.from) : x;
  show({
    title: describeSearch(search, variable) + condition,
    value: [{ digits: `${x}`, exponent: 1, isUnsplit: false }],
    line: `${x}`,
    remark: query.prove ? "It is proven." : undefined,
    ...primalityIn(inputs, query, { start: min(from, x), stop: max(from, x) }),
  });
}
