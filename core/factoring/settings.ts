/** The settings of factoring one number, and the reports that its caller gets on the way. */

import type { Cofactor } from "./factorization.ts";
import type { QuadraticSettings } from "./quadratic/plan.ts";
import type { QuadraticSieve } from "./quadratic/quadratic_sieve.ts";

/** What is being done to a cofactor, for a person to see. */
export interface FactoringStatus {
  cofactor: bigint;
  stage: "curves" | "sieve" | "matrix";
  activity: string;
  /** How much of this stage is done, if its end can be foreseen. */
  fraction?: number;
  /** The same for the whole number. */
  whole?: { fraction: number; secondsLeft: number };
  /** The cofactor is too long for the quadratic sieve, and many curves have failed. */
  beyondReach?: boolean;
}

/** Is told of all progress that would be costly to repeat, so that it can be saved. */
export interface Journal {
  noteDivisor(divisor: bigint): void;
  noteAttempts(cofactor: Cofactor): void;
  noteSieve(siqs: QuadraticSieve): void;
}

export interface FactorSettings extends QuadraticSettings {
  onStatus?(status: FactoringStatus): void;
  journal?: Journal;
}
