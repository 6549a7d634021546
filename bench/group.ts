/** A benchmark group is a table, each of whose rows times one of our programs beside its peers. */

import type { Chart } from "./chart.ts";
import type { Program } from "./process.ts";

export interface Row {
  work: string;
  ours: Program | undefined;
  /** The quickest of these is the yardstick. */
  peers: Program[];
  /** One more peer, whose ratio is shown too. */
  beside?: Program;
  /** The most that our time may be, over the yardstick's. */
  target?: number;
  /** There is no known answer, so all must print the same. */
  agree?: boolean;
  /** The rounds of the full benchmark. The default is five. */
  rounds?: number;
}

export interface Group {
  title: string;
  rows(full: boolean): Row[];
  /** The heading of the column for the rows' `beside`. */
  beside?: string;
  /** Prints any further tables. */
  after?(full: boolean): Promise<void>;
  /** From the seconds of each row: ours, the yardstick's, and those of the one beside. */
  chart?(seconds: Map<string, (number | undefined)[]>): Chart;
}
