/** The work of `candidates` for threads: sieves a stretch, or what has survived in it, with a range of primes. */

import { discard, placeOf, shift, without } from "../../../foundation/arithmetic/ascending.ts";
import type { Stretch } from "../../../foundation/arithmetic/stretch.ts";
import type { Pieces, Work } from "../../../foundation/run/work.ts";
import { SIEVE_MODULE } from "../../../foundation/sieve/kernels.ts";
import { asShare } from "../../../foundation/wasm/machine.ts";
import type { Allowance } from "../cost.ts";
import { SearchMachine } from "../deep_sieve.ts";
import { formsOf } from "../form.ts";
import { FORMS_MODULE } from "../kernels.ts";
import { sieveRegion } from "../region_sieve.ts";
import { regionsOf } from "../regions.ts";
import { PIECE_INDEXES } from "../work.ts";
import { screenedHits } from "./screening.ts";

/**
 * The output is indexes, ascending: those that survive, or if some were `known` to, those of them that fall. With
 * a `screen` in the place of those, it is all the hits that pass that.
 */
export interface CandidateUnit extends Stretch {
  above: bigint;
  depth: bigint;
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
      for (const region of regionsOf(forms, unit, unit.depth)) {
        yield 0;
        if (!region) continue;
        const skipped = Number((region.first - unit.first) / unit.step);
        const ends = unit.known && [skipped, skipped + Number(region.count)].map((end) => placeOf(unit.known!, end));
        const before = ends && unit.known!.subarray(ends[0], ends[1]);
        if (before?.length === 0) continue;
        const request = {
          ...setup,
          ...unit,
          region,
          known: skipped > 0 && before ? shift(before.slice(), -skipped) : before,
        };
        const sieving = asShare(Number(region.count) / Number(unit.count), sieveRegion(machine, forms, request));
        const left = shift((yield* sieving) as Float64Array, skipped);
        const told = before ? without(before, left) : left;
        yield* piecesOf(told);
        new Set([left, told]).forEach(discard);
      }
    };
  },
};
