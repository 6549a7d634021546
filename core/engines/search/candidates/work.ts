/** The work of `candidates` for threads: sieves a stretch, or what has survived in it, with a range of primes. */

import { discard, without } from "../../../foundation/arithmetic/ascending.ts";
import type { Stretch } from "../../../foundation/arithmetic/stretch.ts";
import type { Pieces, Work } from "../../../foundation/run/work.ts";
import { SIEVE_MODULE } from "../../../foundation/sieve/kernels.ts";
import type { Allowance } from "../cost.ts";
import { SearchMachine } from "../deep_sieve.ts";
import { formsOf } from "../form.ts";
import { FORMS_MODULE } from "../kernels.ts";
import { sieveStretch } from "../stretch_sieve.ts";
import { PIECE_INDEXES } from "../work.ts";
import type { PrimeRange } from "./prime_ranges.ts";
import { screenedHits } from "./screening.ts";

/**
 * The output is indexes, ascending: those that survive, or if some were `known` to, those of them that fall. With
 * a `screen` in the place of those, it is all the hits that pass that.
 */
export interface CandidateUnit extends Stretch, PrimeRange {
  known?: Float64Array;
  screen?: Uint8Array;
}

function* piecesOf(indexes: Float64Array): Pieces {
  const bytes = new Uint8Array(indexes.buffer, indexes.byteOffset, indexes.byteLength);
  for (let at = 0; at < bytes.length; at += 8 * PIECE_INDEXES) yield bytes.subarray(at, at + 8 * PIECE_INDEXES);
}

export const CANDIDATE_UNITS: Work<Allowance & { forms: string[] }, CandidateUnit> = {
  name: "candidates",
  modules: [SIEVE_MODULE, FORMS_MODULE],
  open(setup) {
    const forms = formsOf(setup);
    const machine = new SearchMachine(setup.overrides?.logSegment);
    return function* (unit): Pieces {
      const { screen } = unit;
      if (screen) return yield* piecesOf(yield* screenedHits(machine, forms, { ...setup, ...unit, screen }));
      for (const step of sieveStretch(machine, forms, { ...setup, ...unit })) {
        if (typeof step === "number") {
          yield step;
          continue;
        }
        const told = step.before ? without(step.before, step.left) : step.left;
        yield* piecesOf(told);
        new Set([step.left, told]).forEach(discard);
      }
    };
  },
};
