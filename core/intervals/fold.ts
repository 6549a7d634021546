/** Runs a job over an interval, and folds its output into one result. */

import type { FoldingJob, Interval } from "../jobs/job.ts";
import { valuesOf } from "../run/work.ts";
import type { Engine } from "./engine.ts";
import type { IntervalSettings } from "./schedule.ts";

/** How far a job has come: the result for all the numbers before `rest`. */
export interface FoldState<Result> {
  result: Result;
  rest: Interval;
}

/**
 * Goes on from a state to the end. `afterPart` is shown each state from which the job could resume, and must copy what
 * it keeps.
 */
export async function fold<Spec, Result>(
  engine: Engine,
  job: FoldingJob<Spec, Result>,
  spec: Spec,
  { result, rest }: FoldState<Result>,
  settings: IntervalSettings,
  afterPart?: (state: FoldState<Result>) => void,
): Promise<Result> {
  for await (const { unit: part, piece } of engine.run(job, spec, rest, settings)) {
    if (piece) result = job.join(spec, result, job.decode(valuesOf(piece), part));
    else afterPart?.({ result, rest: { start: part.stop + 1n, stop: rest.stop } });
  }
  return result;
}
