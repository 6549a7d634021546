/** Turns the entries of a tally, in their order, into the rows of its table. */

import { max } from "../../../foundation/arithmetic/integers.ts";
import type { Interval } from "../job.ts";
import { emptyTotals, type Entries, type Measure, ROWS_ARE_WHOLE, type Totals } from "./measure.ts";
import { addEntries } from "./tally.ts";

/** The totals from the interval's start up to `stop`. */
export interface Row {
  stop: bigint;
  totals: Totals;
}

/** A batch of rows has about this many totals. */
const BATCH_TOTALS = 1024;

export class RowMaker {
  readonly totals: Totals;
  #next: bigint;

  constructor(private readonly query: Interval & Measure, private readonly step: bigint) {
    this.totals = emptyTotals(query);
    this.#next = (max(1n, query.start) + step - 1n) / step * step;
  }

  /**
   * Yields the rows that some entries complete, in batches. A row that is a
   * batch by itself shares its totals with the next, so whoever keeps a row must copy them.
   */
  *add(entries: Entries): Generator<Row[], void, void> {
    const isShared = this.query.classes >= BATCH_TOTALS;
    const rows: Row[] = [];
    for (let at = 0; at < entries.length; at += 2) {
      if (entries[at] !== ROWS_ARE_WHOLE) {
        addEntries(this.totals, entries, at, at + 2);
        continue;
      }
      for (; this.#next <= entries[at + 1] && this.#next < this.query.stop; this.#next += this.step) {
        rows.push({ stop: this.#next, totals: isShared ? this.totals : this.totals.slice() });
        if (rows.length * (this.query.classes + 1) >= BATCH_TOTALS) yield rows.splice(0);
      }
    }
    if (rows.length > 0) yield rows;
  }

  /** Yields the rows that are left, but for the one at the interval's end, which is the tally's result. */
  end(): Generator<Row[], void, void> {
    return this.add([ROWS_ARE_WHOLE, this.query.stop]);
  }
}
