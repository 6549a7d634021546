/**
 * Runs an assignment: on the calling thread alone, with or without turns of the event loop, or on a pool of threads.
 */

import type { RunContext } from "./context.ts";
import { Tally } from "./tally.ts";
import { runInSlices } from "./time_slices.ts";
import type { Assignment, WorkEvent } from "./work.ts";

/** Runs the units one after another. It yields 0 between the events, as a chance to pause. */
function* stepsOf<Setup, Unit>(
  { work, setup, units, own }: Assignment<Setup, Unit, unknown>,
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

function itemsOf<Unit, Item>({ read }: Assignment<unknown, Unit, Item>, event: WorkEvent<Unit>): Item[] {
  return read?.(event) ?? [event as Item];
}

/**
 * Yields the output of all the units, or nothing if there is no assignment. Leaving the loop early stops the workers.
 */
export async function* runWork<Setup, Unit, Item = WorkEvent<Unit>>(
  assignment: Assignment<Setup, Unit, Item> | undefined,
  context: RunContext,
): AsyncGenerator<Item, void, void> {
  context.signal?.throwIfAborted();
  if (!assignment) return;
  const tally = new Tally(context, assignment.shareOf);
  const events = assignment.threads > 1
    ? (await import("./pool.ts")).runPool(assignment, context, tally)
    : runInSlices(stepsOf(assignment, tally), { ...context, report: () => tally.report() });
  for await (const event of events) for (const item of itemsOf(assignment, event)) yield item;
}

/** Like `runWork`, on the calling thread alone and with no turn of the event loop. */
export function* runWorkSync<Setup, Unit, Item = WorkEvent<Unit>>(
  assignment: Assignment<Setup, Unit, Item> | undefined,
  context: RunContext,
): Generator<Item, void, void> {
  context.signal?.throwIfAborted();
  if (!assignment) return;
  const tally = new Tally(context, assignment.shareOf);
  for (const step of stepsOf(assignment, tally)) {
    if (typeof step === "number") tally.report();
    else yield* itemsOf(assignment, step);
    context.signal?.throwIfAborted();
  }
}
