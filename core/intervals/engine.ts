/** An engine runs jobs over intervals. There is one for numbers below 2^128, and one for longer numbers. */

import type { Interval, Job } from "../jobs/job.ts";
import type { Explanation } from "../run/explanation.ts";
import type { WorkEvent } from "../run/work.ts";
import type { IntervalSettings } from "./schedule.ts";

type Call<Result> = <Spec>(job: Job<Spec>, spec: Spec, interval: Interval, settings: IntervalSettings) => Result;

export interface Engine {
  /** Throws if the settings name a method that cannot do the job. Call it before anything is printed or saved. */
  check: Call<void>;
  explain: Call<Explanation>;
  /** Yields each piece of output with its part, and an event at each part's end. Leaving the loop stops the workers. */
  run: Call<AsyncGenerator<WorkEvent<Interval>, void, void>>;
}
