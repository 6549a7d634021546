/** Splits numbers until all their parts are prime: by the quick ways, then by curves, then by the quadratic sieve. */

import { InputError } from "../errors.ts";
import { hostResources, mostThreads } from "../run/budget.ts";
import { complete, drive, openSlice } from "../run/drive.ts";
import { runWork } from "../run/work.ts";
import { type Attempt, attemptCost, ATTEMPTS, attemptsOn, boundsOf } from "./attempts.ts";
import type { Factorization, Part } from "./factorization.ts";
import { FactoringMachine } from "./kernels.ts";
import { Harvest, type SieveSettings } from "./quadratic/harvest.ts";
import type { QuadraticMachine } from "./quadratic/kernels.ts";
import { fitsSieve, isTooLongToSieve, sizesFor } from "./quadratic/sizes.ts";
import { CURVE_SHARE, MAX_SIEVED_DIGITS } from "./quadratic/tuning.ts";
import { splitByRho, splitClose } from "./quick.ts";
import { Ring } from "./ring.ts";
import { seeded } from "./seeded.ts";
import {
  CURVE_BYTES,
  HOPELESS_CURVES,
  LEADING_CURVES_NS,
  OVERLAPPED_CURVES_NS,
  POOLED_CURVES_NS,
  SHARD_CURVES_NS,
} from "./tuning.ts";

/** What is being done to a part, for a person to see. */
export interface Stage {
  part: bigint;
  activity: string;
  /** Where the end can be foreseen. */
  fraction?: number;
  /** Only luck can split it now. */
  beyondReach?: boolean;
}

/** Hears of all the work that would be dear to do again. */
export interface Journal {
  noteDivisor(divisor: bigint): void;
  noteAttempts(part: Part): void;
  noteHarvest(harvest: Harvest): void;
}

export interface FactorSettings extends SieveSettings {
  onStage?(stage: Stage): void;
  journal?: Journal;
}

/** The nanoseconds of curves that go before the sieve: no end of them, where that does not take n. */
export function curveBudget(n: bigint): number {
  return fitsSieve(n) ? 1e9 * CURVE_SHARE * sizesFor(n).seconds : Infinity;
}

/** It keeps its machines and its plans from one number to the next, and takes one at a time. */
export class Factorer {
  readonly machine: FactoringMachine = new FactoringMachine();
  readonly #attempt = attemptsOn(this.machine);
  readonly #slice = openSlice();
  #quadratic?: QuadraticMachine;

  /** Goes on with the factorization, which holds all that was found however this ends. */
  async complete(factorization: Factorization, settings: FactorSettings): Promise<void> {
    for (let part; (part = factorization.parts[0]);) {
      const divisor = await this.#split(part, settings);
      factorization.split(divisor);
      settings.journal?.noteDivisor(divisor);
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
      const harvest = await this.openHarvest(part, settings), share = harvest.fullsWanted / count;
      harvest.family ||= index - 1;
      return await this.#sieve(harvest, count, () => harvest.relations.fulls / share, settings);
    }
  }

  /** The part's sieve, which is begun if it has none. */
  async openHarvest(part: Part, settings: FactorSettings, multiplier?: number): Promise<Harvest> {
    const { Harvest } = await import("./quadratic/harvest.ts");
    return part.harvest ??= new Harvest(await this.quadraticMachine(), part.n, settings, multiplier);
  }

  /** Most numbers never need it. */
  async quadraticMachine(): Promise<QuadraticMachine> {
    return this.#quadratic ??= new (await import("./quadratic/kernels.ts")).QuadraticMachine();
  }

  async #split(part: Part, settings: FactorSettings): Promise<bigint> {
    const ns = curveBudget(part.n), isBeside = ns > LEADING_CURVES_NS && ns < OVERLAPPED_CURVES_NS && !part.harvest;
    const divisor = await this.#splitBeforeSieve(part, isBeside ? LEADING_CURVES_NS : ns, settings);
    if (divisor) return divisor;
    const harvest = await this.openHarvest(part, settings);
    if (!isBeside) return await this.#splitBySieve(harvest, settings);

