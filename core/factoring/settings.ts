/** The settings of factoring one number, and the reports that its caller gets on the way. */

import type { Outlook } from "./curves/series.ts";
import type { Cofactor, Factorization } from "./factorization.ts";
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
  /**
   * For a cofactor that is too long for the quadratic sieve, what curves have ruled out. The time is on all threads.
   */
  outlook?: Outlook;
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
  /** Ends the work early, once what is known is enough. It is asked whenever more is. */
  isEnough?(factorization: Factorization): boolean;
}
