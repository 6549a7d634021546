/** Sieves the rows of a file further. Threads share the primes, and each strikes from all the file's lots. */

import { max, min } from "../../../foundation/arithmetic/integers.ts";
import { Cutter } from "../../../foundation/run/cutter.ts";
import { Ledger } from "../../../foundation/run/ledger.ts";
import { threadsFor } from "../../../foundation/run/policy.ts";
import { kernelsUpTo, type QueryPlan } from "../../../foundation/run/query_plan.ts";
import { runWork } from "../../../foundation/run/run_work.ts";
import { FIRST_UNIT_NS } from "../../../foundation/run/tuning.ts";
import { valuesOf } from "../../../foundation/run/work.ts";
import { reciprocalsBetween } from "../../../foundation/sieve/plan/sizes.ts";
import type { SieveContext } from "../../intervals/schedule.ts";
import { primeLoad, THREAD_BYTES, usableBytes } from "../cost.ts";
import type { Sequence } from "../files/sequences.ts";
import { FORM_COST } from "../tuning.ts";
import { FALL_NUMBERS, LOT_UNITS } from "./lot_work.ts";
import { lotsOf, type PlacedLot } from "./lots.ts";
import { coverOfPrimes, type PrimeRange, rangeCost, slownessSince } from "./prime_ranges.ts";
import { SURVIVOR_BYTES } from "./window_plan.ts";

/** A row that has fallen, the place of a form among its header's patterns, and that form's factor, or 0. */
export interface Fall {
  row: number;
  pattern: number;
  p: bigint;
}

export class FileDeepening {
  readonly #lots: PlacedLot[];
  readonly #candidates: number;
  readonly #threads: number;

  constructor(
    private readonly sequences: Sequence[],
    private readonly range: PrimeRange,
    private readonly context: SieveContext,
  ) {
    this.#lots = lotsOf(sequences);
    this.#candidates = this.#lots.reduce((sum, { lot }) => sum + lot.known.length, 0);
    const bytes = THREAD_BYTES + SURVIVOR_BYTES * this.#candidates;
    this.#threads = threadsFor({ ns: this.#nsOf(range), bytes }, context);
  }

  #nsOf(range: PrimeRange): number {
    let ns = 1;
    for (const { lot: { above, upTo, primeNs, count, forms, byValue } } of this.#lots) {
      const from = Math.max(1.5, Number(max(above, range.above)));
      const to = Number(min(upTo, range.depth));
      if (from >= to) continue;
      const hits = byValue ? 0 : Number(count) * forms.length * reciprocalsBetween(from, to);
      ns += primeLoad(from, to) * primeNs + hits * FORM_COST.farHit;
    }
    return ns;
  }

  *#units(): Generator<PrimeRange, void, void> {
    const { depth } = this.range;
    const cutter = new Cutter(this.#threads, this.context.ramp ? FIRST_UNIT_NS : Infinity);
    const load = { passes: this.#lots.length, survivors: this.#candidates };
    for (let { above } = this.range; above < depth;) {
      const length = cutter.cut(depth - above, rangeCost(above, load, (range) => this.#nsOf(range)));
      yield { above, depth: above + length };
      above += length;
    }
  }

  #fallsIn(numbers: Float64Array, falls: Fall[]): void {
    for (let at = 0; at < numbers.length; at += FALL_NUMBERS) {
      const [number, place, form, high, low] = numbers.subarray(at, at + FALL_NUMBERS);
      const { rows, repeats, patterns } = this.#lots[number];
      const p = BigInt(high) << 32n | BigInt(low);
      for (const row of [rows[place], ...repeats.get(place) ?? []]) falls.push({ row, pattern: patterns[form], p });
    }
  }

  /**
   * Yields each range of primes as it ends, in ascending order, with the rows that it strikes, by ascending factor. A
   * row may come more than once. `seconds` is about the time that a factor then takes, for each row that is left.
   */
  async *run(context: SieveContext): AsyncGenerator<{ depth: bigint; falls: Fall[]; seconds: number }, void, void> {
    if (this.#lots.length === 0 || this.range.above >= this.range.depth) return;
    const wholeNs = this.#nsOf(this.range);
    const lots = this.#lots.map(({ lot }) => lot);
    const assignment = {
      work: LOT_UNITS,
      setup: { lots, memory: usableBytes(context, this.#threads), overrides: context.overrides },
      units: this.#units(),
      threads: this.#threads,
      waiting: lots.length + Math.ceil(this.#candidates / 1000) + 64,
      ledger: new Ledger(coverOfPrimes(this.range)),
      coverOf: coverOfPrimes,
      shareOf: (unit: PrimeRange) => Math.min(1, this.#nsOf(unit) / wholeNs),
    };
    const rows = this.sequences.reduce((sum, { rows }) => sum + rows.length, 0);
    const formsPerRow = this.sequences.reduce((sum, { rows, forms }) => sum + rows.length * forms.length, 0) / rows;
    const begun = performance.now();
    let falls: Fall[] = [];
    for await (const { unit: { depth }, piece } of runWork(assignment, context)) {
      if (piece) {
        this.#fallsIn(valuesOf(piece), falls);
        continue;
      }
      const slowness = slownessSince(begun, this.#nsOf({ ...this.range, depth }));
      const primeNs = lots.reduce((sum, lot) => sum + (lot.upTo >= depth ? lot.primeNs : 0), 0);
      const seconds = slowness * primeNs / 1e9 * Number(depth) / formsPerRow;
      falls.sort((a, b) => Number(a.p - b.p) || a.row - b.row || a.pattern - b.pattern);
      yield { depth, falls, seconds };
      falls = [];
    }
  }

  explain(): QueryPlan {
    const { above, depth } = this.range;
    const families = this.#lots.filter(({ lot }) => lot.period).length;
    const rows = this.sequences.reduce((sum, { rows }) => sum + rows.length, 0);
    return {
      method: "sieve",
      details: { rows, sequences: this.sequences.length, families, above: String(above), depth: String(depth) },
      kernels: kernelsUpTo({ "deep sieve": Number(depth) }),
      threads: this.#threads,
      seconds: this.#nsOf(this.range) / this.#threads / 1e9,
      bytes: this.#threads * (THREAD_BYTES + SURVIVOR_BYTES * this.#candidates),
    };
  }
}
