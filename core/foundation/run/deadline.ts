/** Time limits. With a checkpoint, every run keeps some work however short its limit, so a series of runs ends. */

import { TimeLimitError } from "../../errors.ts";
import { type RunContext, withOwnAbort } from "./context.ts";

/**
 * The first unit of a run is short, and comes after all its set-up. So the run goes on for as long again as it took to
 * get there, up to this, or a series of very short runs would hardly advance.
 */
const MOST_GRACE_MS = 250;

/** Runs the job with a signal that aborts, by a TimeLimitError, once the context's time limit has passed. */
export function withinTimeLimit<Context extends RunContext, Result>(
  context: Context,
  job: (context: Context) => Promise<Result>,
): Promise<Result> {
  const { timeLimit, checkpoint } = context;
  if (timeLimit === undefined) return job(context);
  return withOwnAbort(context, async (stop) => {
    const begun = performance.now();
    let deadline = begun + 1000 * timeLimit;
    let mayStop = checkpoint === undefined;
    let timer: ReturnType<typeof setTimeout> | undefined;

    function stopIfDue(): void {
      const left = deadline - performance.now();
      if (timer !== undefined) clearTimeout(timer);
      if (left > 0) timer = setTimeout(stopIfDue, Math.ceil(left));
      else if (mayStop) stop.abort(new TimeLimitError(`the time limit of ${timeLimit} s ran out`));
    }
    function onGain(): void {
      if (mayStop) return;
      mayStop = true;
      const now = performance.now();
      if (timeLimit !== 0) deadline = Math.max(deadline, now + Math.min(now - begun, MOST_GRACE_MS));
      stopIfDue();
    }
    // The work lasts at least as long as resuming did. So resuming takes at most half of a series of runs.
    // A limit of 0 asks for one unit alone.
    function onResumed(): void {
      if (!mayStop && timeLimit !== 0) deadline = Math.max(deadline, 2 * performance.now() - begun);
    }

    timer = setTimeout(stopIfDue, 1000 * timeLimit);
    try {
      const limits = { timeLimit: undefined, allowedSeconds: timeLimit, signal: stop.signal };
      return await job({ ...context, ...limits, onGain, onResumed });
    } finally {
      clearTimeout(timer);
    }
  });
}
