/** The calculator's verdict on Goldbach's conjecture, with the records or with some witnesses. */

import { goldbachQuery } from "../../cli/input/goldbach.ts";
import type { Inputs } from "../../cli/input/inputs.ts";
import { answer } from "../../core/surface/queries/answer.ts";
import { List } from "./lists.ts";
import { show, watchedSettings } from "./replies.ts";
import { describeInterval, grouped } from "./wording.ts";

export async function verifyGoldbach(inputs: Inputs): Promise<void> {
  const query = goldbachQuery(inputs);
  const result = await answer(query, watchedSettings(inputs, "covering the even numbers"));
  const { checked, counterexample } = result;
  const [headings, rows] = "records" in result
    ? [["Even number", "Record for the least prime"], result.records]
    : [["Even number", "p", "q"], result.witnesses.map(([n, p]) => [n, p, n - BigInt(p)])];
  const lines = new List(headings).add(rows.map((row) => `${row.join(" ")}\n`).join(""));
  const value = counterexample === null
    ? `Verified for ${grouped(checked)} even number${checked === 1n ? "" : "s"}`
    : `${counterexample} is not a sum of two primes`;
  const title = `Goldbach's conjecture ${describeInterval(query)}`;
  show({ title, value, line: lines ? undefined : value, top: query.stop, lines });
}
