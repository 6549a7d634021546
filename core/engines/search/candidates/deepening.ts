/**
 * Sieves the candidates of forms to a given depth, a window at a time. First threads share the window, for the small
 * primes that strike often. Then they share the larger primes, and each strikes from all that has survived.
 * Each window needs all the primes again, so a deep sieve takes wide windows, which screening.ts explains.
 */

import { discard, joined, shift, without } from "../../../foundation/arithmetic/ascending.ts";
import { max, min } from "../../../foundation/arithmetic/integers.ts";
import { type Stretch, within } from "../../../foundation/arithmetic/stretch.ts";
import { type Cost, Cutter, longestFitting } from "../../../foundation/run/cutter.ts";
import { type Cover, Ledger, numbered } from "../../../foundation/run/ledger.ts";
import { threadsFor } from "../../../foundation/run/policy.ts";
import type { QueryPlan } from "../../../foundation/run/query_plan.ts";
import { runWork } from "../../../foundation/run/run_work.ts";
import { FIRST_UNIT_NS, RAMP_SET_UPS } from "../../../foundation/run/tuning.ts";
import { type Assignment, type UnitRunner, valuesOf } from "../../../foundation/run/work.ts";
import { primesBetween, reciprocalsBetween } from "../../../foundation/sieve/plan/sizes.ts";
import { type Shard, sliceOf, WHOLE_JOB } from "../../../foundation/store/shard.ts";
import type { SieveContext } from "../../intervals/schedule.ts";
import { survivalOf } from "../census.ts";
import { CostModel, type Estimate, primeLoad, THREAD_BYTES, usableBytes } from "../cost.ts";
import { describeSearch } from "../explain.ts";
import { formsOf, type FormSpec } from "../form.ts";
import { BLOCK_BYTES, DEEP_UNIT_NS, FORM_COST, SURVIVOR_SET_UP_NS } from "../tuning.ts";
import { PIECE_INDEXES } from "../work.ts";
import { screenedAbove, screenOf } from "./screening.ts";
import { survivorsIn, type Window } from "./stock.ts";
import { CANDIDATE_UNITS, type CandidateUnit } from "./work.ts";

/** Every shard sieves with the primes up to this, and they part the rest. Stored shards rely on it. */
const COMMON_DEPTH = 2n ** 16n;
/** The bytes that each thread needs for a survivor: in its copy of the window, and in its field. */
export const SURVIVOR_BYTES = 64;
/** A window that takes less than this is sieved to its full depth at once. */
const SHORT_WINDOW_NS = 10e6;
/** Without a wheel sieve, threads share the window for the primes up to this. */
const DENSE_DEPTH = 4096n;
/** Setting a range of primes up takes this long for each number up to their square root, to find their own base. */
export const BASE_NS = 20;
/** A run that is slower than the model by more than this has spent its time on set-up, and not on its primes. */
export const MOST_SLOWNESS = 4;

/** A wide window is opened with this share of the depth at most, since each of its parts needs those primes again. */
const OPENING_SHARE = 4n;

/** A window with this share of its capacity is taken to fit, which allows for rounding. */
const FULL = 1.001;

export function primesAbove(above: bigint, depth: bigint): Cover {
  return { of: "sieving primes", start: above + 1n, stop: depth };
}

export class Deepening {
  /** The last prime of this shard, and the primes in (COMMON_DEPTH, skipped] that are left to other shards. */
  readonly depth: bigint;
  readonly #skipped: bigint;
  readonly #model: CostModel;
  readonly #threads: number;
  /** The most survivors in a window, and in a wide one. */
  readonly #capacity: number;
  readonly #wideCapacity: number;
  /** The time until the next candidate falls, at the depth that has been reached. */
  secondsPerFall?: number;
  /** The ramp goes on from one run of units to the next. */
  #rampNs: number;
  /** The time of one more prime and the survivors, for all the windows that are finished. */
  readonly #finished = { primeNs: 0, survivors: 0 };
  /** The calling thread's runner serves every window, since each new one would leave a memory to be collected. */
  #runner?: UnitRunner<CandidateUnit>;