    // These curves are too few for workers of their own, so this thread runs them while the sieve's workers start.
    const won = new AbortController(),
      signal = AbortSignal.any([won.signal, ...settings.signal ? [settings.signal] : []]);
    const sieving = this.#splitBySieve(harvest, { ...settings, signal });
    const curves = this.#splitByCurves(part, ns, { journal: settings.journal, threads: 1, signal });
    try {
      return await Promise.race([sieving, curves]) ?? await sieving;
    } finally {
      won.abort();
      await Promise.allSettled([sieving, curves]);
    }
  }

  async #splitBeforeSieve(part: Part, ns: number, settings: FactorSettings): Promise<bigint | undefined> {
    settings.signal?.throwIfAborted();
    return part.harvest ? undefined : this.#splitQuickly(part) ?? await this.#splitByCurves(part, ns, settings);
  }

  async #splitBySieve(harvest: Harvest, settings: FactorSettings): Promise<bigint> {
    const { signal, onStage } = settings, { relations } = harvest;
    for (;;) {
      const fraction = (): number => relations.cycles < harvest.wanted ? Math.min(0.999, harvest.fraction) : 1;
      await this.#sieve(harvest, 1, fraction, settings);
      const steps = harvest.solve((stage) => onStage?.({ part: harvest.n, activity: `quadratic sieve, ${stage}` }));
      const divisor = await complete(steps, () => signal?.throwIfAborted());
      if (divisor) return divisor;
    }
  }

  /** Until the `fraction` that is done reaches 1. */
  #sieve(harvest: Harvest, stride: number, fraction: () => number, settings: FactorSettings): Promise<void> {
    function enough(): boolean {
      const activity = `quadratic sieve, ${harvest.relations.cycles} of ${harvest.wanted} relations`, done = fraction();
      settings.journal?.noteHarvest(harvest);
      settings.onStage?.({ part: harvest.n, activity, fraction: Math.min(1, done) });
      return done >= 1;
    }
    return harvest.sieve(stride, enough, settings);
  }

  #splitQuickly({ n, tried }: Part): bigint | undefined {
    return (tried === 0 ? splitByRho(new Ring(this.machine, n), BigInt(1 + seeded(n, -1) % 1000)) : undefined) ??
      splitClose(n);
  }

  /** Makes attempts until `ns` are spent on the part. The first to succeed counts, however many threads there are. */
  async #splitByCurves(part: Part, ns: number, settings: FactorSettings): Promise<bigint | undefined> {
    const { n } = part, { signal, awaitWorkers } = settings;
    let spent = 0, next = 0;
    for (; next < part.tried; next++) spent += attemptCost({ n, index: next });
    function* attemptsUpTo(limit: number): Generator<Attempt, void, void> {
      for (let attempt; spent + attemptCost(attempt = { n, index: next }) <= limit; next++) {
        spent += attemptCost(attempt);
        yield attempt;
      }
    }
    function watch(attempt: Attempt = { n, index: part.tried }): void {
      signal?.throwIfAborted();
      const { b1, pMinus1 } = boundsOf(attempt), beyondReach = isTooLongToSieve(n) && part.tried >= HOPELESS_CURVES;
      settings.onStage?.({
        part: n,
        activity: `${pMinus1 ? "p-1" : `ECM curve ${part.tried + 1}`}, B1 = ${b1}`,
        beyondReach,
      });
    }
    function countFailure(): void {
      part.tried++;
      settings.journal?.noteAttempts(part);
    }
    const read = (piece: Uint8Array): bigint => BigInt(new TextDecoder().decode(piece));

    for (const attempt of attemptsUpTo(Math.min(ns, awaitWorkers ? 0 : spent + POOLED_CURVES_NS))) {
      for await (const piece of drive(this.#attempt(attempt), () => watch(), this.#slice)) return read(piece);
      countFailure();
    }
    if (spent + attemptCost({ n, index: next }) > ns) return undefined;
    const threads = ns - spent < 2 * POOLED_CURVES_NS ? 1 : mostThreads(settings, hostResources(), CURVE_BYTES);
    const options = {
      threads,
      waiting: 1,
      ordered: true,
      ahead: true,
      signal,
      awaitWorkers,
      own: this.#attempt,
      watch: () => watch(),
    };
    for await (const { piece } of runWork(ATTEMPTS, null, attemptsUpTo(ns), options)) {
      if (piece) return read(piece);
      countFailure();
    }
  }
}
