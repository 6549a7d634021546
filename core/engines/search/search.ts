/** Schedules a search by form: cuts its candidates into parts of equal time, each with its own depth. */

import { abridged, max, MAX_NUMBER, min } from "../../foundation/arithmetic/integers.ts";
import { PROVEN_BELOW } from "../../foundation/arithmetic/primality.ts";
import type { SieveContext } from "../intervals/schedule.ts";
import type { Interval } from "../jobs/job.ts";
import { Balancer } from "../../foundation/run/balancer.ts";
import { Ledger, numbered } from "../../foundation/run/ledger.ts";
import { threadsFor } from "../../foundation/run/policy.ts";
import { kernelsUpTo, type QueryPlan } from "../../foundation/run/query_plan.ts";
import { type Assignment, valuesOf, type Work, type WorkEvent } from "../../foundation/run/work.ts";
import { isBelow } from "./bounds.ts";
import { survivalOf } from "./census.ts";
import { CostModel, type Estimate, longestFitting, THREAD_BYTES, usableBytes } from "./cost.ts";
import { type Form, formsOf, type FormSpec } from "./form.ts";
import { PIECE_INDEXES, type SearchPart, type SearchSetup } from "./search_work.ts";
import { firstWhere, lastOf, type Stretch, stretchOf, within } from "./stretch.ts";
import {
  FIRST_PART_NS,
  FORM_COST,
  LEAST_PART_TESTS,
  PART_GROWTH,
  SAVED_PART_NS,
  SEARCH_PART_NS,
  TEST_BATCH_NS,
} from "./tuning.ts";

export interface Search {
  spec: FormSpec;
  stretch: Stretch;
  /** Whether only the number of solutions is wanted. */
  counts?: boolean;
  /** If the search ends after this many solutions: its direction, and their number. */
  descending?: boolean;
  wanted?: number;
}

/** New solutions, and how many of the stretch's candidates have been decided with them, in the order of the search. */
export interface Findings {
  decided: bigint;
  count: number;
  /** The solutions are first + step·j for these j. */
  first: bigint;
  indexes: Float64Array;
}

/** The index of the first candidate at which a form is known to be too large to test, and that form. */
export function firstTooLarge(forms: Form[], stretch: Stretch): { index: bigint; form: Form } | undefined {
  const isTooLarge = (form: Form, least: bigint, most: bigint): boolean => {
    const [low, high] = form.bounds(least, most);
    if (!isBelow(MAX_NUMBER, high) || least < most || isBelow(MAX_NUMBER, low)) return isBelow(MAX_NUMBER, high);
    const value = form.tryAt(least);
    return value === null || (value ?? 0n) > MAX_NUMBER;
  };
  const found = firstWhere(stretch, (least, most) => forms.some((form) => isTooLarge(form, least, most)));
  if (!found) return undefined;
  const index = found.isSure ? found.index : stretch.count - 1n;
  const x = stretch.first + stretch.step * index;
  const form = forms.find((form) => isTooLarge(form, x, x));
  return form && { index, form };
}

/** Throws if a form is too large to test anywhere in the stretch, as far as that can be seen at once. */
export function checkSizes(forms: Form[], stretch: Stretch): void {
  const found = firstTooLarge(forms, stretch);
  if (found) throw found.form.tooLarge(stretch.first + stretch.step * found.index);
}

/** Whether all the values in an interval of the variable are so small that a test proves them prime. */
export function areTestsExact(spec: FormSpec, interval: Interval): boolean {
  const forms = formsOf(spec);
  const isLong = (value: bigint | undefined | null): boolean => value === null || (value ?? 0n) >= PROVEN_BELOW;
  function mayBeLong(least: bigint, most: bigint): boolean {
    const loose = forms.filter((form) => !isBelow(form.bounds(least, most)[1], PROVEN_BELOW));
    return loose.some((form) => least < most || isLong(form.tryAt(least)));
  }
  return firstWhere(stretchOf(spec, interval), mayBeLong) === undefined;
}

/** The words for the forms' shapes in a plan. */
export function shapesOf(forms: Form[]): string {
  const names = forms.map(({ shape: { kind } }) =>
    kind === "Fermat" ? "polynomial" : kind === "opaque" ? "general" : kind
  );
  return [...new Set(names)].join(" and ");
}

