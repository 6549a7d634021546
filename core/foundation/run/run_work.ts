/**
 * Runs an assignment: on the calling thread alone, with or without turns of the event loop, or on a pool of threads.
 * Every event passes the assignment's ledger before the reader sees it, and the ledger must close before a run ends.
 */

import { Account } from "./account.ts";
import type { RunContext } from "./context.ts";
import { runInSlices } from "./time_slices.ts";
import type { Assignment, WorkEvent } from "./work.ts";

/** Runs the units one after another. It yields 0 between the events, as a chance to pause. */
function* stepsOf<Setup, Unit>(
  { work, setup, own }: Assignment<Setup, Unit, unknown>,
  account: Account<Unit>,
): Generator<number | WorkEvent<Unit>, void, void> {
  const runUnit = own ?? work.open(setup);
  while (true) {
    // With no other thread, a unit that is not ready now never will be.
    const unit: Unit | undefined = account.nextUnit(true).value;
    if (unit === undefined) return;
    let done = 0;
    for (const step of runUnit(unit)) {
      if (typeof step !== "number") {
        yield { unit, piece: step };
        continue;
      }
      done += step;
      account.update(unit, done);
      yield 0;
    }
    yield { unit };
    account.finish(unit);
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
  const account = new Account(assignment, context);
  const events = assignment.threads > 1
    ? (await import("./pool.ts")).runPool(assignment, context, account)
    : runInSlices(stepsOf(assignment, account), { ...context, report: () => account.report() });
  for await (const event of events) {
    account.admit(event);
    for (const item of itemsOf(assignment, event)) yield item;
  }
  assignment.ledger.close();
}

/** Like `runWork`, on the calling thread alone and with no turn of the event loop. */
export function* runWorkSync<Setup, Unit, Item = WorkEvent<Unit>>(
  assignment: Assignment<Setup, Unit, Item> | undefined,
  context: RunContext,
): Generator<Item, void, void> {
  context.signal?.throwIfAborted();
  if (!assignment) return;
  const account = new Account(assignment, context);
  for (const step of stepsOf(assignment, account)) {
    if (typeof step === "number") account.report();
    else {
      account.admit(step);
      yield* itemsOf(assignment, step);
    }
    context.signal?.throwIfAborted();
  }
  assignment.ledger.close();
}
