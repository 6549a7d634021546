/**
 * What the threads of a pool tell each other through shared memory, where the host has it. They then need a turn of the
 * event loop only when there is something to do in it. In Deno such a turn is dear, and the first is dearest.
 */

import { Slice } from "./context.ts";
import { sharedBytes } from "./shared_memory.ts";
import { WORKER_SLICE_MS } from "./tuning.ts";

/** Whether the pool has stopped, and how many of its workers' messages have been posted and are not yet received. */
const STOPPED = 0;
const IN_FLIGHT = 1;

export function allocateFlags(): Int32Array {
  return new Int32Array(sharedBytes(8).buffer);
}

export function flagStop(flags: Int32Array | undefined): void {
  if (flags) Atomics.store(flags, STOPPED, 1);
}

export function countMessage(flags: Int32Array | undefined, change: 1 | -1): void {
  if (flags) Atomics.add(flags, IN_FLIGHT, change);
}

/** The slice of the calling thread, which ends early when a message is waiting. */
export class CallerSlice extends Slice {
  constructor(ms: number, private readonly flags: Int32Array) {
    super(ms);
  }

  override get isOver(): boolean {
    return Atomics.load(this.flags, IN_FLIGHT) > 0 || super.isOver;
  }
}

/**
 * The slice of a worker. Deno can end a worker only at a turn of its event loop, so it goes there once it is stopped.
 */
export class WorkerSlice extends Slice {
  constructor(private readonly flags: Int32Array) {
    super(WORKER_SLICE_MS);
  }

  protected override turn(): Promise<void> {
    return Atomics.load(this.flags, STOPPED) ? new Promise(() => {}) : Promise.resolve();
  }
}