/** Solutions are estimated over steps in which the variable grows by about this factor. */
const STEP_GROWTH = 8n;

function nsOf({ sieveNs, testNs }: Estimate): number {
  return sieveNs + testNs;
}

export class SearchSchedule {
  readonly #model: CostModel;
  readonly #threads: number;
  /** The candidates that the search is expected to need, and their estimate. */
  readonly #expected: bigint;
  readonly #whole: Estimate;
  readonly #waiting: number;

  /** The search has a candidate at least. */
  constructor(private readonly search: Search, private readonly context: SieveContext) {
    const { spec, stretch, wanted } = search;
    const forms = formsOf(spec);
    const allowance = { memory: usableBytes(context, 1), overrides: context.overrides };
    this.#model = new CostModel(forms, survivalOf(forms, stretch, true), allowance);
    this.#expected = wanted === undefined ? stretch.count : this.#reachFor(wanted);
    this.#whole = this.#estimate(0n, this.#expected);
    const units = Math.ceil(this.#whole.survivors / 2);
    this.#threads = threadsFor({ ns: nsOf(this.#whole), units, bytes: THREAD_BYTES }, context);
    allowance.memory = usableBytes(context, this.#threads);
    this.#waiting = Math.ceil(allowance.memory / 2 / (8 * PIECE_INDEXES));
  }

  /** The `count` candidates after the first `passed`, in the order of the search. */
  #partAt(passed: bigint, count: bigint): Stretch {
    const { stretch, descending } = this.search;
    return within(stretch, descending ? stretch.count - passed - count : passed, count);
  }

  /**
   * The candidates in which `wanted` solutions are expected. They are added up over growing steps, since a short
   * sequence has most of its primes among its first few values, which one estimate of the whole would not see.
   */
  #reachFor(wanted: number): bigint {
    const { stretch, descending } = this.search;
    let passed = 0n;
    for (let left = wanted; passed < stretch.count;) {
      const solutionsIn = (count: bigint): number =>
        this.#model.estimator(this.#partAt(passed, count), false)(1n).solutions;
      const rest = stretch.count - passed;
      const step = descending ? rest : min(rest, STEP_GROWTH * (passed + stretch.first / stretch.step + 1n));
      const solutions = solutionsIn(step);
      if (solutions > left) return passed + longestFitting(step, (count) => solutionsIn(count) <= left);
      left -= solutions;
      passed += step;
    }
    return passed;
  }

