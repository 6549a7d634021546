/** Runs a job over an interval, and yields its output in order. The bytes are the same for any threads and memory. */

import { runWork, runWorkSync } from "../../foundation/run/run_work.ts";
import type { Assignment, WorkEvent } from "../../foundation/run/work.ts";
import { type IntervalJob, lengthOf } from "../jobs/job.ts";
import { cutParts } from "./cutting.ts";
import { type Schedule, schedule, scheduleAlone, type SieveContext } from "./schedule.ts";
import { assignParts, endsItsBlock, type Part, type Setup } from "./task.ts";

export { explainJob } from "./explain.ts";
export { checkJob } from "./schedule.ts";

/** The usual arrangement: each thread takes parts that it can finish alone. */
function separately<Spec>({ task, interval, limits, waiting }: Schedule<Spec>): Assignment<Setup<Spec>, Part> {
  const { threads } = limits;
  return { ...assignParts(task, interval), units: cutParts(task, interval, limits), threads, waiting };
}

type Runner = <Spec>(plan: Schedule<Spec>, context: SieveContext) => AsyncIterable<WorkEvent<Part>>;

/** Loads the code that runs each arrangement. */
export const ARRANGEMENTS: Record<Schedule<unknown>["arrangement"], () => Runner | Promise<Runner>> = {
  "separate": () => (plan, context) => runWork(separately(plan), context),
  "pipeline": async () => (await import("./pipeline.ts")).runPipeline,
  "joined block": async () => (await import("./joined_block.ts")).runJoinedBlock,
  "shared block": async () => (await import("./shared_block.ts")).runSharedBlock,
};

/** Yields each piece of output with its part, and an event at each part's end. Leaving the loop stops the workers. */
export async function* runJob<Spec>(
  asked: IntervalJob<Spec>,
  context: SieveContext,
): AsyncGenerator<WorkEvent<Part>, void, void> {
  context.signal?.throwIfAborted();
  if (lengthOf(asked.interval) === 0) return;
  const plan = schedule(asked, context);
  const run = await ARRANGEMENTS[plan.arrangement]();
  for await (const event of run(plan, context)) if (event.piece || endsItsBlock(event.unit)) yield event;
}

/** Like `runJob`, on the calling thread alone and with no turn of the event loop. */
export function runJobSync<Spec>(asked: IntervalJob<Spec>, context: SieveContext): Iterable<WorkEvent<Part>> {
  if (lengthOf(asked.interval) === 0) return [];
  return runWorkSync(separately(scheduleAlone(asked, context)), context);
}
