/** Runs work over a range, part by part. */

import { Progress } from "../../intervals/progress.ts";
import type { Interval } from "../../jobs/job.ts";
import type { RunSettings } from "../../run/budget.ts";
import { runWork } from "../../run/run_work.ts";
import type { Work } from "../../run/work.ts";
import type { LineFormat } from "../lines.ts";
import { cutRange, type RangeSettings, scheduleRange } from "./range_plan.ts";
import { RANGE, type RangePart } from "./range_sieve.ts";

/** Work, with the parts of an interval that it is to do in order. */
export interface PartedWork<Setup, Part extends Interval> {
  work: Work<Setup, Part>;
  setup: Setup;
  parts: Iterable<Part>;
  threads: number;
  waiting: number;
}

export function factoringWork(
  interval: Interval,
  format: LineFormat,
  settings: RangeSettings,
): PartedWork<LineFormat, RangePart> {
  const schedule = scheduleRange(interval, format, settings);
  return { ...schedule, work: RANGE, setup: format, parts: cutRange(interval, schedule, settings) };
}

/** Yields the output of all the parts, in order, in pieces that are each valid until the next. */
export async function* runRange<Setup, Part extends Interval>(
  { work, setup, parts, threads, waiting }: PartedWork<Setup, Part>,
  interval: Interval,
  settings: RunSettings,
): AsyncGenerator<Uint8Array, void, void> {
  const progress = new Progress(interval, settings);
  const { signal, awaitWorkers } = settings;
  const watch = (part: Part, fraction: number): void => progress.update(part, fraction);
  const options = { threads, waiting, ordered: true, signal, awaitWorkers, watch };
  for await (const { unit, piece } of runWork(work, setup, parts, options)) {
    if (piece) yield piece;
    else progress.finish(unit);
  }
}

/** Like `runRange`, on the calling thread alone and with no turn of the event loop. */
export function* runRangeSync<Setup, Part extends Interval>(
  { work, setup, parts }: PartedWork<Setup, Part>,
  interval: Interval,
  settings: RunSettings,
): Generator<Uint8Array, void, void> {
  settings.signal?.throwIfAborted();
  const progress = new Progress(interval, settings);
  const perform = work.open(setup);
  for (const part of parts) {
    let done = 0;
    for (const step of perform(part)) {
      if (typeof step === "number") progress.update(part, done += step);
      else yield step;
      settings.signal?.throwIfAborted();
    }
    progress.finish(part);
  }
}
