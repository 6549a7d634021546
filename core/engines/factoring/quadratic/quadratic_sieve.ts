/**
 * The self-initialising quadratic sieve (SIQS) for one number. It collects relations Y² ≡ (a smooth value) modulo N,
 * and then multiplies some of them into a congruence of squares, which gives a divisor. docs/factoring.md has the
 * formulas.
 */

import { gcd, mod } from "../../../foundation/arithmetic/integers.ts";
import { type RunContext, unreported } from "../../../foundation/run/context.ts";
import { ENDLESS, Ledger, numbered } from "../../../foundation/run/ledger.ts";
import { runWork } from "../../../foundation/run/run_work.ts";
import { SLICE_MS } from "../../../foundation/run/tuning.ts";
import type { Pieces } from "../../../foundation/run/work.ts";
import type { Steps } from "../../../foundation/wasm/machine.ts";
import { findCycles } from "./cycles.ts";
import { solveByElimination } from "./elimination.ts";
import { chooseMultiplier, findBase } from "./factor_base.ts";
import { buildColumns, filterMatrix } from "./filter.ts";
import type { QuadraticMachine } from "./kernels.ts";
import { solveByLanczos } from "./lanczos.ts";
import type { Dependencies } from "./matrix.ts";
import { planSieve, type QuadraticContext, type QuadraticPlan } from "./plan.ts";
import { FAMILIES, PolynomialSieve } from "./polynomial_sieve.ts";
import { Relations } from "./relations.ts";
import { congruenceOf } from "./square_root.ts";
import { ELIMINATED_PRIMES, LANCZOS_SURPLUS, SURPLUS, UNIT_SECONDS } from "./tuning.ts";

/** In a sieve that takes longer than this, one family of polynomials outlasts a time slice. */
const LONG_FAMILIES_SECONDS = 2.5;
/** Progress is extrapolated from the cycles of partial relations once there are this many. */
const TELLING_CYCLES = 100;

export class QuadraticSieve {
  readonly plan: QuadraticPlan;
  readonly relations: Relations;
  /** The number of the next family to sieve. */
  family = 0;
  /** How many cycles, full relations included, the matrix needs. */
  wanted: number;

  /** For an odd composite above 2^64 that is no perfect power. It takes over the arrays of any `spent` relations. */
  constructor(
    private readonly machine: QuadraticMachine,
    readonly n: bigint,
    context: QuadraticContext,
    readonly multiplier: number = chooseMultiplier(n),
    spent?: Relations,
  ) {
    this.plan = planSieve(n, context);
    const { sizes: { primes, pairBits }, room } = this.plan;
    this.relations = new Relations(findBase(machine, n, multiplier, primes), room, spent);
    // While cycles are short, some of the larger primes are in none, and the filter drops their rows.
    this.wanted = Math.ceil((pairBits > 0 ? 0.995 : 0.97) * primes) +
      (primes > ELIMINATED_PRIMES ? LANCZOS_SURPLUS : SURPLUS);
  }

  /** How many full relations, those without a large prime, there will be once there are enough cycles. */
  get fullsWanted(): number {
    return this.plan.sizes.fullShare * this.wanted;
  }

  /** The share of the sieving that is done. Full relations grow with the time, and other cycles with its power. */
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

  /** Sieves every `stride`-th family of polynomials until `enough` is true. A later call goes on from there. */
  async sieve(stride: number, enough: () => boolean, context: RunContext): Promise<void> {
    if (enough()) return;
    const { relations, family: first, plan: { sizes, threads } } = this;
    const setup = { base: relations.base, sizes };
    const polynomials = new PolynomialSieve(this.machine, setup);
    const own = (families: number[]): Pieces => polynomials.sieveFamilies(families);
    const sliceMs = sizes.seconds > LONG_FAMILIES_SECONDS ? SLICE_MS : undefined;
    const assignment = {
      work: FAMILIES,
      setup,
      units: this.#units(stride),
      ledger: new Ledger(numbered("families", 0, ENDLESS)),
      coverOf: (families: number[]) => numbered("families", (families[0] - first) / stride, families.length),
      threads,
      waiting: 4,
      ahead: true,
      sliceMs,
      own,
    };
    for await (const { piece } of runWork(assignment, unreported(context))) {
      if (!piece) continue;
      const records = new Uint32Array(piece.buffer, piece.byteOffset, piece.length / 4);
      let familyEnd = relations.addRecords(records, 0);
      while (familyEnd < records.length) {
        this.family += stride;
        if (enough()) return;
        familyEnd = relations.addRecords(records, familyEnd + 1);
      }
    }
  }

  /**
   * The units for threads. Each has several families, to save messages, and fewer towards the end, so that the threads
   * finish together.
   */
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

  /** Returns a proper divisor. If every dependency is trivial it returns undefined, and raises `wanted`. */
  *solve(onStage: (stage: string) => void): Steps<bigint | undefined> {
    const { machine, relations, n } = this;
    const { primes } = relations.base;
    onStage("filter");
    const cycles = yield* findCycles(relations);
    const matrix = yield* filterMatrix(machine, primes.length + 2, yield* buildColumns(machine, relations, cycles));
    onStage("matrix");
    let dependencies: Dependencies = [];
    if (matrix.columns > matrix.rows) {
      const isSmall = primes.length <= ELIMINATED_PRIMES;
      dependencies = isSmall
        ? solveByElimination(machine, matrix)
        : yield* solveByLanczos(machine, matrix, relations.count);
    }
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
