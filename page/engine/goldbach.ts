/** The calculator's verdict on Goldbach's conjecture, with the records or with some witnesses. */

import type { Inputs } from "../../cli/input/inputs.ts";
import type { GoldbachCheck } from "../../core/engines/jobs/goldbach.ts";
import { answer } from "../../core/surface/queries/answer.ts";
import type { Question } from "../../core/surface/queries/description.ts";
import type { GoldbachVerdict, Queries } from "../../core/surface/queries/query.ts";
import { List } from "./lists.ts";
import { show, watchedSettings } from "./replies.ts";
import { describeInterval, grouped } from "./wording.ts";

export async function verifyGoldbach<Q extends Queries["goldbach" | "goldbach-verdict"]>(
  question: Question<Q>,
  inputs: Inputs,
): Promise<void> {
  const { query } = question;
  const found = await answer(question, watchedSettings(inputs, "covering the even numbers"));
  const result: GoldbachCheck | GoldbachVerdict = found.result;
  const { checked, counterexample } = result;
  const [headings, rows] = "records" in result
    ? [["Even number", "Record for the least prime"], result.records]
    : [["Even number", "p", "q"], result.witnesses.map(([n, p]) => [n, p, n - BigInt(p)])];
  const lines = new List(headings).add(rows.map((row) => `${row.join(" ")}\n`).join(""));
  const value = counterexample === null
    ? `Verified for ${grouped(checked)} even number${checked === 1n ? "" : "s"}`
    : `${counterexample} is not a sum of two primes`;
  const title = `Goldbach's conjecture ${describeInterval(query)}`;
  show({ title, value, line: lines ? undefined : value, primality: found.primality, lines });
}
