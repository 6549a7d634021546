/** Finds the n-th prime above or below a long number. */

import { bitLength, MAX_NUMBER, MAX_U128, mod } from "../../../foundation/arithmetic/integers.ts";
import type { SieveContext } from "../../intervals/schedule.ts";
import type { QueryPlan } from "../../../foundation/run/query_plan.ts";
import type { Assignment } from "../../../foundation/run/work.ts";
import { ALL_PRIMES } from "../../../sieve/selection.ts";
import { densityOf } from "./plan.ts";
import type { LongStretch } from "./schedule.ts";
import { assignStretch, explainSolutions, type Solutions } from "./solutions.ts";
import type { LongPart, LongSetup } from "./work.ts";

/** The `n`-th prime strictly beyond `from` in a residue class, which is coprime to its modulus. */
export interface LongSearch {
  n: bigint;
  from: bigint;
  direction: bigint;
  modulus: bigint;
  residue: bigint;
}

/** The candidates as far as there are long numbers, or as far below 2^128 as any search can come. */
function stretchOf({ n, from, direction, modulus, residue }: LongSearch): LongStretch {
  const first = from + direction * (1n + mod(direction * (residue - from) - 1n, modulus));
  const room = direction > 0n ? MAX_NUMBER - first : first - (MAX_U128 >> 2n);
  return {
    selections: [modulus === 1n ? ALL_PRIMES : { modulus, residue, pattern: [0] }],
    first,
    candidates: room < 0n ? 0n : room / modulus + 1n,
    descending: direction < 0n,
    wanted: Number(n),
  };
}

/** The assignment whose first item is the prime. It has none if the numbers end first. */
export function assignSearch(
  search: LongSearch,
  context: SieveContext,
): Assignment<LongSetup, LongPart, bigint> | undefined {
  const stretch = stretchOf(search);
  let left = Number(search.n);
  // Progress is towards a distance within which the prime nearly always lies.
  const reach = (left + 2 * Math.sqrt(left)) / densityOf(stretch.selections[0], bitLength(search.from));
  const take = ({ tuples }: Solutions): bigint[] =>
    (left -= tuples.length) <= 0 ? tuples[tuples.length + left - 1] : [];
  return assignStretch(stretch, context, take, reach);
}

export function explainSearch(search: LongSearch, context: SieveContext): QueryPlan {
  return explainSolutions(stretchOf(search), context);
}
