/**
 * Splits a number until all its factors are prime. Each composite cofactor gets the quick methods first, then elliptic
 * curves, and then the quadratic sieve.
 */

import { bitLength } from "../arithmetic/integers.ts";
import { MontgomeryRing } from "../arithmetic/montgomery_ring.ts";
import { InputError } from "../errors.ts";
import { CurveSearch } from "./curves/curve_search.ts";
import { splitByRho } from "./curves/rho.ts";
import type { Cofactor, Factorization } from "./factorization.ts";
import { splitByFermat } from "./forms/fermat.ts";
import { FactoringMachine } from "./kernels.ts";
import { FactoringProgress } from "./progress.ts";
import type { QuadraticMachine } from "./quadratic/kernels.ts";
import type { QuadraticSieve } from "./quadratic/quadratic_sieve.ts";
import type { Relations } from "./quadratic/relations.ts";
import { sieveUntil, splitBySieve } from "./quadratic/run_sieve.ts";
import { fitsSieve, isTooLongToSieve, sizesFor } from "./quadratic/sizes.ts";
import { CURVE_SHARE, MAX_SIEVED_DIGITS } from "./quadratic/tuning.ts";
import { seeded } from "./seeded.ts";
import type { FactorSettings } from "./settings.ts";
import { LEADING_CURVES_NS, OVERLAPPED_CURVES_NS, REUSED_BITS, SHARD_CURVES_NS } from "./tuning.ts";

/** How many nanoseconds of curves n gets before the quadratic sieve: Infinity, if that sieve does not take n. */
export function curveBudget(n: bigint): number {
  return fitsSieve(n) ? 1e9 * CURVE_SHARE * sizesFor(n).seconds : Infinity;
}

/** Factors one number at a time, and keeps its Wasm memories and its stage plans for the next. */
export class Factorer {
  readonly #curves: CurveSearch;
  #quadratic?: QuadraticMachine;
  /** The relations of the last short sieve that found its divisor, whose arrays the next sieve reuses. */
  #spent?: Relations;

  constructor(readonly machine: FactoringMachine = new FactoringMachine()) {
    this.#curves = new CurveSearch(machine);
  }

  /** Finishes a factorization. If it is aborted, the factorization still holds all that was found. */
  async complete(factorization: Factorization, given: FactorSettings): Promise<void> {
    const settings = new FactoringProgress(factorization, given).watched;
    while (factorization.cofactors.length > 0) {
      const [cofactor] = factorization.cofactors;
      const divisor = await this.#split(cofactor, settings);
      settings.journal?.noteDivisor(divisor);
      factorization.split(divisor);
      if (cofactor.siqs && bitLength(cofactor.n) <= REUSED_BITS) this.#spent = cofactor.siqs.relations;
    }
  }

  /**
   * Does shard `index` of `count`: sieves its share of the relations for the largest cofactor, if curves leave one.
   * Every shard runs the same curves first, 1 / `count` as many as a whole run, so all arrive at the same cofactor.
   */
  async sieveShare(
    factorization: Factorization,
    index: number,
    count: number,
    given: FactorSettings,
  ): Promise<void> {
    const settings = new FactoringProgress(factorization, given, count).watched;
    while (factorization.cofactors.length > 0) {
      const cofactor = factorization.cofactors.at(-1)!;
      const ns = isTooLongToSieve(cofactor.n) ? SHARD_CURVES_NS : curveBudget(cofactor.n) / count;
      const divisor = await this.#splitBeforeSieve(cofactor, ns, settings);
      if (divisor) {
        settings.journal?.noteDivisor(divisor);
        factorization.split(divisor);
        continue;
      }
      if (isTooLongToSieve(cofactor.n)) {
        throw new InputError(
          `shards cut the quadratic sieve, which ends at ${MAX_SIEVED_DIGITS} digits, ` +
            `and a composite of ${String(cofactor.n).length} is left: factor it without --shard`,
        );
      }
      const siqs = await this.openSieve(cofactor, settings);
      const share = siqs.fullsWanted / count;
      siqs.family ||= index - 1;
      return await sieveUntil(siqs, count, () => siqs.relations.fulls / share, settings);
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

  async #split(cofactor: Cofactor, settings: FactorSettings): Promise<bigint> {
    const ns = curveBudget(cofactor.n);
    const overlaps = ns > LEADING_CURVES_NS && ns < OVERLAPPED_CURVES_NS && !cofactor.siqs;
    const divisor = await this.#splitBeforeSieve(cofactor, overlaps ? LEADING_CURVES_NS : ns, settings, ns);
    if (divisor) return divisor;
    const siqs = await this.openSieve(cofactor, settings);
    if (!overlaps) return await splitBySieve(siqs, settings);

    // The remaining curves are too few for workers of their own, so this thread runs them while the sieve's workers
    // start.
    const won = new AbortController();
    const { signal } = won;
    // AbortSignal.any would tie all this to the caller's signal, for as long as that lives.
    const passOn = (): void => won.abort(settings.signal!.reason);
    settings.signal?.throwIfAborted();
    settings.signal?.addEventListener("abort", passOn);
    const sieving = splitBySieve(siqs, { ...settings, signal });
    const curves = this.#curves.split(cofactor, ns, { journal: settings.journal, threads: 1, signal });
    try {
      return await Promise.race([sieving, curves]) ?? await sieving;
    } finally {
      settings.signal?.removeEventListener("abort", passOn);
      won.abort();
      await Promise.allSettled([sieving, curves]);
    }
  }

  async #splitBeforeSieve(
    cofactor: Cofactor,
    ns: number,
    settings: FactorSettings,
    wholeNs?: number,
  ): Promise<bigint | undefined> {
    settings.signal?.throwIfAborted();
    if (cofactor.siqs) return undefined;
    return this.#splitQuickly(cofactor) ?? await this.#curves.split(cofactor, ns, settings, wholeNs);
  }

  /** The methods that take well under a millisecond. */
  #splitQuickly({ n, tried }: Cofactor): bigint | undefined {
    const c = BigInt(1 + seeded(n, -1) % 1000);
    const byRho = tried === 0 ? splitByRho(new MontgomeryRing(this.machine, n), c) : undefined;
    return byRho ?? splitByFermat(n);
  }
}
