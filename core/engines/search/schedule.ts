/** Schedules a search: picks its threads, and cuts its candidates into parts, each with its own depth. */

import { abridged, max, MAX_U128, min } from "../../foundation/arithmetic/integers.ts";
import { ahead, indexIn, lastOf, type Stretch } from "../../foundation/arithmetic/stretch.ts";
import { Cutter, longestFitting } from "../../foundation/run/cutter.ts";
import { Ledger, numbered } from "../../foundation/run/ledger.ts";
import { threadsFor } from "../../foundation/run/policy.ts";
import { type QueryPlan, withoutSieve } from "../../foundation/run/query_plan.ts";
import { FIRST_UNIT_NS } from "../../foundation/run/tuning.ts";
import { type Assignment, valuesOf, type Work, type WorkEvent } from "../../foundation/run/work.ts";
import { PART_NS } from "../../foundation/sieve/tuning.ts";
import type { SieveContext } from "../intervals/schedule.ts";
import { survivalOf } from "./census.ts";
import { CostModel, type Estimate, THREAD_BYTES, usableBytes } from "./cost.ts";
import { describeSearch, luckIn } from "./explain.ts";
import { formsOf } from "./form.ts";
import * as tuning from "./tuning.ts";
import { PIECE_INDEXES, SEARCH, type SearchPart, type SearchSetup, SHORT_PIECES } from "./work.ts";

export interface Search {
  /**
   * A candidate is a solution if all the forms of one set are prime there. Only tuplets of long numbers have several
   * sets. Those are alike in length and in size, and the small primes leave no candidate to two of them.
   */
  sets: string[][];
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
  /** The solutions are first + step·j for these j. With S sets, the j of set s stands here as S·j + s. */
  first: bigint;
  indexes: Float64Array;
}

/** Solutions are estimated over steps in which the variable grows by about this factor. */
const STEP_GROWTH = 8n;
/** One thread sieves this many standard deviations beyond the expected end of a search, and stops testing in time. */
const AMPLE_DEVIATIONS = 3;
/** A search that is expected to be this long may end far sooner, if its values grow quickly. */
const RAMPED_NS = 1e9;
/** Where the end of a search is a matter of chance, its expected end counts as this share of the progress left. */
const EXPECTED_SHARE = 0.7;

class SearchSchedule {
  readonly #threads: number;
  readonly #model: CostModel;
  /** Whether the forms are linear, so that solutions are about as likely everywhere. */
  readonly #isEven: boolean;
  /** The candidates that the search is expected to need, and how many times as many it sieves at a time. */
  readonly #expected: bigint;
  readonly #ampleness: number = 1;
  /** The estimate that was last asked for. */
  #last?: { passed: bigint; count: bigint; estimate: Estimate };

  /** The search has a candidate at least. */
  constructor(private readonly search: Search, private readonly context: SieveContext) {
    const { sets, stretch, counts, wanted } = search;
    const forms = formsOf({ forms: sets[0] });
    const survival = survivalOf(forms, stretch, true);
    const modelOn = (threads: number, tested: number): CostModel => {
      const allowance = { memory: usableBytes(context, threads), overrides: context.overrides };
      return new CostModel(forms, survival, allowance, { counts, tested, sets: sets.length });
    };
    this.#isEven = forms.every(({ shape }) => shape.kind === "linear");
    this.#model = modelOn(1, 1);
    this.#expected = wanted === undefined ? min(stretch.count, MAX_U128) : this.#reachFor(wanted);
    this.#threads = context.threads === 1 ? 1 : this.#chooseThreads();
    if (wanted && this.#isEven && this.#threads === 1) this.#ampleness += AMPLE_DEVIATIONS / Math.sqrt(wanted);
    this.#model = modelOn(this.#threads, 1 / this.#ampleness);
    this.#last = undefined;
  }

  #chooseThreads(): number {
    const { ns, survivors, firstTest } = this.#estimate(0n, this.#expected);
    return threadsFor({ ns, units: Math.ceil(survivors / firstTest.lanes), bytes: THREAD_BYTES }, this.context);
  }

