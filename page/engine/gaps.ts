/** The calculator's answers about the gaps between primes: the records, the long ones, or the histogram. */

import type { Inputs } from "../../cli/input/inputs.ts";
import type { GapBatch } from "../../core/engines/jobs/gap_list.ts";
import { GapText } from "../../core/engines/jobs/gap_text.ts";
import { primesUpTo } from "../../core/engines/jobs/tuples.ts";
import { answer } from "../../core/surface/queries/answer.ts";
import type { Question } from "../../core/surface/queries/description.ts";
import type { Queries } from "../../core/surface/queries/query.ts";
import { Staircase } from "./axis.ts";
import { gapPlot } from "./gap_plot.ts";
import { List } from "./lists.ts";
import { reply, show, watchedSettings } from "./replies.ts";
import { describeInterval, grouped, shortened } from "./wording.ts";

function describeLargest(gap: number | undefined, prime: bigint | undefined): string {
  return gap === undefined ? "There is none" : `The largest is ${grouped(gap)}, after ${shortened(prime!)}`;
}

export async function countGaps(question: Question<Queries["histogram"]>, inputs: Inputs): Promise<void> {
  const interval = question.query;
  const { result: { sizes }, primality } = await answer(question, watchedSettings(inputs, "counting gaps"));
  const lines = new List(["Gap", "Count", "First after"]).add(sizes.map((size) => `${size.join(" ")}\n`).join(""));
  const [gap, , prime] = sizes.at(-1) ?? [];
  const title = `The gaps between the primes ${describeInterval(interval)}, by size`;
  show({ title, value: describeLargest(gap, prime), primality, lines });
  const counts = new Map(sizes.map(([gap, count]) => [gap, Number(count)]));
  reply({ plots: gapPlot(primesUpTo(interval.stop), counts) });
}

export async function findGaps(question: Question<Queries["gaps"]>, inputs: Inputs): Promise<void> {
  const { description, query } = question;
  const { min } = query;
  const kind = min ? `Gaps of at least ${min}` : "Record gaps";
  const finding = {
    title: `${kind} between the primes ${describeInterval(query)}`,
    primality: description.primality(query),
  };
  const table = new List(["After", "Gap"]);
  const text = new GapText("text");
  const records = new Staircase(query);

  function take(batches: GapBatch[], isDone: boolean = false): void {
    const lines = table.add(text.write(batches));
    const [prime, gap] = table.count > 0 ? [BigInt(table.last[0]), Number(table.last[1])] : [];
    if (!isDone && !gap) return;
    const reached = isDone ? undefined : prime! + BigInt(gap!);
    if (min) return table.showCount({ ...finding, reached, lines });
    for (const [, after, size] of new TextDecoder().decode(lines?.bytes).matchAll(/(\d+) (\d+)/g)) {
      records.climb(BigInt(after), Number(size));
    }
    show({ ...finding, reached, lines, value: describeLargest(gap, prime) });
    if (!gap) return;
    records.climb(reached ?? query.stop, gap);
    reply({ plots: [records.plot("The record gaps", "The largest gap up to each number.")] });
  }

  await answer(question, { ...watchedSettings(inputs, "looking for gaps"), take, ramp: true });
  take([], true);
}
