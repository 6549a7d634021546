/** Runs a job over an interval, and yields its output in order. The bytes are the same for any threads and memory. */

import type { Interval, Job } from "../jobs/job.ts";
import { runWork, runWorkSync } from "../run/run_work.ts";
import type { Assignment, WorkEvent } from "../run/work.ts";
import { cutParts } from "./cutting.ts";
import { type Schedule, schedule, type SieveContext } from "./schedule.ts";
import { assignParts, endsItsBlock, type Part, type Setup } from "./task.ts";

export { explainJob } from "./explain.ts";
export { checkJob } from "./schedule.ts";

/** The usual arrangement: each thread takes parts that it can finish alone. */
function separately<Spec>(
  { task, limits, waiting }: Schedule<Spec>,
  interval: Interval,
): Assignment<Setup<Spec>, Part> {
  const { threads } = limits;
  return { ...assignParts(task, interval), units: cutParts(task, interval, limits), threads, waiting };
}

/** Yields each piece of output with its part, and an event at each part's end. Leaving the loop stops the workers. */
export async function* runJob<Spec>(
  job: Job<Spec>,
  spec: Spec,
  interval: Interval,
  context: SieveContext,
): AsyncGenerator<WorkEvent<Part>, void, void> {
  context.signal?.throwIfAborted();
  if (interval.start > interval.stop) return;
  const plan = schedule(job, spec, interval, context);
  const events = plan.arrangement === "separate"
    ? runWork(separately(plan, interval), context)
    : plan.arrangement === "pipeline"
    ? (await import("./pipeline.ts")).runPipeline(plan, interval, context)
    : plan.arrangement === "joined block"
    ? (await import("./joined_block.ts")).runJoinedBlock(plan, interval, context)
    : (await import("./shared_tables.ts")).runSharedTables(plan, interval, context);
  for await (const event of events) if (event.piece || endsItsBlock(event.unit)) yield event;
}

/** Like `runJob`, on the calling thread alone and with no turn of the event loop. */
export function runJobSync<Spec>(
  job: Job<Spec>,
  spec: Spec,
  interval: Interval,
  context: SieveContext,
): Iterable<WorkEvent<Part>> {
  if (interval.start > interval.stop) return [];
  return runWorkSync(separately(schedule(job, spec, interval, { ...context, threads: 1 }), interval), context);
}
