/** The context of factoring one number, and the reports that its caller gets on the way. */

import type { Progress } from "../../foundation/run/context.ts";
import type { Outlook } from "./curves/series.ts";
import type { Cofactor, Factors } from "./factorization.ts";
import type { QuadraticContext } from "./quadratic/plan.ts";
import type { QuadraticSieve } from "./quadratic/quadratic_sieve.ts";

/** What is being done to a cofactor, with the fraction that is done of that stage alone. */
export interface FactoringStatus extends Progress {
  cofactor: bigint;
  stage: "curves" | "sieve" | "matrix";
  /** What curves have ruled out, for a cofactor that is too long to sieve. Its time is that on all threads. */
  outlook?: Outlook;
}

/** Is told of all progress that would be costly to repeat, so that it can be saved. */
export interface Journal {
  noteDivisor(divisor: bigint): void;
  noteEffort(cofactor: Cofactor): void;
  noteSieve(siqs: QuadraticSieve): void;
}

export interface FactorContext extends QuadraticContext {
  report?(status: FactoringStatus): void;
  journal?: Journal;
  /** Ends the work early, once what is known is enough. It is asked whenever more is. */
  isEnough?(factors: Factors): boolean;
  /** Whether to give up on a cofactor that is too long for the quadratic sieve, after the curves that shards share. */
  isBounded?: boolean;
}
