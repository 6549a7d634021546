/** Runs a long computation on the calling thread in time slices, so that the event loop keeps turning. */

import type { Steps } from "../wasm/machine.ts";
import { reportFraction, type RunContext, Slice } from "./context.ts";

/**
 * Runs the `steps`, yields whatever they yield beside fractions, and returns their result. After each slice it throws
 * if the context is aborted, and reports the fraction that is done.
 */
export async function* runInSlices<Item extends object, Result>(
  steps: Iterator<number | Item, Result, void>,
  context: RunContext,
): AsyncGenerator<Item, Result, void> {
  const { slice = new Slice() } = context;
  for (let done = 0;;) {
    const step = steps.next();
    if (step.done) return step.value;
    if (typeof step.value === "number") done += step.value;
    else yield step.value;
    if (!slice.isOver) continue;
    await slice.pause();
    reportFraction(context, done);
  }
}

/** Runs steps that have no output in time slices, and returns their result. */
export async function finishInSlices<Result>(steps: Steps<Result>, context: RunContext): Promise<Result> {
  context.signal?.throwIfAborted();
  return (await runInSlices(steps, context).next()).value as Result;
}
