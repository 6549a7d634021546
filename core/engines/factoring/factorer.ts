/**
 * Splits a number until all its factors are prime. Each composite cofactor gets the quick methods first, then elliptic
 * curves with the searches for a form between them, and then the quadratic sieve.
 */

import { bitLength } from "../../foundation/arithmetic/integers.ts";
import { watching } from "../../foundation/arithmetic/long/chains.ts";
import { LONG_MACHINES } from "../../foundation/arithmetic/long/kernels.ts";
import { withOwnAbort } from "../../foundation/run/context.ts";
import { finishInSlices } from "../../foundation/run/time_slices.ts";
import type { Steps } from "../../foundation/wasm/machine.ts";
import type { FactorContext } from "./context.ts";
import { CurveSearch, type SearchLimits } from "./curves/curve_search.ts";
import { properAmong } from "./curves/group.ts";
import type { Cofactor, Factorization } from "./factorization.ts";
import { splitAlgebraically } from "./forms/algebraic.ts";
import { formSearches, quickSearch } from "./forms/searches.ts";
import { wholeSeconds } from "./progress.ts";
import type { QuadraticMachine } from "./quadratic/kernels.ts";
import type { QuadraticSieve } from "./quadratic/quadratic_sieve.ts";
import type { Relations } from "./quadratic/relations.ts";
import { sieveUntil, splitBySieve } from "./quadratic/run_sieve.ts";
import { fitsSieve, isTooLongToSieve, sizesFor } from "./quadratic/sizes.ts";
import { CURVE_SHARE } from "./quadratic/tuning.ts";
import {
  EXACT_FORM_BITS,
  FORM_PATIENCE,
  FORM_SHARE,
  LEADING_CURVES_NS,
  NOTED_SEARCH_NS,
  OVERLAPPED_CURVES_NS,
  REUSED_BITS,
  SAVED_TEST_BITS,
  SHARD_CURVES_NS,
} from "./tuning.ts";

/** How many nanoseconds of curves n gets before the quadratic sieve: Infinity, if that sieve does not take n. */
export function curveBudget(n: bigint): number {
  return fitsSieve(n) ? 1e9 * CURVE_SHARE * sizesFor(n).seconds : Infinity;
}

/** Factors one number at a time, and keeps its Wasm memories and its stage plans for the next. */
export class Factorer {
  readonly #curves = new CurveSearch();
  #quadratic?: QuadraticMachine;
  /** The relations of the last short sieve that found its divisor, whose arrays the next sieve reuses. */
  #spent?: Relations;

  /** Finishes a factorization. If it is aborted, the factorization still holds all that was found. */
  async complete(factorization: Factorization, context: FactorContext): Promise<void> {
    await this.#splitExactForm(factorization, context);
    while (await this.#testCofactors(factorization, context)) {
      const [cofactor] = factorization.cofactors;
      const divisors = await this.#split(cofactor, context);
      if (!divisors) return;
      this.#apply(divisors, factorization, context);
      if (cofactor.siqs && bitLength(cofactor.n) <= REUSED_BITS) this.#spent = cofactor.siqs.relations;
    }
  }

  /**
   * Does shard `index` of `count`, for the largest cofactor. Every shard runs the same curves first, so all arrive at
   * the same cofactor. It then sieves its share of the relations. If the cofactor is too long for that, it runs curves
   * of its own until one finds a divisor.
   */
  async doShare(factorization: Factorization, index: number, count: number, context: FactorContext): Promise<void> {
    await this.#splitExactForm(factorization, context);
    while (await this.#testCofactors(factorization, context)) {
      const cofactor = factorization.cofactors.at(-1)!;
      const isTooLong = isTooLongToSieve(cofactor.n);
      const ns = isTooLong ? SHARD_CURVES_NS : curveBudget(cofactor.n) / count;
      const divisors = await this.#splitBeforeSieve(cofactor, { ns, wholeNs: ns }, context);
      if (divisors) {
        this.#apply(divisors, factorization, context);
      } else if (isTooLong) {
        factorization.hasOwnCurves = true;
        const limits = { ns: Infinity, wholeNs: Infinity, shard: { index, count } };
        return this.#apply([(await this.#curves.split(cofactor, limits, context))!], factorization, context);
      } else {
        const siqs = await this.openSieve(cofactor, context);
        const share = siqs.fullsWanted / count;
        siqs.family ||= index - 1;
        return await sieveUntil(siqs, count, () => siqs.relations.fulls / share, context);
      }
    }
  }

  /** The cofactor's quadratic sieve, which is begun if it has none. */
  async openSieve(cofactor: Cofactor, context: FactorContext, multiplier?: number): Promise<QuadraticSieve> {
    const { QuadraticSieve } = await import("./quadratic/quadratic_sieve.ts");
    if (cofactor.siqs) return cofactor.siqs;
    const machine = await this.quadraticMachine();
    const spent = this.#spent;
    this.#spent = undefined;
    cofactor.siqs = new QuadraticSieve(machine, cofactor.n, context, multiplier, spent);
    return cofactor.siqs;
  }

  /** The quadratic sieve's machine. It is loaded on first use, since most numbers never need it. */
  async quadraticMachine(): Promise<QuadraticMachine> {
    const { QuadraticMachine } = await import("./quadratic/kernels.ts");
    this.#quadratic ??= new QuadraticMachine();
    return this.#quadratic;
  }