  /** The `count` candidates after the first `passed`, in the order of the search. */
  #partAt(passed: bigint, count: bigint): Stretch {
    return ahead(this.search.stretch, passed, count, this.search.descending);
  }

  #estimate(passed: bigint, count: bigint): Estimate {
    if (this.#last?.passed !== passed || this.#last.count !== count) {
      this.#last = { passed, count, estimate: this.#model.best(this.#partAt(passed, count)) };
    }
    return this.#last.estimate;
  }

  /**
   * The candidates in which `wanted` solutions are expected. They are added up over growing steps, since a short
   * sequence has most of its primes among its first few values, which one estimate of the whole would not see.
   */
  #reachFor(wanted: number): bigint {
    const { stretch, descending } = this.search;
    const all = min(stretch.count, MAX_U128);
    let passed = 0n;
    for (let left = wanted; passed < all;) {
      const solutionsIn = (count: bigint): number => this.#model.estimator(this.#partAt(passed, count))(1n).solutions;
      const rest = all - passed;
      const step = descending ? rest : min(rest, STEP_GROWTH * (passed + stretch.first / stretch.step + 1n));
      const count = longestFitting(step, (count) => solutionsIn(count) / left);
      if (count < step) return passed + count;
      left -= solutionsIn(step);
      passed += step;
    }
    return passed;
  }

  /** How many candidates the search now looks ahead. Past its expected end, that is a share of its way. */
  #lookahead(passed: bigint): bigint {
    const { stretch, wanted } = this.search;
    const rest = min(stretch.count - passed, MAX_U128);
    if (wanted === undefined) return rest;
    const ample = BigInt(Math.ceil(Number(this.#expected) * this.#ampleness));
    const deviation = ample / BigInt(Math.ceil(Math.sqrt(wanted)));
    return min(rest, max(ample - passed, max(deviation, passed / 8n) + 1n));
  }

  get #longestNs(): number {
    const { partNs } = this.context;
    return partNs ? tuning.SAVED_PART_FACTOR * partNs : tuning.SEARCH_PART_NS;
  }

  /** The time of the first part. A listing's is never very long, since nothing is printed while a part is sieved. */
  get #firstNs(): number {
    const { wanted, counts } = this.search;
    const mayEndSoon = wanted !== undefined && !this.#isEven;
    if (this.context.ramp || mayEndSoon) {
      const isLong = this.#isEven || this.#estimate(0n, this.#expected).ns > RAMPED_NS;
      if (isLong) return FIRST_UNIT_NS;
    }
    return counts || wanted ? Infinity : PART_NS;
  }

  /** How many of the `left` candidates after the first `passed` the next part has. */
  #cut(cutter: Cutter, passed: bigint, left: bigint, setUpNs: number): bigint {
    const threads = this.#threads;
    const { ns: leftNs, firstTest } = this.#estimate(passed, left);
    const isRace = threads > 1 && this.search.wanted !== undefined;
    const longestNs = Math.min(this.#longestNs, isRace ? leftNs / threads / tuning.SEARCH_ROUNDS : Infinity);
    const isLongest = Math.min(cutter.rampNs, longestNs, leftNs / threads) >= this.#longestNs;
    const leastTests = isLongest ? tuning.LEAST_PART_TESTS : firstTest.lanes;
    return cutter.cut(left, {
      nsOf: (count) => this.#estimate(passed, count).ns,
      setUpNs,
      shortestNs: tuning.SHORTEST_PART_NS,
      longestNs,
      loadOf: (count, byTime) => {
        const { testNs, sieveNs, survivors, bytes } = this.#estimate(passed, count);
        const byTests = testNs > sieveNs ? survivors / leastTests : Infinity;
        return Math.max(Math.min(byTime, byTests), bytes / this.#model.allowance.memory);
      },
    });
  }

  /** How many survivors are tested together: an even number, where two share the lanes of a vector. */
  #batchFor({ survivors, testNs, firstTest: { lanes } }: Estimate, count: bigint): number {
    const inTime = tuning.TEST_BATCH_NS * survivors / (1 + testNs);
    const expected = this.search.wanted ? survivors * Number(this.#expected) / Number(count) : Infinity;
    const wanted = Math.min(tuning.MOST_BATCH, inTime, expected / tuning.BATCHES_PER_SEARCH);
    // Few survivors pass their first test, so a pair of them is rare in a smaller batch.
    const least = this.#model.forms.length > 1 && wanted > 1 ? 2 : 1;
    return lanes * Math.max(least, Math.floor(wanted / lanes));
  }

  *#parts(): Generator<SearchPart, void, void> {
    const { stretch, wanted } = this.search;
    const cutter = new Cutter(this.#threads, this.#firstNs);
    const threadNs = this.#threads > 1 ? this.#estimate(0n, this.#expected).ns / this.#threads : 0;
    const setUpNs = tuning.CUTTING_LOSS * Math.min(threadNs, cutter.rampNs, this.#longestNs);
    for (let passed = 0n, spent = 0; passed < stretch.count;) {
      const left = this.#lookahead(passed);
      const leftNs = this.#estimate(passed, left).ns;
      const count = this.#cut(cutter, passed, left, setUpNs);
      const estimate = this.#estimate(passed, count);
      const share = (1 - spent) * Math.min(1, estimate.ns / leftNs) * (wanted ? EXPECTED_SHARE : 1);
      const { depth, sieveNs, testNs } = estimate;
      const batch = this.#batchFor(estimate, count);
      yield { ...this.#partAt(passed, count), depth, sieveShare: sieveNs / (sieveNs + testNs), batch, share };
      passed += count;
      spent += share;
    }
  }

  assign(work: Work<SearchSetup, SearchPart>): Assignment<SearchSetup, SearchPart, Findings> {
    const { sets, stretch, counts = false, descending = false } = this.search;
    const { memory, overrides } = this.#model.allowance;
    /** How many candidates come before a part, in the order of the search. */
    function passedAt(part: SearchPart): bigint {
      return descending ? stretch.count - 1n - indexIn(stretch, lastOf(part)) : indexIn(stretch, part.first);
    }
    function read({ unit: part, piece }: WorkEvent<SearchPart>): Findings[] {
      if (!piece) return [];
      const values = valuesOf(piece);
      const decided = passedAt(part) + BigInt(values[0]);
      return [{ decided, count: values[1], first: part.first, indexes: values.subarray(2) }];
    }
    return {
      work,
      setup: { sets, counts, descending, memory, overrides },
      units: this.#parts(),
      ledger: new Ledger(numbered("candidates", 0, stretch.count)),
      coverOf: (part) => numbered("candidates", passedAt(part), part.count),
      threads: this.#threads,
      // A part's solutions take less than a fifth of its memory, so they never wait for room.
      waiting: SHORT_PIECES + Math.ceil(memory / 2 / (8 * PIECE_INDEXES)),
      shareOf: (part) => part.share,
      read,
    };
  }

  explain(): QueryPlan {
    const expected = this.#expected;
    const partAfter = (passed: bigint, left: bigint): bigint => this.#cut(new Cutter(this.#threads), passed, left, 0);
    // The usual part is one from the middle, unless there is only one.
    const middle = partAfter(0n, expected) < expected ? expected / 2n : 0n;
    const count = partAfter(middle, expected - middle);
    const usual = this.#estimate(middle, count);
    const all = this.#model.estimator(this.#partAt(0n, expected))(usual.depth);
    const luck = this.search.wanted === undefined ? luckIn(this.#model, this.search.stretch, all) : 1;
    const testNs = usual.testNs > 0 ? Math.max(1, luck * all.testNs) : 0;
    const ns = testNs + usual.sieveNs * Number(expected) / Number(count);
    const { wheelDepth, bytes } = usual;
    const whole = { ...all, survivors: luck * all.survivors, wheelDepth, bytes, testNs, ns };
    return describeSearch(this.#model, whole, this.#threads, { candidates: abridged(expected) });
  }
}

/** The assignment whose items are the search's findings, in order. `work` may add proofs. */
export function assignSearch(
  search: Search,
  context: SieveContext,
  work: Work<SearchSetup, SearchPart> = SEARCH,
): Assignment<SearchSetup, SearchPart, Findings> | undefined {
  return search.stretch.count > 0n ? new SearchSchedule(search, context).assign(work) : undefined;
}

export function explainSearch(search: Search, context: SieveContext): QueryPlan {
  return search.stretch.count > 0n ? new SearchSchedule(search, context).explain() : withoutSieve("nothing to sieve");
}
