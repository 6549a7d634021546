/** Runs a summary job to its result. */

import type { Interval, Summary } from "../jobs/job.ts";
import { valuesOf } from "../run/work.ts";
import { run } from "./run.ts";
import type { Settings } from "./schedule.ts";

/** How far a job has come: the result for everything before `rest`. */
export interface State<Result> {
  result: Result;
  rest: Interval;
}

/** `afterPart` sees each state from which the job could go on. The state changes once it returns. */
export async function fold<Spec, Result>(
  summary: Summary<Spec, Result>,
  spec: Spec,
  { result, rest }: State<Result>,
  settings: Settings,
  afterPart?: (state: State<Result>) => void,
): Promise<Result> {
  for await (const { unit: part, piece } of run(summary, spec, rest, settings)) {
    if (piece) result = summary.join(spec, result, summary.decode(valuesOf(piece), part));
    else afterPart?.({ result, rest: { start: part.stop + 1n, stop: rest.stop } });
  }
  return result;
}
