/**
 * The account of one run of an assignment, on any number of threads. It hands out the units, enters each in the ledger
 * as its output is read, and adds up their progress.
 */

import { reportFraction, type RunContext } from "./context.ts";
import type { Assignment, WorkEvent } from "./work.ts";

export class Account<Unit> {
  readonly #units: Iterator<Unit | undefined, unknown, boolean>;
  /** The share of all the work that is done in each unfinished unit, and in the finished ones together. */
  readonly #running = new Map<Unit, number>();
  #finished = 0;
  /** The last fraction that was reported. Reports never go down. */
  #reported = 0;

  constructor(private readonly assignment: Assignment<unknown, Unit, unknown>, private readonly context: RunContext) {
    this.#units = (assignment.units as Iterable<Unit>)[Symbol.iterator]();
  }

  /** The next unit, for the calling thread or for a worker. Undefined means that there is none for now. */
  nextUnit(isCaller: boolean): IteratorResult<Unit | undefined> {
    return this.#units.next(isCaller);
  }

  /** Throws if the reader must not see this event: its unit skips something, or repeats it. */
  admit({ unit, piece }: WorkEvent<Unit>): void {
    const { ledger, coverOf, unordered } = this.assignment;
    const inTurn = !unordered?.(unit);
    if (piece) ledger.check(coverOf(unit), inTurn);
    else ledger.enter(coverOf(unit), inTurn);
  }

  /** Notes the `fraction` of a running unit that is done. */
  update(unit: Unit, fraction: number): void {
    const { shareOf } = this.assignment;
    if (shareOf && this.context.report) this.#running.set(unit, Math.min(1, fraction) * shareOf(unit));
  }

  /** Notes that a unit's end has been read. */
  finish(unit: Unit): void {
    this.#running.delete(unit);
    this.#finished += this.assignment.shareOf?.(unit) ?? 0;
    this.report();
  }

  /** Throws once the context is aborted. */
  report(): void {
    let done = this.#finished;
    for (const share of this.#running.values()) done += share;
    // The shares of all the units may add up to a little less than 1, by rounding.
    this.#reported = Math.max(this.#reported, done > 1 - 1e-9 ? 1 : done);
    reportFraction(this.context, this.#reported);
  }
}
