/** Turns the entries of a tally, in their order, into the rows of its table. */

import { max } from "../../arithmetic/integers.ts";
import type { Interval } from "../job.ts";
import { type Entries, ROWS_ARE_WHOLE } from "./measure.ts";
import { addEntries } from "./tally.ts";

/** The totals from the interval's start up to `stop`. */
export interface Row {
  stop: bigint;
  totals: bigint[];
}

/** A batch of rows has about this many totals. */
const BATCH_TOTALS = 1024;

export class RowMaker {
  readonly totals: bigint[] = [];
  #next: bigint;
  /** A key whose amount has yet to come. */
  #held: Entries = [];

  constructor(private readonly interval: Interval, private readonly step: bigint) {
    this.#next = (max(1n, interval.start) + step - 1n) / step * step;
  }

  /** Yields the rows that some entries complete, in batches. A pair may be split between two calls. */
  *add(given: Entries): Generator<Row[], void, void> {
    const entries = [...this.#held, ...given];
    this.#held = entries.length % 2 ? [entries.pop()!] : [];
    const rows: Row[] = [];
    for (let at = 0; at < entries.length; at += 2) {
      if (entries[at] !== ROWS_ARE_WHOLE) addEntries(this.totals, entries, at, at + 2);
      for (
        ;
        entries[at] === ROWS_ARE_WHOLE && this.#next <= entries[at + 1] && this.#next < this.interval.stop;
        this.#next += this.step
      ) {
        if (rows.push({ stop: this.#next, totals: [...this.totals] }) * (this.totals.length + 1) >= BATCH_TOTALS) {
          yield rows.splice(0);
        }
      }
    }
    if (rows.length > 0) yield rows;
  }

  /** Yields the rows that are left, but for the one at the interval's end, which is the tally's result. */
  end(): Generator<Row[], void, void> {
    return this.add([ROWS_ARE_WHOLE, this.interval.stop]);
  }
}
