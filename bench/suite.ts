/** A suite is a table of the benchmark. In most, each row times one of our programs beside its peers. */

import type { Chart } from "./chart.ts";
import type { Program } from "./process.ts";

/** What the user has asked of a suite. */
export interface Request {
  full: boolean;
  /** With `full`, this leaves out the slow rows and the further tables, and gives each row a limited time. */
  manual?: boolean;
  /** The rows to measure, if not all. Further tables are then left out. */
  only?: string[];
}

export interface Suite {
  title: string;
  /** About how many seconds the quick run and the full one take, on two cores and with every peer. */
  seconds: [quick: number, full: number];
  /** The names of the rows. This also looks for the peers that they need. */
  names(full: boolean): string[];
  /** Prints the tables, and may return a chart. */
  run(request: Request): Promise<Chart | undefined>;
}

/** With --manual, a row starts no further round after this many seconds. */
const MANUAL_SECONDS = 12;

export function secondsFor({ manual }: Request): number {
  return manual ? MANUAL_SECONDS : Infinity;
}

export function hasFurtherTables({ manual, only }: Request): boolean {
  return !manual && !only;
}

export function isAsked({ only }: Request, name: string): boolean {
  return only?.includes(name) ?? true;
}

export interface Row {
  work: string;
  /** A row that this system cannot run has none. */
  ours: Program | undefined;
  /** The quickest of these is the yardstick. */
  peers: Program[];
  /** One more peer, whose ratio is shown too. */
  beside?: Program;
  /** The most that our time may be, over the yardstick's. */
  target?: number;
  /** There is no known answer, so all must print the same. */
  agree?: boolean;
  /** One round takes minutes, so --manual leaves the row out. */
  isSlow?: boolean;
  /** The rounds of the full benchmark. The default is five. */
  rounds?: number;
}

/** A suite of such rows. */
export interface Comparison extends Pick<Suite, "title" | "seconds"> {
  rows(full: boolean): Row[];
  /** The heading of the column for the rows' `beside`. */
  beside?: string;
  /** Prints any further tables. */
  after?(full: boolean): Promise<void>;
  /** From the seconds of each row: ours, the yardstick's, and those of the one beside. */
  chart?(seconds: Map<string, (number | undefined)[]>): Chart;
}
