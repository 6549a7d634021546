/** A search's work for threads: sieves a part of the candidates, and tests the survivors. */

import { discard, joined, shift } from "../../foundation/arithmetic/ascending.ts";
import { MAX_U128 } from "../../foundation/arithmetic/integers.ts";
import { LONG_MACHINES, LongMachine } from "../../foundation/arithmetic/long/kernels.ts";
import { testPrime } from "../../foundation/arithmetic/primality.ts";
import { candidateAt, indexIn, type Stretch } from "../../foundation/arithmetic/stretch.ts";
import { pieceOf, type Pieces, type Work } from "../../foundation/run/work.ts";
import { SIEVE_MODULE } from "../../foundation/sieve/kernels.ts";
import { asShare, type Steps } from "../../foundation/wasm/machine.ts";
import { Spare } from "../../foundation/wasm/spare.ts";
import type { Allowance } from "./cost.ts";
import { SEARCH_MACHINES, SearchMachine } from "./deep_sieve.ts";
import { type Form, formsOf } from "./form.ts";
import { FORMS_MODULE } from "./kernels.ts";
import { sieveRegion, unsplitIn } from "./region_sieve.ts";
import { type Region, regionsOf } from "./regions.ts";
import { keepSolutions } from "./testing.ts";
import { KEPT_PRIMES, LEAST_WHEEL_WIDTH, REPORT_MS } from "./tuning.ts";

export interface SearchSetup extends Allowance {
  /** These three are as in a `Search`. */
  sets: string[][];
  counts: boolean;
  descending: boolean;
}

/**
 * Each piece of a part's output has how many of its candidates are decided, in the order of the search; how many new
 * solutions there are among them; and unless the search counts, their indexes.
 */
export interface SearchPart extends Stretch {
  depth: bigint;
  /** The part's share of the whole search, and the share of its own time that sieving takes. */
  share: number;
  sieveShare: number;
  /** How many survivors are tested between two chances to stop. */
  batch: number;
}

/** The most solutions in a piece, which must be a small one. */
export const PIECE_INDEXES = 8000;

/** This many batches of a region tell their solutions at once. Later solutions wait for the next report. */
const EAGER_PIECES = 64;
/** Reports grow rarer: the time between two is at least this share of the region's time so far. */
const REPORT_SHARE = 1 / 32;
/** So a part has about this many pieces at most that are not full. */
export const SHORT_PIECES = 256;

/** This many values are computed between two chances to pause. */
const UNPAUSED_VALUES = 16;

/** Proves probable primes, and throws if it cannot. */
export type Prover = (primes: bigint[]) => Steps;

/** The survivors of several sets in one ascending list. With S sets, the index j of set s becomes S·j + s. */
function interleaved(lists: Float64Array[]): Float64Array {
  if (lists.length === 1) return lists[0];
  return joined(lists.map((indexes, set) => indexes.map((j) => lists.length * j + set))).sort();
}

/** Those of some survivors at which all the forms of their set are prime. The least value is tested first. */
function* testBatch(
  machine: LongMachine,
  sets: Form[][],
  region: Region,
  survivors: Float64Array,
  prove?: Prover,
): Steps<number[]> {
  const open = [];
  for (let at = 0; at < survivors.length; at++) {
    if (at % UNPAUSED_VALUES === UNPAUSED_VALUES - 1) yield 0;
    const index = survivors[at];
    const x = candidateAt(region, Math.floor(index / sets.length));
    const values: bigint[] = [];
    const mayBePrime = sets[index % sets.length].every((form) => {
      const value = form.at(x) ?? 0n;
      values.push(value);
      return value > MAX_U128 || testPrime(value);
    });
    if (!mayBePrime) continue;
    const members = values.filter((n) => n > MAX_U128);
    const isAscending = members.every((n, i) => i === 0 || members[i - 1] <= n);
    if (!isAscending) members.sort((a, b) => a < b ? -1 : 1);
    open.push({ index, values, members });
  }
  const solutions = yield* keepSolutions(machine, open);
  if (prove) yield* prove(solutions.flatMap(({ values }) => values));
  return solutions.map(({ index }) => index);
}

class Searcher {
  readonly #sets: Form[][];
  readonly #testers: Spare<LongMachine>;
  /** A machine that grows is too large to be left as a spare, so a run keeps one for its long parts. */
  #sieve?: SearchMachine;

