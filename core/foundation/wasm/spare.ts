/** Keeps one machine between short calls, since making a Wasm memory takes longer than many of them. */

import type { Machine } from "./machine.ts";

/** A machine whose regions took more than this is left to the garbage collector. */
const KEPT_BYTES = 2 ** 21;

export class Spare<Kept extends Machine> {
  #idle?: Kept;

  constructor(private readonly make: () => Kept) {}

  /** Runs steps on a machine that nothing else uses meanwhile. Their regions are released when they end. */
  *lend<Step, Result>(use: (machine: Kept) => Generator<Step, Result, void>): Generator<Step, Result, void> {
    const machine = this.#idle ?? this.make();
    const mark = machine.mark();
    this.#idle = undefined;
    try {
      return yield* use(machine);
    } finally {
      machine.release(mark);
      if (machine.peakBytes <= KEPT_BYTES) this.#idle = machine;
    }
  }

  /** Lets the kept machine go. */
  clear(): void {
    this.#idle = undefined;
  }
}
