/** The work of `candidates` for threads: sieves a stretch, or what has survived in it, with a range of primes. */

import { pieceOf, type Pieces, type Work } from "../../run/work.ts";
import { SIEVE_MODULE, SieveMachine } from "../../sieve/kernels.ts";
import { asShare } from "../../wasm/machine.ts";
import { formsOf } from "../form.ts";
import { FORMS_MODULE } from "../kernels.ts";
import { type Allowance, sieveRegion } from "../region_sieve.ts";
import { PIECE_INDEXES } from "../search_work.ts";
import { regionsOf, type Stretch } from "../stretch.ts";

/** The output is indexes, ascending: those that survive, or if some were `known` to, those of them that fall. */
export interface CandidateUnit extends Stretch {
  above: bigint;
  depth: bigint;
  known?: Float64Array;
}

/** The place of the first of some ascending numbers that is at least `least`. */
export function placeOf(numbers: Float64Array, least: number): number {
  let at = 0;
  for (let step = 2 ** 31; step >= 1; step /= 2) {
    if (at + step <= numbers.length && numbers[at + step - 1] < least) at += step;
  }
  return at;
}

/** Those of the ascending numbers `all` that are not among the ascending `others`. */
export function without(all: Float64Array, others: Float64Array): Float64Array {
  const left = new Float64Array(all.length);
  let count = 0;
  for (let i = 0, at = 0; i < all.length; i++) {
    while (at < others.length && others[at] < all[i]) at++;
    if (at === others.length || others[at] !== all[i]) left[count++] = all[i];
  }
  return left.subarray(0, count);
}

export function shifted(indexes: Float64Array, by: number): Float64Array {
  const copy = new Float64Array(indexes.length);
  for (let i = 0; i < copy.length; i++) copy[i] = indexes[i] + by;
  return copy;
}

export const CANDIDATE_UNITS: Work<Allowance & { forms: string[] }, CandidateUnit> = {
  name: "candidates",
  modules: [SIEVE_MODULE, FORMS_MODULE],
  open(setup) {
    const forms = formsOf(setup);
    const machine = new SieveMachine(setup.overrides?.logSegment);
    return function* (unit): Pieces {
      for (const region of regionsOf(forms, unit, unit.depth)) {
        const skipped = Number((region.first - unit.first) / unit.step);
        const ends = unit.known && [skipped, skipped + Number(region.count)].map((end) => placeOf(unit.known!, end));
        const before = ends && unit.known!.subarray(ends[0], ends[1]);
        if (before?.length === 0) continue;
        const request = { ...setup, ...unit, region, known: before && shifted(before, -skipped) };
        const sieving = asShare(Number(region.count) / Number(unit.count), sieveRegion(machine, forms, request));
        const left = shifted((yield* sieving) as Float64Array, skipped);
        const told = before ? without(before, left) : left;
        for (let at = 0; at < told.length; at += PIECE_INDEXES) yield pieceOf(told.subarray(at, at + PIECE_INDEXES));
      }
    };
  },
};
