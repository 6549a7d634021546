/** The calculator's searches for the values of a variable at which forms are prime. */

import type { Inputs } from "../../cli/input/inputs.ts";
import { asBigInts, type Values, writeValues } from "../../core/engines/jobs/value_text.ts";
import { formsOf, type FormSpec } from "../../core/engines/search/form.ts";
import { answer } from "../../core/surface/queries/answer.ts";
import type { Question } from "../../core/surface/queries/description.ts";
import type { Queries, QueryOptions } from "../../core/surface/queries/query.ts";
import type { Lines } from "../messages.ts";
import { Staircase } from "./axis.ts";
import { List } from "./lists.ts";
import { type Finding, reply, show, watchedSettings } from "./replies.ts";
import { describeSearch } from "./searches.ts";
import { capitalized, describeClass, describeListed, grouped } from "./wording.ts";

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
    title: capitalized(describeListed(`values of ${variable}`, query) + condition),
    remark: "Each is proven.",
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
  if (search.count) finding.primality = "proven";
  const forms = formsOf(search);
  const list = new List();
  const finds = new Staircase(search);

  function showFinds(reached?: bigint, lines?: Lines): void {
    list.showCount({ ...finding, reached, lines });
    // A search for the first few may have no end to plot to.
    if (list.count === 0 || search.count) return;
    reply({ plots: [finds.plot("The finds", `How many there are up to each ${forms[0].variable}.`)] });
  }

  function take(found: Values[]): void {
    for (const values of found) {
      const xs = asBigInts(values);
      const before = list.count;
      const primesAt = (x: bigint): string => `${forms.map((form) => form.at(x)).join(" ")}\n`;
      const lines = list.add(inputs.has("values") ? xs.map(primesAt).join("") : writeValues(values, "", "\n"));
      xs.forEach((x, at) => finds.climb(x, before + at + 1));
      if (search.count) finding.primality = question.description.primality({ ...search, stop: xs.at(-1)! });
      showFinds(xs.at(-1), lines);
    }
  }

  await answer(question, { ...settingsOf(inputs), take, ramp: true });
  finds.climb(search.stop, list.count);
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
    remark: "It is proven.",
    primality,
    proof: "--prove",
  });
}
