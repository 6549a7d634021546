/** A search's work for threads: sieves a part of the candidates, and tests the survivors. */

import { discard, shift } from "../../foundation/arithmetic/ascending.ts";
import { MAX_U128 } from "../../foundation/arithmetic/integers.ts";
import { LONG_MACHINES, type LongMachine } from "../../foundation/arithmetic/long/kernels.ts";
import { testPrime } from "../../foundation/arithmetic/primality.ts";
import { keepSolutions } from "./long/candidates.ts";
import { REPORT_MS } from "./long/tuning.ts";
import { pieceOf, type Pieces, type Work } from "../../foundation/run/work.ts";
import { SIEVE_MODULE, SieveMachine } from "../../sieve/kernels.ts";
import { asShare, type Steps } from "../../foundation/wasm/machine.ts";
import { type Form, formsOf } from "./form.ts";
import { FORMS_MODULE } from "./kernels.ts";
import { sieveRegion, unsplitIn } from "./region_sieve.ts";
import type { Allowance } from "./cost.ts";
import { type Region, regionsOf, type Stretch } from "./stretch.ts";

export interface SearchSetup extends Allowance {
  forms: string[];
  /** Whether only the number of solutions is wanted. */
  counts: boolean;
  descending: boolean;
}

/**
 * Each piece of a part's output has how many of its candidates are decided, in the order of the search; how many new
 * solutions there are among them; and unless the search counts, their indexes.
 */
export interface SearchPart extends Stretch {
  depth: bigint;
  /** The share of the part's time that sieving takes, and how many survivors are tested between two chances to stop. */
  sieveShare: number;
  batch: number;
}

/** The most solutions in a piece, which must be a small one. */
export const PIECE_INDEXES = 8000;

const RARE_BATCH = 64;
/** This many values are computed between two chances to pause. */
const UNPAUSED_VALUES = 16;

/** Proves probable primes, and throws if it cannot. */
export type Prover = (primes: bigint[]) => Steps;

/** The indexes at which the forms are all prime. The least value is tested first. */
function* testBatch(
  machine: LongMachine,
  forms: Form[],
  { first, step }: Region,
  indexes: Float64Array,
  prove?: Prover,
): Steps<number[]> {
  const candidates = [];
  let unpaused = 0;
  for (const index of indexes) {
    if (++unpaused % UNPAUSED_VALUES === 0) yield 0;
    const x = first + step * BigInt(index);
    const values: bigint[] = [];
    const mayBePrime = forms.every((form) => {
      const value = form.at(x) ?? 0n;
      values.push(value);
      return value > MAX_U128 || testPrime(value);
    });
    if (!mayBePrime) continue;
    candidates.push({ index, values, members: values.filter((n) => n > MAX_U128).sort((a, b) => a < b ? -1 : 1) });
  }
  const solutions = yield* keepSolutions(machine, candidates);
  if (prove) yield* prove(solutions.flatMap(({ values }) => values));
  return solutions.map(({ index }) => index);
}

/** The work of a search, under the `name` that core/worker.ts has for it. */
export function searchWork(name: string, prove?: Prover): Work<SearchSetup, SearchPart> {
  function open(setup: SearchSetup): (part: SearchPart) => Pieces {
    const { counts, descending, overrides } = setup;
    const forms = formsOf(setup);
    const sieves = new SieveMachine(overrides?.logSegment);

    function* searchRegion(machine: LongMachine, part: SearchPart, region: Region): Pieces {
      const { depth, sieveShare } = part;
      const skipped = Number((region.first - part.first) / part.step);
      const share = Number(region.count) / Number(part.count);
      const open = forms.filter((_, i) => region.roots[i] > depth);
      const known = yield* unsplitIn(forms, region);
      const request = { ...setup, region, known, above: 0n, depth, counts: counts && open.length === 0 };
      const survivors = yield* asShare(share * sieveShare, sieveRegion(sieves, forms, request));
      const through = descending ? Number(part.count) - skipped : skipped + Number(region.count);
      if (typeof survivors === "number") return yield pieceOf([through, survivors]);
      if (descending) survivors.reverse();
      const batch = open.length > 0 ? part.batch : PIECE_INDEXES;
      const found = new Float64Array(2 + PIECE_INDEXES);
      let count = 0;
      let due = 0;
      function takePiece(decided: number): Uint8Array {
        found.set([decided, count]);
        const piece = new Uint8Array(found.buffer, 0, 8 * (counts ? 2 : 2 + count));
        [count, due] = [0, performance.now() + REPORT_MS];
        return piece;
      }
      for (let at = 0; at < survivors.length; at += batch) {
        const some = survivors.subarray(at, at + batch);
        const passed = open.length > 0 ? yield* asShare(0, testBatch(machine, open, region, some, prove)) : some;
        found.set(passed, 2 + count);
        shift(found.subarray(2 + count, 2 + (count += passed.length)), skipped);
        yield share * (1 - sieveShare) * some.length / survivors.length;
        // A solution that was slow to find is told at once.
        const isDue = count + batch > PIECE_INDEXES || performance.now() >= due || (count > 0 && batch <= RARE_BATCH);
        if (isDue) {
          yield takePiece(descending ? Number(part.count) - skipped - some.at(-1)! : skipped + some.at(-1)! + 1);
        }
      }
      discard(survivors);
      if (count > 0) yield takePiece(through);
    }

    return (part) =>
      LONG_MACHINES.lend(function* (machine): Pieces {
        for (const region of regionsOf(forms, part, part.depth, descending)) {
          yield 0;
          if (region) yield* searchRegion(machine, part, region);
        }
        yield pieceOf([Number(part.count), 0]);
      });
  }
  return { name, modules: [SIEVE_MODULE, FORMS_MODULE], open };
}

export const FORM_SEARCH: Work<SearchSetup, SearchPart> = searchWork("formSearch");
