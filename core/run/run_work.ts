/** Runs an assignment: on the calling thread alone, with or without turns of the event loop, or on a pool of threads. */

import type { RunContext } from "./context.ts";
import { Tally } from "./tally.ts";
import { runInSlices } from "./time_slices.ts";
import type { Assignment, WorkEvent } from "./work.ts";

/** Runs the units one after another. It yields 0 between the events, as a chance to pause. */
function* stepsOf<Setup, Unit>(
  { work, setup, units, own }: Assignment<Setup, Unit>,
  tally: Tally<Unit>,
): Generator<number | WorkEvent<Unit>, void, void> {
  const runUnit = own ?? work.open(setup);
  for (const unit of units as Iterable<Unit>) {
    let done = 0;
    for (const step of runUnit(unit)) {
      if (typeof step === "number") tally.update(unit, done += step);
      yield typeof step === "number" ? 0 : { unit, piece: step };
    }
    yield { unit };
    tally.finish(unit);
  }
}

/** Yields the output of all the units. Leaving the loop early stops the workers. */
export async function* runWork<Setup, Unit>(
  assignment: Assignment<Setup, Unit>,
  context: RunContext,
): AsyncGenerator<WorkEvent<Unit>, void, void> {
  const tally = new Tally(context, assignment.shareOf);
  context.signal?.throwIfAborted();
  if (assignment.threads > 1) return yield* (await import("./pool.ts")).runPool(assignment, context, tally);
  yield* runInSlices(stepsOf(assignment, tally), { ...context, report: () => tally.report() });
}

/** Like `runWork`, on the calling thread alone and with no turn of the event loop. */
export function* runWorkSync<Setup, Unit>(
  assignment: Assignment<Setup, Unit>,
  context: RunContext,
): Generator<WorkEvent<Unit>, void, void> {
  const tally = new Tally(context, assignment.shareOf);
  context.signal?.throwIfAborted();
  for (const step of stepsOf(assignment, tally)) {
    if (typeof step === "number") tally.report();
    else yield step;
    context.signal?.throwIfAborted();
  }
}
