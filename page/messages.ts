/** What the calculator's page and its engine, which runs in a worker, say to each other. */

/** The name of the workers that the page starts. Those that the engine starts for its threads have none. */
export const ENGINE_NAME = "engine";

/** A command line, to be answered, or to have its interval surveyed for the plots. */
export interface Assignment {
  task: "answer" | "survey";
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
  certificate?: string;
}

export interface Progress {
  activity: string;
  fraction?: number;
  secondsLeft?: number;
}

/** The primes of an interval, or of samples from it. A `position` runs from 0 at its start to 1 at its stop. */
export interface Survey {
  /** Labels for the two ends. */
  ends: [string, string];
  /** The share of the numbers that are prime, in each stretch. */
  densities: { position: number; density: number }[];
  /** 1 / ln x, at even steps. */
  expected: number[];
  /** Each gap, ascending, and how often it occurs. */
  gaps: [gap: number, count: number][];
  primes: number;
  isWhole: boolean;
}

export type Reply =
  | { answer: Answer }
  | { progress: Progress }
  | { survey: Survey }
  /** `count` whole lines of a listing. */
  | { lines: Uint8Array<ArrayBuffer>; count: number }
  | { warning: string }
  /** The end of the work: with what is wrong with the question, with another failure, or with neither. */
  | { end: { refusal?: string; failure?: string } };
