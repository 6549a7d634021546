/**
 * Turns the progress of each stage of factoring into that of the whole number, and estimates the time that is left.
 * Both assume the worst case, in which no curve splits a cofactor.
 */

import type { Progress, RunContext } from "../../foundation/run/context.ts";
import { threadsFor } from "../../foundation/run/policy.ts";
import type { FactoringStatus } from "./context.ts";
import type { Factorization, Factors } from "./factorization.ts";
import { fitsSieve, isTooLongToSieve, sizesFor } from "./quadratic/sizes.ts";
import { CURVE_SHARE } from "./quadratic/tuning.ts";

/** The share of a cofactor's time before each stage, and in it. */
const STAGES = {
  curves: { before: 0, share: CURVE_SHARE },
  sieve: { before: CURVE_SHARE, share: 0.98 - CURVE_SHARE },
  matrix: { before: 0.98, share: 0.02 },
};
/** The model's speed counts as much as this many seconds of measured speed. */
const PRIOR_SECONDS = 0.5;

/** The seconds that a cofactor takes on one thread, by the model. It is Infinity beyond the quadratic sieve. */
export function wholeSeconds(n: bigint): number {
  return isTooLongToSieve(n) ? Infinity : fitsSieve(n) ? sizesFor(n).seconds / STAGES.sieve.share : 0;
}

/** What the caller of a factorization is told: at its start, after each split, and while a cofactor is worked on. */
export interface FactorProgress extends Progress, Partial<Pick<FactoringStatus, "cofactor" | "outlook">> {
  factors: Factors;
}

/** For a context that takes reports. */
export class FactoringProgress {
  /** The fraction that was last reported. It never goes down. */
  #fraction = 0;
  /** Where the estimate starts from. It starts afresh whenever a split changes the cofactors. */
  #origin?: { cofactors: string; fraction: number; left: number; at: number };
  #threads?: number;

  #factors: Factors;

  /** One of several `shards` does only its share of the time. */
  constructor(
    private readonly factorization: Factorization,
    private readonly context: RunContext,
    private readonly shards: number = 1,
  ) {
    this.#factors = factorization.factors;
    factorization.onChange = () => {
      this.#factors = factorization.factors;
      this.#report({ factors: this.#factors });
    };
    this.#report({ factors: this.#factors });
  }

  /** Passes the status of a stage on, with the progress of the whole. */
  report(status: FactoringStatus): void {
    const { activity, cofactor, outlook } = status;
    this.#report({ factors: this.#factors, activity, cofactor, outlook, ...this.#update(status) });
  }

  #report(progress: FactorProgress): void {
    this.context.report!(progress);
  }

  #update({ cofactor, stage, fraction = 0 }: FactoringStatus): Progress | undefined {
    const all = this.factorization.cofactors.map(({ n }) => n);
    const total = all.reduce((sum, n) => sum + wholeSeconds(n), 0) / this.shards;
    if (total === Infinity || total === 0) return undefined;
    const { before, share } = STAGES[stage];
    // The search for a form works on the product of all the cofactors, and advances none of them.
    const own = all.includes(cofactor) ? wholeSeconds(cofactor) : 0;
    const left = total - (before + share * Math.min(1, fraction)) * own / this.shards;
    const now = performance.now() / 1000;
    if (this.#origin?.cofactors !== String(all)) {
      // A job that was resumed starts with what it has done before.
      if (!this.#origin) this.#fraction = 1 - left / total;
      this.#origin = { cofactors: String(all), fraction: this.#fraction, left, at: now };
    }
    const origin = this.#origin;
    const done = Math.max(0, origin.left - left);
    this.#fraction = Math.max(this.#fraction, origin.fraction + (1 - origin.fraction) * done / origin.left || 0);
    this.#threads ??= threadsFor({ ns: 1e9 * total }, this.context);
    const slowness = (now - origin.at + PRIOR_SECONDS / this.#threads) / (done + PRIOR_SECONDS);
    return { fraction: Math.min(0.99, this.#fraction), secondsLeft: left * slowness };
  }
}
