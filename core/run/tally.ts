/** Adds up the progress of the units that threads are running, and reports it. */

import { reportFraction, type RunContext } from "./context.ts";

export class Tally<Unit> {
  /** The share of all the work that is done in each unfinished unit, and in the finished ones together. */
  readonly #running = new Map<Unit, number>();
  #finished = 0;
  /** The last fraction that was reported. Reports never go down. */
  #reported = 0;

  constructor(private readonly context: RunContext, private readonly shareOf?: (unit: Unit) => number) {}

  update(unit: Unit, fraction: number): void {
    if (this.shareOf && this.context.report) this.#running.set(unit, Math.min(1, fraction) * this.shareOf(unit));
  }

  finish(unit: Unit): void {
    this.#running.delete(unit);
    this.#finished += this.shareOf?.(unit) ?? 0;
    this.report();
  }

  /** Throws once the context is aborted. */
  report(): void {
    let done = this.#finished;
    for (const share of this.#running.values()) done += share;
    // The shares of all the units may add up to a little less than 1, by rounding.
    reportFraction(this.context, this.#reported = Math.max(this.#reported, done > 1 - 1e-9 ? 1 : done));
  }
}
