/**
 * Splits a number until all its factors are prime. Each composite cofactor gets the quick methods first, then elliptic
 * curves with the searches for a form between them, and then the quadratic sieve.
 */

import { bitLength } from "../arithmetic/integers.ts";
import { LONG_MACHINES } from "../arithmetic/long/kernels.ts";
import { PairedRing } from "../arithmetic/long/paired_ring.ts";
import { finishInSlices, openSlice } from "../run/time_slices.ts";
import type { Steps } from "../wasm/machine.ts";
import { CurveSearch, type SearchLimits } from "./curves/curve_search.ts";
import { properAmong } from "./curves/group.ts";
import { splitByRho } from "./curves/rho.ts";
import type { Cofactor, Factorization } from "./factorization.ts";
import { splitAlgebraically } from "./forms/algebraic.ts";
import { splitByFermat } from "./forms/fermat.ts";
import { formSearches } from "./forms/searches.ts";
import { FactoringMachine } from "./kernels.ts";
import { FactoringProgress, wholeSeconds } from "./progress.ts";
import type { QuadraticMachine } from "./quadratic/kernels.ts";
import type { QuadraticSieve } from "./quadratic/quadratic_sieve.ts";
import type { Relations } from "./quadratic/relations.ts";
import { sieveUntil, splitBySieve } from "./quadratic/run_sieve.ts";
import { fitsSieve, isTooLongToSieve, sizesFor } from "./quadratic/sizes.ts";
import { CURVE_SHARE } from "./quadratic/tuning.ts";
import { seeded } from "./seeded.ts";
import type { FactorSettings } from "./settings.ts";
import {
  EXACT_FORM_BITS,
  FORM_PATIENCE,
  FORM_SHARE,
  LEADING_CURVES_NS,
  OVERLAPPED_CURVES_NS,
  REUSED_BITS,
  SHARD_CURVES_NS,
} from "./tuning.ts";

/** How many nanoseconds of curves n gets before the quadratic sieve: Infinity, if that sieve does not take n. */
export function curveBudget(n: bigint): number {
  return fitsSieve(n) ? 1e9 * CURVE_SHARE * sizesFor(n).seconds : Infinity;
}

/** Factors one number at a time, and keeps its Wasm memories and its stage plans for the next. */
export class Factorer {
  readonly #slice = openSlice();
  readonly #curves = new CurveSearch(this.#slice);
  #quadratic?: QuadraticMachine;
  /** The relations of the last short sieve that found its divisor, whose arrays the next sieve reuses. */
  #spent?: Relations;

  constructor(readonly machine: FactoringMachine = new FactoringMachine()) {}

  /**
   * Finishes a factorization. If it is aborted, the factorization still holds all that was found.
   */
  async complete(factorization: Factorization, given: FactorSettings): Promise<void> {
    const settings = new FactoringProgress(factorization, given).watched;
    await this.#splitExactForm(factorization, settings);
    while (await this.#testCofactors(factorization, settings)) {
      const [cofactor] = factorization.cofactors;

      this.#apply(await this.#split(cofactor, settings), factorization, settings);
      if (cofactor.siqs && bitLength(cofactor.n) <= REUSED_BITS) this.#spent = cofactor.siqs.relations;
    }
  }

  /**
   * Does shard `index` of `count`, for the largest cofactor. Every shard runs the same curves first, so all arrive at
   * the same cofactor. It then sieves its share of the relations. If the cofactor is too long for that, it runs curves
   * of its own until one finds a divisor.
   */
  async doShare(factorization: Factorization, index: number, count: number, given: FactorSettings): Promise<void> {
    const settings = new FactoringProgress(factorization, given, count).watched;
    await this.#splitExactForm(factorization, settings);
    while (await this.#testCofactors(factorization, settings)) {
      const cofactor = factorization.cofactors.at(-1)!;
      const isTooLong = isTooLongToSieve(cofactor.n);
      const ns = isTooLong ? SHARD_CURVES_NS : curveBudget(cofactor.n) / count;
      const divisors = await this.#splitBeforeSieve(cofactor, { ns, wholeNs: ns }, settings);
      if (divisors) {
        this.#apply(divisors, factorization, settings);
      } else if (isTooLong) {
        factorization.hasOwnCurves = true;
        const limits = { ns: Infinity, wholeNs: Infinity, shard: { index, count } };
        return this.#apply([(await this.#curves.split(cofactor, limits, settings))!], factorization, settings);
      } else {
        const siqs = await this.openSieve(cofactor, settings);
        const share = siqs.fullsWanted / count;
        siqs.family ||= index - 1;
        return await sieveUntil(siqs, count, () => siqs.relations.fulls / share, settings);
      }
    }
  }

  /** The cofactor's quadratic sieve, which is begun if it has none. */
  async openSieve(cofactor: Cofactor, settings: FactorSettings, multiplier?: number): Promise<QuadraticSieve> {
    const { QuadraticSieve } = await import("./quadratic/quadratic_sieve.ts");
    if (cofactor.siqs) return cofactor.siqs;
    const machine = await this.quadraticMachine();
    const spent = this.#spent;
    this.#spent = undefined;
    cofactor.siqs = new QuadraticSieve(machine, cofactor.n, settings, multiplier, spent);
    return cofactor.siqs;
  }