  /** The stretch has a candidate at least. */
  constructor(
    private readonly spec: FormSpec,
    private readonly stretch: Stretch,
    depth: bigint,
    shard: Shard = WHOLE_JOB,
    private readonly context: SieveContext,
  ) {
    const forms = formsOf(spec);
    const own = sliceOf({ start: COMMON_DEPTH + 1n, stop: max(COMMON_DEPTH, depth) }, shard);
    this.#skipped = own.start - 1n;
    this.depth = min(depth, own.stop);
    const allowance = { memory: usableBytes(context, 1), overrides: context.overrides };
    this.#model = new CostModel(forms, survivalOf(forms, stretch), allowance);
    this.#threads = threadsFor({ ns: this.#nsOf(stretch), bytes: THREAD_BYTES }, context);
    allowance.memory = usableBytes(context, this.#threads);
    this.#capacity = 1.9 * allowance.memory / SURVIVOR_BYTES;
    this.#wideCapacity = this.#threads * allowance.memory / Float64Array.BYTES_PER_ELEMENT;
    this.#rampNs = context.ramp ? FIRST_UNIT_NS : Infinity;
  }

  #estimate(stretch: Stretch, depth: bigint): Estimate {
    return this.#model.estimator(stretch)(depth);
  }

  #nsOf(stretch: Stretch): number {
    const skipped = this.#skipped > COMMON_DEPTH ? this.#estimate(stretch, this.#skipped).sieveNs : 0;
    return Math.max(FORM_COST.part, this.#estimate(stretch, this.depth).sieveNs - skipped);
  }

  /** The depth to which threads sieve a usual window by parts: that of the wheel sieve in each part, if it has one. */
  #shallowDepth(window: Stretch): bigint {
    const { wheelDepth } = this.#estimate(within(window, 0n, window.count / BigInt(this.#threads) + 1n), this.depth);
    const isShort = this.#nsOf(window) < SHORT_WINDOW_NS || this.#model.rootIn(window) < COMMON_DEPTH;
    const wanted = isShort ? this.depth : wheelDepth > 0 ? max(BigInt(wheelDepth), COMMON_DEPTH) : DENSE_DEPTH;
    return min(wanted, this.#skipped > COMMON_DEPTH ? COMMON_DEPTH : this.depth);
  }

