/**
 * Sieves the candidates of forms to a given depth, a window at a time. First threads share the window, for the small
 * primes that strike often. Then they share the larger primes, and each strikes from all that has survived.
 * Each window needs all the primes again, so a deep sieve takes wide windows, which screening.ts explains.
 */

import { discard, joined, shift, without } from "../../../foundation/arithmetic/ascending.ts";
import { max, min } from "../../../foundation/arithmetic/integers.ts";
import { type Stretch, within } from "../../../foundation/arithmetic/stretch.ts";
import { type Cost, Cutter } from "../../../foundation/run/cutter.ts";
import { type Cover, Ledger, numbered } from "../../../foundation/run/ledger.ts";
import { threadsFor } from "../../../foundation/run/policy.ts";
import { runWork } from "../../../foundation/run/run_work.ts";
import { FIRST_UNIT_NS } from "../../../foundation/run/tuning.ts";
import { type Assignment, type UnitRunner, valuesOf } from "../../../foundation/run/work.ts";
import { primesBetween, reciprocalsBetween } from "../../../foundation/sieve/plan/sizes.ts";
import type { SieveContext } from "../../intervals/schedule.ts";
import type { Estimate } from "../cost.ts";
import { FORM_COST } from "../tuning.ts";
import { PIECE_INDEXES } from "../work.ts";
import { coverOfPrimes, longestUnitNs, rangeCost, slownessSince } from "./prime_ranges.ts";
import { screenOf } from "./screening.ts";
import { survivorsIn, type Window } from "./stock.ts";
import { COMMON_DEPTH, type WindowPlan } from "./window_plan.ts";
import { CANDIDATE_UNITS, type CandidateUnit } from "./work.ts";

export class Deepening {
  /** The time until the next candidate falls, at the depth that has been reached. */
  secondsPerFall?: number;
  /** The ramp goes on from one run of units to the next. */
  #rampNs: number;
  /** The time of one more prime and the survivors, for all the windows that are finished. */
  readonly #finished = { primeNs: 0, survivors: 0 };
  /** The calling thread's runner serves every window, since each new one would leave a memory to be collected. */
  #runner?: UnitRunner<CandidateUnit>;

  constructor(private readonly plan: WindowPlan, context: SieveContext) {
    this.#rampNs = context.ramp ? FIRST_UNIT_NS : Infinity;
  }

