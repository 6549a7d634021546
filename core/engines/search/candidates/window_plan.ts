/** Plans a sieve of candidates: its threads, its windows, and the depth to which each is sieved by parts. */

import { max, min } from "../../../foundation/arithmetic/integers.ts";
import { type Stretch, within } from "../../../foundation/arithmetic/stretch.ts";
import { longestFitting } from "../../../foundation/run/cutter.ts";
import { threadsFor } from "../../../foundation/run/policy.ts";
import type { QueryPlan } from "../../../foundation/run/query_plan.ts";
import { type Shard, sliceOf, WHOLE_JOB } from "../../../foundation/store/shard.ts";
import type { SieveContext } from "../../intervals/schedule.ts";
import { survivalOf } from "../census.ts";
import { CostModel, type Estimate, primeLoad, THREAD_BYTES, usableBytes } from "../cost.ts";
import { describeSearch } from "../explain.ts";
import { formsOf, type FormSpec } from "../form.ts";
import { BLOCK_BYTES, FORM_COST } from "../tuning.ts";
import { screenedAbove } from "./screening.ts";

/** Every shard sieves with the primes up to this, and they part the rest. Stored shards rely on it. */
export const COMMON_DEPTH = 2n ** 16n;
/** The bytes that each thread needs for a survivor: in its copy of the window, and in its field. */
export const SURVIVOR_BYTES = 64;
/** A window that takes less than this is sieved to its full depth at once. */
const SHORT_WINDOW_NS = 10e6;
/** Without a wheel sieve, threads share the window for the primes up to this. */
const DENSE_DEPTH = 4096n;
/** A wide window is opened with this share of the depth at most, since each of its parts needs those primes again. */
const OPENING_SHARE = 4n;

/** A window with this share of its capacity is taken to fit, which allows for rounding. */
const FULL = 1.001;

export class WindowPlan {
  /** The last prime of this shard, and the primes in (COMMON_DEPTH, skipped] that are left to other shards. */
  readonly depth: bigint;
  readonly skipped: bigint;
  readonly model: CostModel;
  readonly threads: number;
  /** The most survivors in a window, and in a wide one. */
  readonly capacity: number;
  readonly wideCapacity: number;

  /** The stretch has a candidate at least. */
  constructor(
    readonly spec: FormSpec,
    private readonly stretch: Stretch,
    depth: bigint,
    shard: Shard = WHOLE_JOB,
    context: SieveContext,
  ) {
    const forms = formsOf(spec);
    const own = sliceOf({ start: COMMON_DEPTH + 1n, stop: max(COMMON_DEPTH, depth) }, shard);
    this.skipped = own.start - 1n;
    this.depth = min(depth, own.stop);
    const allowance = { memory: usableBytes(context, 1), overrides: context.overrides };
    this.model = new CostModel(forms, survivalOf(forms, stretch), allowance);
    this.threads = threadsFor({ ns: this.#nsOf(stretch), bytes: THREAD_BYTES }, context);
    allowance.memory = usableBytes(context, this.threads);
    this.capacity = 1.9 * allowance.memory / SURVIVOR_BYTES;
    this.wideCapacity = this.threads * allowance.memory / Float64Array.BYTES_PER_ELEMENT;
  }

  estimate(stretch: Stretch, depth: bigint): Estimate {
    return this.model.estimator(stretch)(depth);
  }

  #nsOf(stretch: Stretch): number {
    const skipped = this.skipped > COMMON_DEPTH ? this.estimate(stretch, this.skipped).sieveNs : 0;
    return Math.max(FORM_COST.part, this.estimate(stretch, this.depth).sieveNs - skipped);
  }

  /** The depth to which threads sieve a usual window by parts: that of the wheel sieve in each part, if it has one. */
  #shallowDepth(window: Stretch): bigint {
    const { wheelDepth } = this.estimate(within(window, 0n, window.count / BigInt(this.threads) + 1n), this.depth);
    const isShort = this.#nsOf(window) < SHORT_WINDOW_NS || this.model.rootIn(window) < COMMON_DEPTH;
    const wanted = isShort ? this.depth : wheelDepth > 0 ? max(BigInt(wheelDepth), COMMON_DEPTH) : DENSE_DEPTH;
    return min(wanted, this.skipped > COMMON_DEPTH ? COMMON_DEPTH : this.depth);
  }

  /** The most survivors that a window may have at its depth. */
  capacityOf(window: Stretch & { depth: bigint }): number {
    const above = screenedAbove(this.model.forms, window);
    return above !== undefined && above <= window.depth ? this.wideCapacity : this.capacity;
  }

  /** The least depth, of those that pay, at which a new window's survivors fit the memory, if there is one. */
  #fittingDepth(window: Stretch): bigint | undefined {
    const at = this.model.estimator(window);
    const shallow = this.#shallowDepth(window);
    if (at(shallow).survivors <= FULL * this.capacity) return shallow;
    const above = this.skipped > COMMON_DEPTH ? undefined : screenedAbove(this.model.forms, window);
    for (let depth = max(shallow, above ?? this.depth); depth <= this.depth / OPENING_SHARE; depth *= 2n) {
      if (at(depth).survivors <= this.wideCapacity) return depth;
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
      const { survivors, bytes } = this.estimate(window, this.#shallowDepth(window));
      if (bytes === Infinity) return Infinity;
      const load = isNew ? survivors / this.capacity : 0;
      // A wide window counts as half full, so that a wider one is tried.
      return load > FULL && this.#fittingDepth(window) ? 0.5 : load;
    });
    return within(rest, 0n, count);
  }

  /** The share of a new window's time that sieving it by parts takes. */
  openingShare(stretch: Stretch): number {
    return Math.min(1, this.estimate(stretch, this.firstDepth(stretch)).sieveNs / this.#nsOf(stretch));
  }

  explain(): QueryPlan {
    const window = this.widest(this.stretch, true);
    const windows = Number(this.stretch.count) / Number(window.count);
    const all = this.estimate(this.stretch, this.depth);
    const opened = this.estimate(window, this.firstDepth(window));
    const shallow = this.estimate(window, this.#shallowDepth(window));
    const { memory } = this.model.allowance;
    const isWide = opened.depth > shallow.depth;
    // Each part of a wide window takes its first primes again.
    const againNs = isWide
      ? Math.floor(opened.bytes / memory) * primeLoad(0, Number(opened.depth)) * opened.primeNs
      : 0;
    const listBytes = Float64Array.BYTES_PER_ELEMENT * opened.survivors / this.threads;
    const bytes = (isWide ? memory + listBytes : SURVIVOR_BYTES * opened.survivors) + BLOCK_BYTES;
    const ns = windows * (this.#nsOf(window) + againNs);
    const whole = { ...all, wheelDepth: opened.wheelDepth, testNs: 0, ns, bytes };
    return describeSearch(this.model, whole, this.threads, { windows: Math.ceil(windows) });
  }
}