  /** The most survivors that a window may have at its depth. */
  capacityOf(window: Stretch & { depth: bigint }): number {
    const above = screenedAbove(this.#model.forms, window);
    return above !== undefined && above <= window.depth ? this.#wideCapacity : this.#capacity;
  }

  /** The least depth, of those that pay, at which a new window's survivors fit the memory, if there is one. */
  #fittingDepth(window: Stretch): bigint | undefined {
    const at = this.#model.estimator(window);
    const shallow = this.#shallowDepth(window);
    if (at(shallow).survivors <= FULL * this.#capacity) return shallow;
    const above = this.#skipped > COMMON_DEPTH ? undefined : screenedAbove(this.#model.forms, window);
    for (let depth = max(shallow, above ?? this.depth); depth <= this.depth / OPENING_SHARE; depth *= 2n) {
      if (at(depth).survivors <= this.#wideCapacity) return depth;
    }
  }

  /** The depth to which threads sieve a new window by parts. */
  firstDepth(window: Stretch): bigint {
    return this.#fittingDepth(window) ?? this.#shallowDepth(window);
  }

  /** The widest window from the start of the `rest` that the kernels can take. If `isNew`, it fits the memory too. */
  widest(rest: Stretch, isNew: boolean): Stretch {
    const count = longestFitting(rest.count, (count) => {
      const window = within(rest, 0n, count);
      const { survivors, bytes } = this.#estimate(window, this.#shallowDepth(window));
      if (bytes === Infinity) return Infinity;
      const load = isNew ? survivors / this.#capacity : 0;
      // A wide window counts as half full, so that a wider one is tried.
      return load > FULL && this.#fittingDepth(window) ? 0.5 : load;
    });
    return within(rest, 0n, count);
  }

  /** The length of the next unit. */
  #cut(cutter: Cutter, most: bigint, cost: Cost): bigint {
    const length = cutter.cut(most, { ...cost, longestNs: Math.max(DEEP_UNIT_NS, RAMP_SET_UPS * cost.setUpNs) });
    this.#rampNs = cutter.rampNs;
    return length;
  }

  /** Yields each unit as it ends, with its output. */
  async *#run(
    cut: Pick<Assignment<unknown, CandidateUnit>, "units" | "ledger" | "coverOf" | "shareOf">,
    ns: number,
    context: SieveContext,
  ): AsyncGenerator<[CandidateUnit, Float64Array], void, void> {
    const setup = { forms: this.spec.forms, ...this.#model.allowance };
    const threads = Math.min(this.#threads, threadsFor({ ns }, context));
    const waiting = Math.ceil(this.#capacity / PIECE_INDEXES) + 64;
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
    const depth = this.firstDepth(stretch);
    const passed = begun?.count ?? 0n;
    const cutter = new Cutter(this.#threads, this.#rampNs);
    const whole = this.#estimate(stretch, depth);
    const primes = primesBetween(0, Math.max(8, Number(min(depth, this.#model.rootIn(stretch)))));
    const setUpNs = FORM_COST.part + primes * whole.primeNs;
    const nextIn = (rest: Stretch): Stretch => {
      const estimate = (count: bigint): Estimate => this.#estimate(within(rest, 0n, count), depth);
      const count = this.#cut(cutter, rest.count, {
        nsOf: (count) => estimate(count).sieveNs,
        setUpNs,
        shortestNs: 2 * setUpNs,
        loadOf: (count, byTime) => Math.max(byTime, estimate(count).bytes / this.#model.allowance.memory),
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

  /** The share of a new window's time that `open` takes. */
  openingShare(stretch: Stretch): number {
    return Math.min(1, this.#estimate(stretch, this.firstDepth(stretch)).sieveNs / this.#nsOf(stretch));
  }

  /** Sieves a window on to the full depth, and yields it after each range of primes. */
  async *deepen(window: Window, context: SieveContext): AsyncGenerator<Window, void, void> {
    const { first, step, count } = window;
    const stretch = { first, step, count };
    const last = min(this.depth, this.#model.rootIn(stretch));
    const at = this.#model.estimator(stretch);
    const cutter = new Cutter(this.#threads, this.#rampNs);
    const shares = new WeakMap<CandidateUnit, number>();
    const start = window.depth < COMMON_DEPTH ? window.depth : max(window.depth, this.#skipped);
    const nsBetween = (above: bigint, depth: bigint): number => Math.max(1, at(depth).sieveNs - at(above).sieveNs);
    const wholeNs = nsBetween(max(start, this.#skipped > COMMON_DEPTH ? this.#skipped : 0n), last);
    const isWide = survivorsIn(window) > this.#capacity && this.capacityOf(window) === this.#wideCapacity;
    const screen = isWide ? screenOf(window.runs) : undefined;
    let runs = isWide ? window.runs : [joined(window.runs)];
    let left = survivorsIn(window);
    /** How many hits pass the screen, for each unit of the sum of the primes' reciprocals. */
    const passing = screen ? Number(count) * this.spec.forms.length * screen.filter(Boolean).length / screen.length : 0;
    const mostHits = this.#capacity / 8;
    const cut = (above: bigint): CandidateUnit => {
      const limit = above < COMMON_DEPTH && this.#skipped > COMMON_DEPTH ? min(COMMON_DEPTH, last) : last;
      const setUpNs = FORM_COST.part + SURVIVOR_SET_UP_NS * (isWide ? 0 : left) + BASE_NS * Math.sqrt(Number(above));
      const nsOf = (length: bigint): number => nsBetween(above, above + length);
      const loadOf = (length: bigint, byTime: number): number =>
        Math.max(byTime, passing * reciprocalsBetween(Number(above) + 2, Number(above + length)) / mostHits);
      const cost = { nsOf, setUpNs, shortestNs: setUpNs, leftNs: nsOf(last - above), loadOf };
      const depth = above + this.#cut(cutter, limit - above, cost);
      const unit = { ...stretch, above, depth, screen, known: isWide ? undefined : runs[0] };
      shares.set(unit, Math.min(1, nsBetween(above, depth) / wholeNs));
      return unit;
    };
    const skipped = this.#skipped;
    function* units(): Generator<CandidateUnit, void, void> {
      for (let above = start; above < last;) {
        const unit = cut(above);
        yield unit;
        above = unit.depth === COMMON_DEPTH ? skipped : unit.depth;
      }
    }
    const ledger = new Ledger(primesAbove(start, min(COMMON_DEPTH, last)), primesAbove(max(start, skipped), last));
    const assignment = {
      units: units(),
      ledger,
      coverOf: ({ above, depth }: CandidateUnit) => primesAbove(above, depth),
      shareOf: (unit: CandidateUnit) => shares.get(unit)!,
    };
    const hasWork = ledger.missing.length > 0 && left > 0;
    const begun = performance.now();
    let done = 0;
    let primeNs = at(last).primeNs / this.#threads;
    for await (const [unit, fallen] of hasWork ? this.#run(assignment, wholeNs, context) : []) {
      // A wide window has no room for a copy. Nothing reads its old runs, since the new ones are yielded at once.
      runs = runs.map((run) => without(run, fallen, isWide ? run : undefined));
      left = survivorsIn({ runs });
      // The model's time for a prime is scaled by how the clock compares with the model so far.
      done += shares.get(unit)! * wholeNs;
      const slowness = Math.min(MOST_SLOWNESS, (performance.now() - begun) * 1e6 / done);
      primeNs = at(unit.depth).primeNs * slowness;
      this.#noteRate(primeNs, unit.depth, left);
      yield { ...stretch, depth: unit.depth, runs };
      if (left === 0) break;
    }
    this.#noteRate(primeNs, last, left);
    this.#finished.primeNs += primeNs;
    this.#finished.survivors += left;
    if (last < this.depth) this.secondsPerFall = undefined;
    yield { ...stretch, depth: this.depth, runs };
  }

  /** A prime p strikes one candidate in p for each form. */
  #noteRate(primeNs: number, p: bigint, survivors: number): void {
    const falls = (this.#finished.survivors + survivors) * this.spec.forms.length / Number(p);
    this.secondsPerFall = falls > 0 ? (this.#finished.primeNs + primeNs) / falls / 1e9 : undefined;
  }

  explain(): QueryPlan {
    const window = this.widest(this.stretch, true);
    const windows = Number(this.stretch.count) / Number(window.count);
    const all = this.#estimate(this.stretch, this.depth);
    const opened = this.#estimate(window, this.firstDepth(window));
    const shallow = this.#estimate(window, this.#shallowDepth(window));
    const { memory } = this.#model.allowance;
    const isWide = opened.depth > shallow.depth;
    // Each part of a wide window takes its first primes again.
    const againNs = isWide
      ? Math.floor(opened.bytes / memory) * primeLoad(0, Number(opened.depth)) * opened.primeNs
      : 0;
    const listBytes = Float64Array.BYTES_PER_ELEMENT * opened.survivors / this.#threads;
    const bytes = (isWide ? memory + listBytes : SURVIVOR_BYTES * opened.survivors) + BLOCK_BYTES;
    const ns = windows * (this.#nsOf(window) + againNs);
    const whole = { ...all, wheelDepth: opened.wheelDepth, testNs: 0, ns, bytes };
    return describeSearch(this.#model, whole, this.#threads, { windows: Math.ceil(windows) });
  }
}
