/** What the calculator's page and its engine, which runs in a worker, say to each other. */

/** The name of the workers that the page starts. Those that the engine starts for its threads have none. */
export const ENGINE_NAME = "engine";

/** The commands that the engine answers. */
export const COMMAND_NAMES = [
  "factor",
  "isprime",
  "prove",
  "next",
  "prev",
  "nth",
  "random",
  "count",
  "list",
  "sum",
  "mertens",
  "gaps",
  "goldbach",
] as const;

/** A command line to answer, or the l and the start of a sieve to watch. */
export interface Assignment {
  task: "answer" | "watch";
  tokens: string[];
  /** The engine's own script, from which it starts its threads. */
  script: string;
}

/** A prime power, or a power of a cofactor that is still unsplit. */
export interface Part {
  digits: string;
  exponent: number;
  isUnsplit: boolean;
}

/** The answer for one number or one interval. A later one with the same `place` replaces it. */
export interface Answer {
  place: number;
  title: string;
  value: string | Part[];
  remark?: string;
  /** The lines that Copy and Download give. Those that start with # say what is partial or unproven. */
  text: string;
  isPartial?: boolean;
  /** The line that proves this answer's primes, or the option that makes its own line do so. */
  proof?: string;
  certificate?: string;
}

/** `count` whole lines of a list. With `headings` it is a table, and spaces part its cells. */
export interface Lines {
  bytes: Uint8Array<ArrayBuffer>;
  count: number;
  headings?: string[];
}

export interface Progress {
  activity: string;
  fraction?: number;
  secondsLeft?: number;
}

/** The x of a point or a mark runs from 0 at a plot's left edge to 1 at its right. A band's points are its outline. */
export interface Series {
  kind: "dots" | "bars" | "line" | "band" | "reference";
  name?: string;
  points: [x: number, y: number][];
}

export interface Plot {
  title: string;
  caption: string;
  series: Series[];
  marks: [x: number, label: string][];
  /** Whether y is a share, from 0 to 1. */
  isShare?: boolean;
}

/** A large prime, and the bit that it hits in its bucket's segment. */
export interface Pair {
  p: number;
  q: number;
}

export interface Circle {
  order: number;
  buckets: Pair[][];
  current: number;
  broken: number;
  /** How many pairs of the broken bucket lie before the end of the circle's array. The rest lie at its beginning. */
  beforeEnd: number;
}

/** A segment of odd numbers from `first` on: what hits each of its bits, and the circles before and after it. */
export interface SieveState {
  first: number;
  bySmallPrimes: boolean[];
  byCircles: boolean[];
  circles: Circle[];
  after: Circle[];
}

/** How the work ended: with what is wrong with the question, with another failure, at the page's limit, or well. */
export interface End {
  refusal?: string;
  failure?: string;
  limit?: string;
}

/** New lines of a list come in one reply with the answer that counts them, so a stop never falls between the two. */
export type Reply =
  | { answer: Answer; lines?: Lines }
  | { progress: Progress }
  | { plots: Plot[] }
  | { states: SieveState[] }
  | { warning: string }
  | { end: End };
