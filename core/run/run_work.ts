/** Runs a stream of units on the calling thread alone, or on a pool of threads. */

import { openSlice, runInSlices } from "./time_slices.ts";
import type { Work, WorkEvent, WorkOptions } from "./work.ts";

/**
 * Yields the output of all the units. A unit is taken from `units` only when a thread is free for it, so there may be
 * no end to them. Leaving the loop early stops the workers.
 */
export async function* runWork<Setup, Unit>(
  work: Work<Setup, Unit>,
  setup: Setup,
  units: Iterable<Unit>,
  options: WorkOptions<Unit>,
): AsyncGenerator<WorkEvent<Unit>, void, void> {
  const { signal, watch } = options;
  signal?.throwIfAborted();
  if (options.threads > 1) {
    const { runPool } = await import("./pool.ts");
    return yield* runPool(work, setup, units, options);
  }
  const runUnit = options.own ?? work.open(setup);
  const slice = openSlice(options.loneSliceMs);
  for (const unit of units) {
    const watchUnit = (fraction: number): void => {
      signal?.throwIfAborted();
      watch?.(unit, fraction);
    };
    for await (const piece of runInSlices(runUnit(unit), watchUnit, slice)) yield { unit, piece };
    yield { unit };
  }
}
