/** The calculator's answers about the gaps between primes: the records, the long ones, or the histogram. */

import type { Inputs } from "../../cli/input/inputs.ts";
import { asBatches, type GapBatch } from "../../core/engines/jobs/gap_list.ts";
import { GapText } from "../../core/engines/jobs/gap_text.ts";
import type { Interval } from "../../core/engines/jobs/job.ts";
import { primesUpTo } from "../../core/engines/jobs/tuples.ts";
import { MAX_U128 } from "../../core/foundation/arithmetic/integers.ts";
import { answer } from "../../core/surface/queries/answer.ts";
import { gapPlot } from "./gap_plot.ts";
import { List } from "./lists.ts";
import { reply, show, watchedSettings } from "./replies.ts";
import { sample } from "./sampling.ts";
import { describeInterval, grouped, shortened } from "./wording.ts";

function describeLargest(gap: number | undefined, prime: bigint | undefined): string {
  return gap === undefined ? "There is none" : `The largest is ${grouped(gap)}, after ${shortened(prime!)}`;
}

async function countGaps(inputs: Inputs, interval: Interval): Promise<void> {
  inputs.refuseBoth("histogram", "min");
  const { sizes } = await answer({ command: "histogram", ...interval }, watchedSettings(inputs, "counting gaps"));
  const lines = new List(["Gap", "Count", "First after"]).add(sizes.map((size) => `${size.join(" ")}\n`).join(""));
  const [gap, , prime] = sizes.at(-1) ?? [];
  const title = `The gaps between the primes ${describeInterval(interval)}, by size`;
  show({ title, value: describeLargest(gap, prime), top: interval.stop, lines });
  const counts = new Map(sizes.map(([gap, count]) => [gap, Number(count)]));
  reply({ plots: gapPlot(primesUpTo(interval.stop), counts, true) });
}

export async function findGaps(inputs: Inputs): Promise<void> {
  const interval = inputs.interval();
  if (inputs.has("histogram")) return await countGaps(inputs, interval);
  const min = inputs.number("min", 1n, MAX_U128) ?? null;
  const kind = min ? `Gaps of at least ${min}` : "Record gaps";
  const finding = { title: `${kind} between the primes ${describeInterval(interval)}`, top: interval.stop };
  const [table, text] = [new List(["After", "Gap"]), new GapText("text")];

  function take(batches: GapBatch[], isDone: boolean = false): void {
    const lines = table.add(text.write(batches));
    const [prime, gap] = table.count > 0 ? [BigInt(table.last[0]), Number(table.last[1])] : [];
    if (!isDone && !gap) return;
    const reached = isDone ? undefined : prime! + BigInt(gap!);
    if (min) table.showCount({ ...finding, reached, lines });
    else show({ ...finding, reached, lines, value: describeLargest(gap, prime) });
  }

  const settings = { ...watchedSettings(inputs, "looking for gaps"), take, ramp: true };
  take(asBatches((await answer({ command: "gaps", ...interval, min }, settings)).gaps), true);
}

export function surveyGaps(inputs: Inputs): void {
  if (inputs.has("histogram")) return;
  const spec = inputs.tuplesInInterval();
  for (const { gaps, isWhole } of sample(spec)) reply({ plots: gapPlot(spec, gaps, isWhole) });
}