  constructor(private readonly setup: SearchSetup, private readonly prove?: Prover) {
    const path = setup.overrides?.path;
    this.#sets = setup.sets.map((forms) => formsOf({ forms }));
    this.#testers = path ? new Spare(() => new LongMachine(path)) : LONG_MACHINES;
  }

  *search(part: SearchPart): Pieces {
    for (const region of regionsOf(this.#sets[0], part, part.depth, this.setup.descending)) {
      yield 0;
      if (region) yield* this.#testers.lend((tester) => this.#searchRegion(tester, part, region));
    }
    yield pieceOf([Number(part.count), 0]);
  }

  /** The survivors of a region, or if the search `counts` them, perhaps their number. */
  *#sieveSets(region: Region, depth: bigint, counts: boolean): Steps<Float64Array | number> {
    const { memory, overrides } = this.setup;
    const isShort = region.count < LEAST_WHEEL_WIDTH && depth <= KEPT_PRIMES && !overrides?.logSegment;
    if (!isShort) this.#sieve ??= new SearchMachine(overrides?.logSegment);
    const lists = [];
    for (const forms of this.#sets) {
      const request = { memory, overrides, region, known: yield* unsplitIn(forms, region), above: 0n, depth, counts };
      const sieve = (machine: SearchMachine) => sieveRegion(machine, forms, request);
      const left = yield* asShare(
        1 / this.#sets.length,
        this.#sieve ? sieve(this.#sieve) : SEARCH_MACHINES.lend(sieve),
      );
      if (typeof left === "number") return left;
      lists.push(left);
    }
    return interleaved(lists);
  }

  *#searchRegion(tester: LongMachine, part: SearchPart, region: Region): Pieces {
    const { counts, descending } = this.setup;
    const { depth, sieveShare } = part;
    const share = Number(region.count) / Number(part.count);
    const open = this.#sets.map((forms) => forms.filter((_, i) => region.roots[i] > depth));
    const needsTests = open[0].length > 0;
    const survivors = yield* asShare(share * sieveShare, this.#sieveSets(region, depth, counts && !needsTests));

    const skipped = Number(indexIn(part, region.first));
    /** How many of the part's candidates are decided with the region's candidate `j`. */
    const decidedWith = (j: number): number => descending ? Number(part.count) - skipped - j : skipped + j + 1;
    const throughRegion = decidedWith(descending ? 0 : Number(region.count) - 1);
    if (typeof survivors === "number") return yield pieceOf([throughRegion, survivors]);
    if (descending) survivors.reverse();

    const batch = needsTests ? part.batch : PIECE_INDEXES;
    const found = new Float64Array(2 + Math.min(PIECE_INDEXES, survivors.length));
    const begun = performance.now();
    let count = 0;
    let pieces = 0;
    let due = 0;
    function takePiece(decided: number): Uint8Array {
      const now = performance.now();
      const piece = new Uint8Array(found.buffer, 0, 8 * (counts ? 2 : 2 + count));
      found[0] = decided;
      found[1] = count;
      count = 0;
      pieces++;
      due = now + Math.max(REPORT_MS, REPORT_SHARE * (now - begun));
      return piece;
    }
    for (let at = 0; at < survivors.length; at += batch) {
      const some = survivors.subarray(at, at + batch);
      const passed = needsTests ? yield* asShare(0, testBatch(tester, open, region, some, this.prove)) : some;
      found.set(passed, 2 + count);
      shift(found.subarray(2 + count, 2 + count + passed.length), skipped * open.length);
      count += passed.length;
      yield share * (1 - sieveShare) * some.length / survivors.length;
      const isFull = count + batch > PIECE_INDEXES;
      const isNews = count > 0 && pieces < EAGER_PIECES;
      if (isFull || isNews || performance.now() >= due) {
        yield takePiece(decidedWith(Math.floor(some[some.length - 1] / open.length)));
      }
    }
    discard(survivors);
    if (count > 0) yield takePiece(throughRegion);
  }
}

/** The work of a search, under the `name` that core/worker.ts has for it. */
export function searchWork(name: string, prove?: Prover): Work<SearchSetup, SearchPart> {
  function open(setup: SearchSetup): (part: SearchPart) => Pieces {
    const searcher = new Searcher(setup, prove);
    return (part) => searcher.search(part);
  }
  return { name, modules: [SIEVE_MODULE, FORMS_MODULE], open };
}

export const SEARCH: Work<SearchSetup, SearchPart> = searchWork("search");
