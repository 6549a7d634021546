/** Runs a long computation on the calling thread in time slices, so that the event loop keeps turning. */

import { HOST } from "../host/host.ts";
import { SLICE_MS } from "./tuning.ts";

/** Hears what fraction of a computation is done. It may delay the computation, or throw to stop it. */
export type Watcher = (fraction: number) => void | Promise<void>;

/**
 * The time between two turns of the event loop: its length, and when the current slice ends. Short computations that
 * follow each other must share one, or none of them would ever pause.
 */
export interface Slice {
  ms: number;
  end: number;
}

export function openSlice(ms: number = SLICE_MS): Slice {
  return { ms, end: performance.now() + ms };
}

/** Runs the `steps`, yields the pieces among them, and returns their result. Calls `watch` after each slice. */
export async function* runInSlices<Result>(
  steps: Iterator<number | Uint8Array, Result, void>,
  watch: Watcher,
  slice: Slice = openSlice(),
): AsyncGenerator<Uint8Array, Result, void> {
  for (let done = 0;;) {
    const step = steps.next();
    if (step.done) return step.value;
    if (typeof step.value === "number") done += step.value;
    else yield step.value;
    if (performance.now() < slice.end) continue;
    await HOST.pause();
    await watch(Math.min(1, done));
    slice.end = performance.now() + slice.ms;
  }
}

/** Runs steps that have no output in time slices, and returns their result. */
export async function finishInSlices<Result>(
  steps: Iterator<number, Result, void>,
  watch: Watcher,
  slice?: Slice,
): Promise<Result> {
  return (await runInSlices(steps, watch, slice).next()).value as Result;
}
