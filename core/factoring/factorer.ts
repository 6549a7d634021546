/** Splits numbers until all their parts are prime: by the quick ways, then by curves, then by the quadratic sieve. */

import { bitLength } from "../arithmetic/integers.ts";
import { MontgomeryRing } from "../arithmetic/montgomery_ring.ts";
import { InputError } from "../errors.ts";
import type { Factorization, Part } from "./factorization.ts";
import { FactoringMachine } from "./kernels.ts";
import type { Harvest } from "./quadratic/harvest.ts";
import type { QuadraticMachine } from "./quadratic/kernels.ts";
import type { Relations } from "./quadratic/relations.ts";
import { sieveUntil, splitBySieve } from "./quadratic/run.ts";
import { fitsSieve, isTooLongToSieve, sizesFor } from "./quadratic/sizes.ts";
import { CURVE_SHARE, MAX_SIEVED_DIGITS } from "./quadratic/tuning.ts";
import { splitByRho, splitClose } from "./quick.ts";
import { seeded } from "./seeded.ts";
import { Series } from "./series.ts";
import type { FactorSettings } from "./settings.ts";
import { LEADING_CURVES_NS, OVERLAPPED_CURVES_NS, REUSED_BITS, SHARD_CURVES_NS } from "./tuning.ts";

/** The nanoseconds of curves that go before the sieve: no end of them, where that does not take n. */
export function curveBudget(n: bigint): number {
  return fitsSieve(n) ? 1e9 * CURVE_SHARE * sizesFor(n).seconds : Infinity;
}

/** It keeps its machines and its plans from one number to the next, and takes one at a time. */
export class Factorer {
  readonly machine: FactoringMachine = new FactoringMachine();
  readonly #series = new Series(this.machine);
  #quadratic?: QuadraticMachine;
  /** Those of the last short sieve that found its divisor. */
  #spent?: Relations;

  /** Goes on with the factorization, which holds all that was found however this ends. */
  async complete(factorization: Factorization, settings: FactorSettings): Promise<void> {
    for (let part; (part = factorization.parts[0]);) {
      const divisor = await this.#split(part, settings);
      factorization.split(divisor);
      settings.journal?.noteDivisor(divisor);
      if (part.harvest && bitLength(part.n) <= REUSED_BITS) this.#spent = part.harvest.relations;
    }
  }

  /**
   * Sieves a shard's share for the largest part, if one is left. The shards of a job all find the same part, because
   * they run the same curves first: together, as many as one run would.
   */
  async sieveShare(
    factorization: Factorization,
    index: number,
    count: number,
    settings: FactorSettings,
  ): Promise<void> {
    for (let part; (part = factorization.parts.at(-1));) {
      const ns = isTooLongToSieve(part.n) ? SHARD_CURVES_NS : curveBudget(part.n) / count;
      const divisor = await this.#splitBeforeSieve(part, ns, settings);
      if (divisor) {
        factorization.split(divisor);
        settings.journal?.noteDivisor(divisor);
        continue;
      }
      if (isTooLongToSieve(part.n)) {
        throw new InputError(
          `shards cut the quadratic sieve, which ends at ${MAX_SIEVED_DIGITS} digits, ` +
            `and a composite of ${String(part.n).length} is left: factor it without --shard`,
        );
      }
      const harvest = await this.openHarvest(part, settings);
      const share = harvest.fullsWanted / count;
      harvest.family ||= index - 1;
      return await sieveUntil(harvest, count, () => harvest.relations.fulls / share, settings);
    }
  }

  /** The part's sieve, which is begun if it has none. */
  async openHarvest(part: Part, settings: FactorSettings, multiplier?: number): Promise<Harvest> {
    const { Harvest } = await import("./quadratic/harvest.ts");
    if (part.harvest) return part.harvest;
    const machine = await this.quadraticMachine();
    const spent = this.#spent;
    this.#spent = undefined;
    return part.harvest = new Harvest(machine, part.n, settings, multiplier, spent);
  }

  /** Most numbers never need it. */
  async quadraticMachine(): Promise<QuadraticMachine> {
    return this.#quadratic ??= new (await import("./quadratic/kernels.ts")).QuadraticMachine();
  }

  async #split(part: Part, settings: FactorSettings): Promise<bigint> {
    const ns = curveBudget(part.n);
    const isBeside = ns > LEADING_CURVES_NS && ns < OVERLAPPED_CURVES_NS && !part.harvest;
    const divisor = await this.#splitBeforeSieve(part, isBeside ? LEADING_CURVES_NS : ns, settings);
    if (divisor) return divisor;
    const harvest = await this.openHarvest(part, settings);
    if (!isBeside) return await splitBySieve(harvest, settings);

    // These curves are too few for workers of their own, so this thread runs them while the sieve's workers start.
    const won = new AbortController();
    const signal = AbortSignal.any([won.signal, ...settings.signal ? [settings.signal] : []]);
    const sieving = splitBySieve(harvest, { ...settings, signal });
    const curves = this.#series.split(part, ns, { journal: settings.journal, threads: 1, signal });
    try {
      return await Promise.race([sieving, curves]) ?? await sieving;
    } finally {
      won.abort();
      await Promise.allSettled([sieving, curves]);
    }
  }

  async #splitBeforeSieve(part: Part, ns: number, settings: FactorSettings): Promise<bigint | undefined> {
    settings.signal?.throwIfAborted();
    return part.harvest ? undefined : this.#splitQuickly(part) ?? await this.#series.split(part, ns, settings);
  }

  #splitQuickly({ n, tried }: Part): bigint | undefined {
    return (tried === 0
      ? splitByRho(new MontgomeryRing(this.machine, n), BigInt(1 + seeded(n, -1) % 1000))
      : undefined) ??
      splitClose(n);
  }
}
