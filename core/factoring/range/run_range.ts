/** Runs the factoring of a range, part by part. */

import { Progress } from "../../intervals/progress.ts";
import type { Interval } from "../../jobs/job.ts";
import { runWork } from "../../run/run_work.ts";
import type { LineFormat } from "../lines.ts";
import { cutRange, type RangeSettings, scheduleRange } from "./range_plan.ts";
import { RANGE, type RangePart } from "./range_sieve.ts";

/** Yields the lines of all the numbers, in order, in pieces that are each valid until the next. */
export async function* factorRange(
  interval: Interval,
  format: LineFormat,
  settings: RangeSettings,
): AsyncGenerator<Uint8Array, void, void> {
  const schedule = scheduleRange(interval, format, settings);
  const progress = new Progress(interval, settings);
  const { signal, awaitWorkers } = settings;
  const watch = (part: RangePart, fraction: number): void => progress.update(part, fraction);
  const options = { ...schedule, ordered: true, signal, awaitWorkers, watch };
  for await (const { unit, piece } of runWork(RANGE, format, cutRange(interval, schedule, settings), options)) {
    if (piece) yield piece;
    else progress.finish(unit);
  }
}

/** Like `factorRange`, on the calling thread alone and with no turn of the event loop. */
export function* factorRangeSync(
  interval: Interval,
  format: LineFormat,
  settings: RangeSettings,
): Generator<Uint8Array, void, void> {
  settings.signal?.throwIfAborted();
  const schedule = scheduleRange(interval, format, { ...settings, threads: 1 });
  const progress = new Progress(interval, settings);
  const perform = RANGE.open(format);
  for (const part of cutRange(interval, schedule, settings)) {
    for (const step of perform(part)) {
      settings.signal?.throwIfAborted();
      if (typeof step !== "number") yield step;
    }
    progress.finish(part);
  }
}
