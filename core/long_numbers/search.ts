/** Finds the n-th prime above or below a long number. */

import { bitLength, MAX_NUMBER, MAX_U128, mod } from "../arithmetic/integers.ts";
import type { SieveContext } from "../intervals/schedule.ts";
import { forStage } from "../run/context.ts";
import { type QueryPlan, withoutSieve } from "../run/query_plan.ts";
import { runWork, runWorkSync } from "../run/run_work.ts";
import type { Assignment, WorkEvent } from "../run/work.ts";
import { ALL_PRIMES } from "../sieve/selection.ts";
import { densityOf } from "./plan.ts";
import type { LongStretch } from "./schedule.ts";
import { assignStretch, explainSolutions } from "./solutions.ts";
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

/** The search's assignment, and a function that is given its events in order and returns the prime once it has come. */
function openSearch(
  search: LongSearch,
  context: SieveContext,
): [Assignment<LongSetup, LongPart>, (event: WorkEvent<LongPart>) => bigint | undefined] | undefined {
  const stretch = stretchOf(search);
  if (stretch.candidates === 0n) return undefined;
  let left = Number(search.n);
  // Progress is towards a distance within which the prime nearly always lies.
  const reach = (left + 2 * Math.sqrt(left)) / densityOf(stretch.selections[0], bitLength(search.from));
  const assignment = assignStretch(stretch, context, reach);
  return [assignment, ({ unit, piece }) => {
    const tuples = piece ? assignment.read(unit, piece).tuples : [];
    return (left -= tuples.length) <= 0 ? tuples[tuples.length + left - 1][0] : undefined;
  }];
}

/** The prime, or undefined if the numbers end first. */
export async function searchLong(search: LongSearch, context: SieveContext): Promise<bigint | undefined> {
  const [assignment, take] = openSearch(search, context) ?? [];
  for await (const event of assignment ? runWork(assignment, forStage(context, 0, 0.99)) : []) {
    const prime = take!(event);
    if (prime !== undefined) return prime;
  }
}

/** Like `searchLong`, on the calling thread alone and with no turn of the event loop. */
export function searchLongSync(search: LongSearch): bigint | undefined {
  const [assignment, take] = openSearch(search, { threads: 1 }) ?? [];
  for (const event of assignment ? runWorkSync(assignment, {}) : []) {
    const prime = take!(event);
    if (prime !== undefined) return prime;
  }
}

export function explainSearch(search: LongSearch, context: SieveContext): QueryPlan {
  const stretch = stretchOf(search);
  return stretch.candidates > 0n ? explainSolutions(stretch, context) : withoutSieve("nothing to sieve");
}