  #apply(divisors: bigint[], factorization: Factorization, { journal }: FactorContext): void {
    for (const divisor of new Set(divisors)) {
      if (divisor === 1n) continue;
      journal?.noteDivisor(divisor);
      factorization.split(divisor);
    }
  }

  /** Runs steps on a cofactor in time slices, and says meanwhile what they do. */
  #run<Result>(steps: Steps<Result>, n: bigint, activity: string, context: FactorContext): Promise<Result> {
    const report = (): void => context.report?.({ cofactor: n, stage: "curves", activity });
    return finishInSlices(steps, { ...context, report });
  }

  /** A form of the whole number comes first, since its parts are far quicker to test than their product. */
  async #splitExactForm(factorization: Factorization, context: FactorContext): Promise<void> {
    const rest = factorization.cofactors.reduce((product, { n }) => product * n, 1n);
    if (rest >> BigInt(EXACT_FORM_BITS) === 0n) return;
    const divisors = await this.#run(splitAlgebraically(factorization.n, rest), rest, "algebraic factors", context);
    this.#apply(divisors, factorization, context);
  }

  /** Tests the cofactors that are untested, and returns whether there is more to do. */
  async #testCofactors(factorization: Factorization, context: FactorContext): Promise<boolean> {
    while (true) {
      const cofactor = factorization.cofactors.find(({ isUntested }) => isUntested);
      if (!cofactor) break;
      if (context.isEnough?.(factorization)) return false;
      await this.#test(factorization, cofactor, context);
    }
    return factorization.cofactors.length > 0 && !context.isEnough?.(factorization);
  }

  /** A long test is noted in any journal after each segment, so that it can go on from there. */
  #test(factorization: Factorization, cofactor: Cofactor, context: FactorContext): Promise<void> {
    const { journal } = context;
    if (journal && bitLength(cofactor.n) > SAVED_TEST_BITS) cofactor.bookmarks ??= [];
    const steps = watching(factorization.test(cofactor), cofactor.bookmarks ?? [], () => journal?.noteEffort(cofactor));
    return this.#run(steps, cofactor.n, "a primality test", context);
  }

  /** Returns divisors of a cofactor, of which one at least is proper; or undefined if a bounded search finds none. */
  async #split(cofactor: Cofactor, context: FactorContext): Promise<bigint[] | undefined> {
    if (context.isBounded && isTooLongToSieve(cofactor.n)) {
      return await this.#splitBeforeSieve(cofactor, { ns: SHARD_CURVES_NS, wholeNs: Infinity }, context);
    }
    const ns = curveBudget(cofactor.n);
    const overlaps = ns > LEADING_CURVES_NS && ns < OVERLAPPED_CURVES_NS && !cofactor.siqs;
    const divisors = await this.#splitBeforeSieve(
      cofactor,
      { ns: overlaps ? LEADING_CURVES_NS : ns, wholeNs: ns },
      context,
    );
    if (divisors) return divisors;
    const siqs = await this.openSieve(cofactor, context);
    if (!overlaps) return [await splitBySieve(siqs, context)];

    // The remaining curves are too few for workers of their own, so this thread runs them while the sieve's workers
    // start.
    return await withOwnAbort(context, async (won) => {
      const { signal } = won;
      const sieving = splitBySieve(siqs, { ...context, signal });
      const beside = { journal: context.journal, threads: 1, signal };
      const curves = this.#curves.split(cofactor, { ns, wholeNs: ns }, beside);
      try {
        return [await Promise.race([sieving, curves]) ?? await sieving];
      } finally {
        won.abort();
        await Promise.allSettled([sieving, curves]);
      }
    });
  }

  async #splitBeforeSieve(
    cofactor: Cofactor,
    limits: SearchLimits,
    context: FactorContext,
  ): Promise<bigint[] | undefined> {
    const { n, tried, siqs } = cofactor;
    context.signal?.throwIfAborted();
    if (siqs) return undefined;
    const mostNs = Math.min(1e9 * FORM_SHARE * wholeSeconds(n), context.isBounded ? SHARD_CURVES_NS : Infinity);
    const searches = [quickSearch(n, tried === 0), ...formSearches(n).filter(({ ns }) => ns <= mostNs)];
    let slow = 0;
    for (const { name, ns, run } of searches) {
      // A slow search that has failed is noted, so that a resumed run does not repeat it.
      if (ns > NOTED_SEARCH_NS) {
        slow++;
        if (slow <= (cofactor.searched ?? 0)) continue;
      }
      const before = { ...limits, ns: Math.min(limits.ns, FORM_PATIENCE * ns) };
      const divisor = run === searches[0].run ? undefined : await this.#curves.split(cofactor, before, context);
      const divisors = divisor ? [divisor] : await this.#run(LONG_MACHINES.lend(run), n, name, context);
      if (properAmong(divisors, n)) return divisors;
      if (ns <= NOTED_SEARCH_NS) continue;
      cofactor.searched = slow;
      context.journal?.noteEffort(cofactor);
    }
    const divisor = await this.#curves.split(cofactor, limits, context);
    return divisor ? [divisor] : undefined;
  }
}

/** The factorer of the last call. One that has had a long number is large, so the garbage collector may take it. */
let idle: { deref(): Factorer | undefined } | undefined;

/** Runs a job on the number n with a factorer that nothing else uses meanwhile. */
export async function withFactorer(n: bigint, job: (factorer: Factorer) => Promise<void>): Promise<void> {
  const factorer = idle?.deref() ?? new Factorer();
  idle = undefined;
  await job(factorer);
  idle = bitLength(n) <= REUSED_BITS ? { deref: () => factorer } : new WeakRef(factorer);
}
