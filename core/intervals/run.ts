/** Runs a job over an interval, and gives its output in order: the same bytes for any threads and memory. */

import type { Interval, Job } from "../jobs/job.ts";
import { hostResources } from "../run/budget.ts";
import { runWork } from "../run/run_work.ts";
import type { WorkEvent } from "../run/work.ts";
import { SieveMachine } from "../sieve/kernels.ts";
import { cutParts, shareByPlanes } from "./parts.ts";
import { Progress } from "./progress.ts";
import { type Schedule, schedule, type Settings } from "./schedule.ts";
import { endsItsBlock, intervalWork, type Part, produce } from "./task.ts";

/** Each thread takes parts that it can finish alone. */
function runApart<Spec>(
  { task, limits, waiting }: Schedule<Spec>,
  interval: Interval,
  progress: Progress,
  { signal, awaitWorkers }: Settings,
): AsyncGenerator<WorkEvent<Part>, void, void> {
  const { job, ...setup } = task;
  const { threads } = limits;
  const parts = cutParts(task, interval, limits);
  const watch = (part: Part, fraction: number): void => progress.update(part, fraction);
  const options = { threads, waiting, ordered: true, signal, awaitWorkers, watch };
  return runWork(intervalWork(job), setup, threads > 1 ? shareByPlanes(task, parts) : parts, options);
}

const WAYS = {
  apart: () => runApart,
  crew: async () => (await import("./crew.ts")).runCrew,
  relay: async () => (await import("./relay.ts")).runRelay,
};

/** Leaving it early stops its workers. */
export async function* run<Spec>(
  job: Job<Spec>,
  spec: Spec,
  interval: Interval,
  settings: Settings,
): AsyncGenerator<WorkEvent<Part>, void, void> {
  settings.signal?.throwIfAborted();
  if (interval.start > interval.stop) return;
  const plan = schedule(job, spec, interval, settings, hostResources());
  const progress = new Progress(interval, settings);
  const way = await WAYS[plan.way]();
  for await (const event of way(plan, interval, progress, settings)) {
    if (event.piece || endsItsBlock(event.unit)) yield event;
    settings.signal?.throwIfAborted();
    if (!event.piece) progress.finish(event.unit);
  }
}

/** The pieces alone, each valid until the next. */
export async function* runPieces<Spec>(
  job: Job<Spec>,
  spec: Spec,
  interval: Interval,
  settings: Settings,
): AsyncGenerator<Uint8Array, void, void> {
  for await (const { piece } of run(job, spec, interval, settings)) if (piece) yield piece;
}

/** The same on this thread alone, with no pause. */
export function* runPiecesSync<Spec>(
  job: Job<Spec>,
  spec: Spec,
  interval: Interval,
  settings: Settings,
): Generator<Uint8Array, void, void> {
  settings.signal?.throwIfAborted();
  if (interval.start > interval.stop) return;
  const { task, limits } = schedule(job, spec, interval, { ...settings, threads: 1 }, hostResources());
  const machine = new SieveMachine(task.overrides.logSegment);
  const progress = new Progress(interval, settings);
  for (const part of cutParts(task, interval, limits)) {
    for (const step of produce(machine, task, part)) {
      settings.signal?.throwIfAborted();
      if (typeof step !== "number") yield step;
    }
    progress.finish(part);
  }
}
