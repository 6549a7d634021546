/** Runs steps on the caller's thread, without starving its event loop. */

import { HOST } from "../host/host.ts";
import type { Steps } from "../wasm/machine.ts";
import { SLICE_MS } from "./tuning.ts";

/** Hears how far a unit has come, and may hold it up or throw to stop it. */
export type Watcher = (fraction: number) => void | Promise<void>;

/** The time between two turns of the event loop. Short units that follow each other must share one. */
export interface Slice {
  ms: number;
  end: number;
}

export function openSlice(ms: number = SLICE_MS): Slice {
  return { ms, end: performance.now() + ms };
}

/** Passes on the pieces among `steps` and returns their result. Between slices, the event loop has a turn. */
export async function* drive<Result>(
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

/** The same for steps that have no output. */
export async function complete<Result>(steps: Steps<Result>, watch: Watcher): Promise<Result> {
  return (await drive(steps, watch).next()).value as Result;
}
