/** One number's quadratic sieve: its plan, the relations that it has, and the steps from those to a divisor. */

import { gcd, mod } from "../../arithmetic/integers.ts";
import { budgetOf, hostResources, mostThreads, type RunSettings, workerBytes } from "../../run/budget.ts";
import { runWork } from "../../run/run_work.ts";
import { SLICE_MS } from "../../run/tuning.ts";
import type { Pieces } from "../../run/work.ts";
import type { Steps } from "../../wasm/machine.ts";
import { chooseMultiplier, findBase } from "./base.ts";
import { findCycles } from "./cycles.ts";
import { solveByElimination } from "./elimination.ts";
import { buildColumns, filterMatrix } from "./filter.ts";
import type { QuadraticMachine } from "./kernels.ts";
import { solveByLanczos } from "./lanczos.ts";
import { Relations } from "./relations.ts";
import { FAMILIES, Siever } from "./siever.ts";
import { fixedBytes, type Sizes, sizesFor } from "./sizes.ts";
import { congruenceOf } from "./square_root.ts";
import { ELIMINATED_PRIMES, LANCZOS_SURPLUS, POOLED_SECONDS, SURPLUS, UNIT_SECONDS } from "./tuning.ts";

export interface SieveSettings extends RunSettings {
  /** Takes the place of some of the planner's sizes. */
  sizes?: Partial<Sizes>;
}

export interface SievePlan {
  sizes: Sizes;
  threads: number;
  /** For the relations that are in no cycle. */
  room: number;
}

/** The pieces that a thread may hold while an earlier unit is unfinished. */
const WAITING = 4;
/** In a sieve that takes longer than this, a family outlasts a slice. */
const LONG_FAMILIES_SECONDS = 2.5;
/** The cycles of large primes are extrapolated once there are so many. */
const TELLING_CYCLES = 100;

export function planSieve(n: bigint, settings: SieveSettings): SievePlan {
  // A short sieve fits any budget, and asking the host would take a share of its time.
  const isShort = sizesFor(n).seconds < POOLED_SECONDS && !settings.awaitWorkers;
  const resources = isShort ? { cores: 1, maxThreads: 1, memory: Infinity } : hostResources();
  const threads = mostThreads(settings, resources);
  const memory = budgetOf(settings, resources, threads) - workerBytes(threads);
  const sizes = { ...sizesFor(n, memory), ...settings.sizes };
  return { sizes, threads, room: memory - fixedBytes(sizes, threads) };
}

export class Harvest {
  readonly plan: SievePlan;
  readonly relations: Relations;
  /** The number of the next family to sieve. */
  family = 0;
  /** The cycles that are needed. */
  wanted: number;

  /** For an odd composite above 2^64 that is no perfect power. */
  constructor(
    private readonly machine: QuadraticMachine,
    readonly n: bigint,
    settings: SieveSettings,
    readonly multiplier: number = chooseMultiplier(n),
    spent?: Relations,
  ) {
    const { sizes: { primes, pairBits }, room } = this.plan = planSieve(n, settings);
    this.relations = new Relations(findBase(machine, n, multiplier, primes), room, spent);
    // While cycles are short, some of the larger primes are in none, and the filter drops their rows.
    this.wanted = Math.ceil((pairBits > 0 ? 0.995 : 0.97) * primes) +
      (primes > ELIMINATED_PRIMES ? LANCZOS_SURPLUS : SURPLUS);
  }

  /** The relations without a large prime that there will be, by the time that there are enough cycles. */
  get fullsWanted(): number {
    return this.plan.sizes.fullShare * this.wanted;
  }

  /** The share of the sieving that is done. Full relations grow with the time, and other cycles with a power of it. */
  get fraction(): number {
    const { fulls, cycles } = this.relations;
    const power = this.plan.sizes.pairBits > 0 ? 2.6 : 1.9;
    if (cycles - fulls < TELLING_CYCLES) return Math.min(1, fulls / this.fullsWanted);
    let done = 0;
    for (let step = 0.5; step > 1e-4; step /= 2) {
      if (fulls / (done + step) + (cycles - fulls) / (done + step) ** power > this.wanted) done += step;
    }
    return done;
  }

  /**
   * Sieves every `stride`-th family until it has `enough`, which is asked after each. A later call goes on from there.
   */
  async sieve(stride: number, enough: () => boolean, settings: RunSettings): Promise<void> {
    if (enough()) return;
    const { relations, plan: { sizes, threads } } = this;
    const setup = { base: relations.base, sizes };
    const siever = new Siever(this.machine, setup);
    const { signal, awaitWorkers } = settings;
    const own = (families: number[]): Pieces => siever.sieveFamilies(families);
    const sliceMs = sizes.seconds > LONG_FAMILIES_SECONDS ? SLICE_MS : undefined;
    const options = { threads, waiting: WAITING, ordered: true, ahead: true, sliceMs, signal, awaitWorkers, own };
    for await (const { piece } of runWork(FAMILIES, setup, this.#units(stride), options)) {
      if (!piece) continue;
      const records = new Uint32Array(piece.buffer, piece.byteOffset, piece.length / 4);
      for (let at = 0; (at = relations.addRecords(records, at)) < records.length; at++) {
        this.family += stride;
        if (enough()) return;
      }
    }
  }

  /** Threads take several families at once, to save messages, and fewer towards the end, so that they finish together. */
  *#units(stride: number): Generator<number[], void, void> {
    const { family: first, fraction: before, plan: { sizes, threads } } = this;
    const lengthNow = (): number => {
      const { fraction } = this;
      const done = (this.family - first) / stride;
      const share = Math.min(UNIT_SECONDS / sizes.seconds, (1 - fraction) / (4 * threads));
      return Math.max(1, Math.floor(fraction - before > share ? done * share / (fraction - before) : done));
    };
    for (let next = first;;) {
      const families = [];
      for (let left = threads > 1 ? lengthNow() : 1; left > 0; left--, next += stride) families.push(next);
      yield families;
    }
  }

  /** A proper divisor. If every dependency is trivial there is none, and more cycles are wanted. */
  *solve(onStage: (stage: string) => void): Steps<bigint | undefined> {
    const { machine, relations, n } = this;
    const { primes } = relations.base;
    onStage("filter");
    const cycles = yield* findCycles(relations);
    const matrix = yield* filterMatrix(machine, primes.length + 2, yield* buildColumns(machine, relations, cycles));
    onStage("matrix");
    const dependencies = matrix.columns <= matrix.rows
      ? []
      : primes.length <= ELIMINATED_PRIMES
      ? solveByElimination(machine, matrix)
      : yield* solveByLanczos(machine, matrix, relations.count);
    let divisor: bigint | undefined;
    for (const dependency of dependencies) {
      onStage("square root");
      const [x, z] = yield* congruenceOf(machine, relations, cycles, matrix.expand(dependency));
      const shared = gcd(n, mod(x - z, n));
      if (shared === 1n || shared === n) continue;
      divisor = shared;
      break;
    }
    machine.release(machine.emptyMark);
    this.wanted = relations.cycles + SURPLUS + Math.max(0, matrix.rows - matrix.columns, primes.length >> 7);
    return divisor;
  }
}