  /** The quadratic sieve's machine. It is loaded on first use, since most numbers never need it. */
  async quadraticMachine(): Promise<QuadraticMachine> {
    return this.#quadratic ??= new (await import("./quadratic/kernels.ts")).QuadraticMachine();
  }

  #apply(divisors: bigint[], factorization: Factorization, { journal }: FactorSettings): void {
    for (const divisor of new Set(divisors)) {
      if (divisor === 1n) continue;
      journal?.noteDivisor(divisor);
      factorization.split(divisor);
    }
  }

  /** Runs steps on a cofactor in time slices, and says meanwhile what they do. */
  #run<Result>(steps: Steps<Result>, n: bigint, activity: string, settings: FactorSettings): Promise<Result> {
    settings.signal?.throwIfAborted();
    return finishInSlices(steps, () => {
      settings.signal?.throwIfAborted();
      settings.onStatus?.({ cofactor: n, stage: "curves", activity });
    }, this.#slice);
  }

  /** A form of the whole number comes first, since its parts are far quicker to test than their product. */
  async #splitExactForm(factorization: Factorization, settings: FactorSettings): Promise<void> {
    const rest = factorization.cofactors.reduce((product, { n }) => product * n, 1n);
    if (rest >> BigInt(EXACT_FORM_BITS) === 0n) return;
    const divisors = await this.#run(splitAlgebraically(factorization.n, rest), rest, "algebraic factors", settings);
    this.#apply(divisors, factorization, settings);
  }

  /** Tests the cofactors that are untested, and returns whether there is more to do. */
  async #testCofactors(factorization: Factorization, settings: FactorSettings): Promise<boolean> {
    for (let cofactor; (cofactor = factorization.cofactors.find(({ isUntested }) => isUntested));) {
      if (settings.isEnough?.(factorization)) return false;
      await this.#run(factorization.test(cofactor), cofactor.n, "a primality test", settings);
    }
    return factorization.cofactors.length > 0 && !settings.isEnough?.(factorization);
  }

  /** Returns divisors of a cofactor, of which one at least is proper. */
  async #split(cofactor: Cofactor, settings: FactorSettings): Promise<bigint[]> {
    const ns = curveBudget(cofactor.n);
    const overlaps = ns > LEADING_CURVES_NS && ns < OVERLAPPED_CURVES_NS && !cofactor.siqs;
    const divisors = await this.#splitBeforeSieve(
      cofactor,
      { ns: overlaps ? LEADING_CURVES_NS : ns, wholeNs: ns },
      settings,
    );
    if (divisors) return divisors;
    const siqs = await this.openSieve(cofactor, settings);
    if (!overlaps) return [await splitBySieve(siqs, settings)];

    // The remaining curves are too few for workers of their own, so this thread runs them while the sieve's workers
    // start.
    const won = new AbortController();
    const { signal } = won;
    // AbortSignal.any would tie all this to the caller's signal, for as long as that lives.
    const passOn = (): void => won.abort(settings.signal!.reason);
    settings.signal?.throwIfAborted();
    settings.signal?.addEventListener("abort", passOn);
    const sieving = splitBySieve(siqs, { ...settings, signal });
    const curves = this.#curves.split(cofactor, { ns, wholeNs: ns }, { journal: settings.journal, threads: 1, signal });
    try {
      return [await Promise.race([sieving, curves]) ?? await sieving];
    } finally {
      settings.signal?.removeEventListener("abort", passOn);
      won.abort();
      await Promise.allSettled([sieving, curves]);
    }
  }

  async #splitBeforeSieve(
    cofactor: Cofactor,
    limits: SearchLimits,
    settings: FactorSettings,
  ): Promise<bigint[] | undefined> {
    const { n, tried, siqs } = cofactor;
    settings.signal?.throwIfAborted();
    if (siqs) return undefined;
    const rho = LONG_MACHINES.lend((machine) => splitByRho(new PairedRing(machine, n), 1 + seeded(n, -1) % 1000));
    const quick = (tried === 0 ? await this.#run(rho, n, "rho", settings) : undefined) ?? splitByFermat(n);
    if (quick) return [quick];

    const mostNs = 1e9 * FORM_SHARE * wholeSeconds(n);
    for (const { name, ns, run } of formSearches(n).filter(({ ns }) => ns <= mostNs)) {
      const divisor = await this.#curves.split(
        cofactor,
        { ...limits, ns: Math.min(limits.ns, FORM_PATIENCE * ns) },
        settings,
      );
      const divisors = divisor ? [divisor] : await this.#run(LONG_MACHINES.lend(run), n, name, settings);
      if (properAmong(divisors, n)) return divisors;
    }
    const divisor = await this.#curves.split(cofactor, limits, settings);
    return divisor ? [divisor] : undefined;
  }
}