  /** The length of the next unit. */
  #cut(cutter: Cutter, most: bigint, cost: Cost): bigint {
    const length = cutter.cut(most, cost);
    this.#rampNs = cutter.rampNs;
    return length;
  }

  /** Yields each unit as it ends, with its output. */
  async *#run(
    cut: Pick<Assignment<unknown, CandidateUnit>, "units" | "ledger" | "coverOf" | "shareOf">,
    ns: number,
    context: SieveContext,
  ): AsyncGenerator<[CandidateUnit, Float64Array], void, void> {
    const setup = { forms: this.plan.spec.forms, ...this.plan.model.allowance };
    const threads = Math.min(this.plan.threads, threadsFor({ ns }, context));
    const waiting = Math.ceil(this.plan.capacity / PIECE_INDEXES) + 64;
    const pieces: Float64Array[] = [];
    const work: typeof CANDIDATE_UNITS = {
      ...CANDIDATE_UNITS,
      open: () => {
        this.#runner ??= CANDIDATE_UNITS.open(setup);
        return this.#runner;
      },
    };
    for await (const { unit, piece } of runWork({ ...cut, work, setup, threads, waiting }, context)) {
      if (piece) {
        pieces.push(valuesOf(piece).slice());
        continue;
      }
      const output = joined(pieces);
      if (pieces.length > 1) pieces.forEach(discard);
      pieces.length = 0;
      yield [unit, output];
    }
  }

  /** Sieves a new window by parts, and yields as much of it as is done after each. Its start may be `begun`. */
  async *open(stretch: Stretch, context: SieveContext, begun?: Window): AsyncGenerator<Window, void, void> {
    const depth = this.plan.firstDepth(stretch);
    const passed = begun?.count ?? 0n;
    const cutter = new Cutter(this.plan.threads, this.#rampNs);
    const whole = this.plan.estimate(stretch, depth);
    const primes = primesBetween(0, Math.max(8, Number(min(depth, this.plan.model.rootIn(stretch)))));
    const setUpNs = FORM_COST.part + primes * whole.primeNs;
    const nextIn = (rest: Stretch): Stretch => {
      const estimate = (count: bigint): Estimate => this.plan.estimate(within(rest, 0n, count), depth);
      const count = this.#cut(cutter, rest.count, {
        nsOf: (count) => estimate(count).sieveNs,
        setUpNs,
        shortestNs: 2 * setUpNs,
        longestNs: longestUnitNs(setUpNs),
        loadOf: (count, byTime) => Math.max(byTime, estimate(count).bytes / this.plan.model.allowance.memory),
      });
      return within(rest, 0n, count);
    };
    function* units(): Generator<CandidateUnit, void, void> {
      for (let rest = within(stretch, passed); rest.count > 0n;) {
        const part = nextIn(rest);
        yield { ...part, above: 0n, depth };
        rest = within(rest, part.count);
      }
    }
    const runs = [...begun?.runs ?? []];
    const shareOf = ({ count }: Stretch): number => Number(count) / Number(stretch.count);
    const skippedAt = ({ first }: Stretch): bigint => (first - stretch.first) / stretch.step;
    const ledger = new Ledger(numbered("candidates", passed, stretch.count - passed));
    const coverOf = (unit: Stretch): Cover => numbered("candidates", skippedAt(unit), unit.count);
    for await (const [unit, left] of this.#run({ units: units(), ledger, coverOf, shareOf }, whole.sieveNs, context)) {
      const skipped = skippedAt(unit);
      runs.push(shift(left, Number(skipped)));
      yield { ...within(stretch, 0n, skipped + unit.count), depth, runs: [...runs] };
    }
  }

  /** Sieves a window on to the full depth, and yields it after each range of primes. */
  async *deepen(window: Window, context: SieveContext): AsyncGenerator<Window, void, void> {
    const { first, step, count } = window;
    const stretch = { first, step, count };
    const last = min(this.plan.depth, this.plan.model.rootIn(stretch));
    const at = this.plan.model.estimator(stretch);
    const cutter = new Cutter(this.plan.threads, this.#rampNs);
    const shares = new WeakMap<CandidateUnit, number>();
    const start = window.depth < COMMON_DEPTH ? window.depth : max(window.depth, this.plan.skipped);
    const nsBetween = (above: bigint, depth: bigint): number => Math.max(1, at(depth).sieveNs - at(above).sieveNs);
    const wholeNs = nsBetween(max(start, this.plan.skipped > COMMON_DEPTH ? this.plan.skipped : 0n), last);
    const isWide = survivorsIn(window) > this.plan.capacity && this.plan.capacityOf(window) === this.plan.wideCapacity;
    const screen = isWide ? screenOf(window.runs) : undefined;
    let runs = isWide ? window.runs : [joined(window.runs)];
    let left = survivorsIn(window);
    /** How many hits pass the screen, for each unit of the sum of the primes' reciprocals. */
    const passing = screen
      ? Number(count) * this.plan.spec.forms.length * screen.filter(Boolean).length / screen.length
      : 0;
    const mostHits = this.plan.capacity / 8;
    const cut = (above: bigint): CandidateUnit => {
      const limit = above < COMMON_DEPTH && this.plan.skipped > COMMON_DEPTH ? min(COMMON_DEPTH, last) : last;
      const load = { passes: 1, survivors: isWide ? 0 : left };
      const own = rangeCost(above, load, (range) => nsBetween(range.above, range.depth));
      const loadOf = (length: bigint, byTime: number): number =>
        Math.max(byTime, passing * reciprocalsBetween(Number(above) + 2, Number(above + length)) / mostHits);
      const cost = { ...own, leftNs: nsBetween(above, last), loadOf };
      const depth = above + this.#cut(cutter, limit - above, cost);
      const unit = { ...stretch, above, depth, screen, known: isWide ? undefined : runs[0] };
      shares.set(unit, Math.min(1, nsBetween(above, depth) / wholeNs));
      return unit;
    };
    const skipped = this.plan.skipped;
    function* units(): Generator<CandidateUnit, void, void> {
      for (let above = start; above < last;) {
        const unit = cut(above);
        yield unit;
        above = unit.depth === COMMON_DEPTH ? skipped : unit.depth;
      }
    }
    const ledger = new Ledger(
      coverOfPrimes({ above: start, depth: min(COMMON_DEPTH, last) }),
      coverOfPrimes({ above: max(start, skipped), depth: last }),
    );
    const assignment = {
      units: units(),
      ledger,
      coverOf: coverOfPrimes,
      shareOf: (unit: CandidateUnit) => shares.get(unit)!,
    };
    const hasWork = ledger.missing.length > 0 && left > 0;
    const begun = performance.now();
    let done = 0;
    let primeNs = at(last).primeNs / this.plan.threads;
    for await (const [unit, fallen] of hasWork ? this.#run(assignment, wholeNs, context) : []) {
      // A wide window has no room for a copy. Nothing reads its old runs, since the new ones are yielded at once.
      runs = runs.map((run) => without(run, fallen, isWide ? run : undefined));
      left = survivorsIn({ runs });
      done += shares.get(unit)! * wholeNs;
      primeNs = at(unit.depth).primeNs * slownessSince(begun, done);
      this.#noteRate(primeNs, unit.depth, left);
      yield { ...stretch, depth: unit.depth, runs };
      if (left === 0) break;
    }
    this.#noteRate(primeNs, last, left);
    this.#finished.primeNs += primeNs;
    this.#finished.survivors += left;
    if (last < this.plan.depth) this.secondsPerFall = undefined;
    yield { ...stretch, depth: this.plan.depth, runs };
  }

  /** A prime p strikes one candidate in p for each form. */
  #noteRate(primeNs: number, p: bigint, survivors: number): void {
    const falls = (this.#finished.survivors + survivors) * this.plan.spec.forms.length / Number(p);
    this.secondsPerFall = falls > 0 ? (this.#finished.primeNs + primeNs) / falls / 1e9 : undefined;
  }
}