  #estimate(passed: bigint, count: bigint): Estimate {
    return this.#model.best(this.#partAt(passed, count), this.search.counts ?? false);
  }

  /** The longest part after the first `passed` candidates that has at most `most`, and takes about `ns` at most. */
  #fit(passed: bigint, most: bigint, ns: number, leastTests: number): [count: bigint, Estimate] {
    const solutions = this.#threads > 1 && !this.search.counts ? this.#waiting * PIECE_INDEXES / 2 : Infinity;
    const count = longestFitting(most, (count) => {
      const estimate = this.#estimate(passed, count);
      const isShort = nsOf(estimate) <= ns || (estimate.testNs > estimate.sieveNs && estimate.survivors <= leastTests);
      return isShort && estimate.bytes <= this.#model.allowance.memory && estimate.solutions <= solutions;
    });
    return [count, this.#estimate(passed, count)];
  }

  get #longestNs(): number {
    return this.context.partNs ? SAVED_PART_NS : SEARCH_PART_NS;
  }

  *#parts(shares: WeakMap<SearchPart, number>): Generator<SearchPart, void, void> {
    const { search: { stretch, wanted }, context: { ramp } } = this;
    const threads = this.#threads;
    const balancer = new Balancer(threads);
    // A search may end long before it is expected to, so it too starts with short parts.
    const startsShort = ramp || wanted !== undefined;
    let longest = startsShort && nsOf(this.#whole) > 100 * FIRST_PART_NS ? FIRST_PART_NS : Infinity;
    for (let passed = 0n, spent = 0; passed < stretch.count; longest *= PART_GROWTH ** (1 / threads)) {
      // A search that has not ended where it should have looks further by the same distance, or by a share of its way.
      const left = wanted === undefined ? stretch.count - passed : min(
        stretch.count - passed,
        max(this.#expected - passed, max(this.#expected / BigInt(Math.ceil(wanted ** 0.5)), passed / 8n) + 1n),
      );
      const leftNs = nsOf(this.#estimate(passed, left));
      const limit = Math.min(longest, this.#longestNs);
      const setUp = Math.max(FORM_COST.part, nsOf(this.#whole) / threads / 400);
      const evenNs = threads === 1 ? limit : wanted ? leftNs / threads / 4 : balancer.next(leftNs, setUp, limit);
      const leastTests = evenNs >= this.#longestNs ? LEAST_PART_TESTS : 2;
      const [count, estimate] = this.#fit(
        passed,
        left,
        Math.max(4 * FORM_COST.part, Math.min(limit, evenNs)),
        leastTests,
      );
      const batch = 2 *
        Math.ceil(Math.min(PIECE_INDEXES / 32, TEST_BATCH_NS * estimate.survivors / (1 + estimate.testNs) / 2));
      const part = {
        ...this.#partAt(passed, count),
        depth: estimate.depth,
        sieveShare: estimate.sieveNs / nsOf(estimate),
        batch,
      };
      const share = (1 - spent) * (count === left ? 1 : Math.min(1, nsOf(estimate) / leftNs)) * (wanted ? 0.7 : 1);
      shares.set(part, share);
      yield part;
      passed += count;
      spent += share;
    }
  }

  assign(work: Work<SearchSetup, SearchPart>): Assignment<SearchSetup, SearchPart, Findings> {
    const { spec: { forms }, stretch, counts = false, descending = false } = this.search;
    const shares = new WeakMap<SearchPart, number>();
    /** How many candidates come before a part, in the order of the search. */
    function passedAt(part: SearchPart): bigint {
      return (descending ? lastOf(stretch) - lastOf(part) : part.first - stretch.first) / stretch.step;
    }
    function read({ unit: part, piece }: WorkEvent<SearchPart>): Findings[] {
      if (!piece) return [];
      const values = valuesOf(piece);
      return [{
        decided: passedAt(part) + BigInt(values[0]),
        count: values[1],
        first: part.first,
        indexes: values.subarray(2),
      }];
    }
    return {
      work,
      setup: { forms, counts, descending, ...this.#model.allowance },
      units: this.#parts(shares),
      ledger: new Ledger(numbered("candidates", 0, stretch.count)),
      coverOf: (part) => numbered("candidates", passedAt(part), part.count),
      threads: this.#threads,
      waiting: this.#waiting,
      shareOf: (part) => shares.get(part)!,
      read,
    };
  }

  explain(): QueryPlan {
    const threads = this.#threads;
    const partNs = Math.min(this.#longestNs, nsOf(this.#whole) / (threads > 1 ? 2 * threads : 1));
    // The usual part is one from the middle, unless there is only one.
    let [count, usual] = this.#fit(0n, this.#expected, partNs, 2);
    if (count < this.#expected) [count, usual] = this.#fit(this.#expected / 2n, (this.#expected + 1n) / 2n, partNs, 2);
    const all = this.#model.estimator(this.#partAt(0n, this.#expected), this.search.counts ?? false)(usual.depth);
    const ns = (usual.testNs > 0 ? all.testNs : 0) + usual.sieveNs * Number(this.#expected) / Number(count);
    return {
      method: usual.testNs > 0 ? "sieve and tests" : "sieve",
      details: {
        shape: shapesOf(this.#model.forms),
        candidates: abridged(this.#expected),
        depth: String(usual.depth),
        survivors: roughly(usual.testNs > 0 ? all.survivors : all.solutions),
        yield: roughly(all.solutions),
      },
      kernels: kernelsUpTo({ "wheel sieve": usual.wheelDepth, "deep sieve": Number(usual.depth) }),
      threads,
      seconds: ns / threads / 1e9,
      bytes: Math.ceil(threads * (usual.bytes + 2 ** 22)),
    };
  }
}

/** An expected number, to three digits. */
export function roughly(value: number): number {
  return Number(value.toPrecision(3));
}
