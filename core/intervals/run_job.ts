/** Runs a job over an interval, and yields its output in order. The bytes are the same for any threads and memory. */

import type { Interval, Job } from "../jobs/job.ts";
import { hostResources } from "../run/budget.ts";
import { runWork } from "../run/run_work.ts";
import { COMMAND_SLICE_MS } from "../run/tuning.ts";
import type { WorkEvent } from "../run/work.ts";
import { SieveMachine } from "../sieve/kernels.ts";
import { cutParts, shareByPlanes } from "./parts.ts";
import { Progress } from "./progress.ts";
import { type IntervalSettings, type Schedule, schedule } from "./schedule.ts";
import { endsItsBlock, intervalWork, type Part, runPart } from "./task.ts";

/** The usual arrangement: each thread takes parts that it can finish alone. */
function runSeparately<Spec>(
  { task, limits, waiting }: Schedule<Spec>,
  interval: Interval,
  progress: Progress,
  { signal, awaitWorkers, mayBlockEventLoop }: IntervalSettings,
): AsyncGenerator<WorkEvent<Part>, void, void> {
  const { job, ...setup } = task;
  const { threads } = limits;
  const parts = cutParts(task, interval, limits);
  const watch = (part: Part, fraction: number): void => progress.update(part, fraction);
  const loneSliceMs = mayBlockEventLoop ? COMMAND_SLICE_MS : undefined;
  const options = { threads, waiting, ordered: true, signal, awaitWorkers, watch, loneSliceMs };
  return runWork(intervalWork(job), setup, threads > 1 ? shareByPlanes(task, parts) : parts, options);
}

const ARRANGEMENTS = {
  "separate": () => runSeparately,
  "shared block": async () => (await import("./shared_block.ts")).runSharedBlock,
  "pipeline": async () => (await import("./pipeline.ts")).runPipeline,
};

/**
 * Yields each piece of output with its part, and an event at each part's end. Leaving the loop early stops the workers.
 */
export async function* runJob<Spec>(
  job: Job<Spec>,
  spec: Spec,
  interval: Interval,
  settings: IntervalSettings,
): AsyncGenerator<WorkEvent<Part>, void, void> {
  settings.signal?.throwIfAborted();
  if (interval.start > interval.stop) return;
  const plan = schedule(job, spec, interval, settings, hostResources());
  const progress = new Progress(interval, settings);
  const runParts = await ARRANGEMENTS[plan.arrangement]();
  for await (const event of runParts(plan, interval, progress, settings)) {
    if (event.piece || endsItsBlock(event.unit)) yield event;
    settings.signal?.throwIfAborted();
    if (!event.piece) progress.finish(event.unit);
  }
}

/** Yields just the pieces of the job's output, each valid until the next. */
export async function* runPieces<Spec>(
  job: Job<Spec>,
  spec: Spec,
  interval: Interval,
  settings: IntervalSettings,
): AsyncGenerator<Uint8Array, void, void> {
  for await (const { piece } of runJob(job, spec, interval, settings)) if (piece) yield piece;
}

/** Like `runPieces`, on the calling thread alone and with no turn of the event loop. */
export function* runPiecesSync<Spec>(
  job: Job<Spec>,
  spec: Spec,
  interval: Interval,
  settings: IntervalSettings,
): Generator<Uint8Array, void, void> {
  settings.signal?.throwIfAborted();
  if (interval.start > interval.stop) return;
  const { task, limits } = schedule(job, spec, interval, { ...settings, threads: 1 }, hostResources());
  const machine = new SieveMachine(task.overrides.logSegment);
  const progress = new Progress(interval, settings);
  for (const part of cutParts(task, interval, limits)) {
    for (const step of runPart(machine, task, part)) {
      settings.signal?.throwIfAborted();
      if (typeof step !== "number") yield step;
    }
    progress.finish(part);
  }
}
