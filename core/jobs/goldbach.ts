/** Verifies Goldbach's conjecture, and finds the record minimal partitions. */

import { max, min } from "../arithmetic/integers.ts";
import { testPrime } from "../arithmetic/primality.ts";
import { pieceOf, type Pieces } from "../run/work.ts";
import type { SieveMachine } from "../sieve/kernels.ts";
import { ALL_PRIMES } from "../sieve/selection.ts";
import type { Table } from "../sieve/table.ts";
import { GOLDBACH_COLUMNS, GOLDBACH_REACH, MAX_SCANNED_PLANES } from "../sieve/tuning.ts";
import { Evens } from "./evens.ts";
import type { Interval, Summary } from "./job.ts";
import { JOBS_MODULE } from "./kernels.ts";

export interface Verdict {
  /** The even numbers that were examined, as counted by the work done. */
  checked: bigint;
  /** Each n whose least p with n − p prime exceeds that of every earlier n, and that p. */
  records: [bigint, number][];
  /** The first n that is no sum of two primes. */
  counterexample: bigint | null;
}

/** From here on the larger prime of a partition is above every wheel prime, so a plane holds it. */
const FIRST_SIEVED = 16n;

/** The exact search: the least prime p above `tried` for which n − p is prime, or 0. */
function searchPartner(n: bigint, tried: number): number {
  for (let p = BigInt(tried + 1); 2n * p <= n; p++) if (testPrime(p) && testPrime(n - p)) return Number(p);
  return 0;
}

/**
 * Checks the evens of `part` against a table that starts `reach` before it, or at 0. Only an even that outlasts
 * the record so far can matter, so the kernel stops there and leaves those few as stragglers. Yields one piece: the
 * count of evens, then each record's distance from the part's start and its p, or 0 for the first counterexample.
 */
export function* verifyTable(machine: SieveMachine, table: Table, part: Interval, reach: number): Pieces {
  const { origin, wheel, columns } = table.block;
  const lead = Number(part.start - origin);
  const evens = yield* Evens.prepare(machine, table, lead, reach);
  const found: number[] = [];
  let record = 0;
  let refuted = false;

  for (let column = Math.floor(lead / wheel), step = 1; column < columns;) {
    const next = column - column % step + step;
    for (const [distance, partner] of evens.cover(column, next, record)) {
      const p = partner || searchPartner(origin + BigInt(distance), reach);
      if (p > record || (p === 0 && !refuted)) found.push(distance - lead, p);
      record = Math.max(record, p);
      refuted ||= p === 0;
    }
    // Records come thick at first, and each one thins out the stragglers.
    column = next;
    step = Math.min(GOLDBACH_COLUMNS, 2 * step);
    yield 0;
  }
  yield pieceOf([evens.checked, ...found]);
}

function decode(piece: ArrayLike<number>, { start }: Interval): Verdict {
  const verdict: Verdict = { checked: BigInt(piece[0]), records: [], counterexample: null };
  for (let at = 1; at < piece.length; at += 2) {
    const n = start + BigInt(piece[at]);
    const p = piece[at + 1];
    if (p === 0) verdict.counterexample ??= n;
    else if (p > (verdict.records.at(-1)?.[1] ?? 0)) verdict.records.push([n, p]);
  }
  return verdict;
}

export const GOLDBACH: Summary<unknown, Verdict> = {
  name: "goldbach",
  modules: [JOBS_MODULE],
  request: () => [{ selection: ALL_PRIMES, maxPlanes: MAX_SCANNED_PLANES, reach: GOLDBACH_REACH }],
  *read(machine, [source], _spec, part) {
    yield* verifyTable(machine, yield* source.sieve(), part, GOLDBACH_REACH);
  },
  open(_spec, slice) {
    const found: number[] = [];
    for (let n = max(4n, slice.start + slice.start % 2n); n <= min(slice.stop, FIRST_SIEVED - 1n); n += 2n) {
      found.push(Number(n - slice.start), searchPartner(n, 1));
    }
    const rest = { start: max(slice.start, FIRST_SIEVED), stop: slice.stop };
    return { result: decode([found.length / 2, ...found], slice), rest };
  },
  decode,
  join(_spec, earlier, later) {
    const record = earlier.records.at(-1)?.[1] ?? 0;
    return {
      checked: earlier.checked + later.checked,
      records: [...earlier.records, ...later.records.filter(([, p]) => p > record)],
      counterexample: earlier.counterexample ?? later.counterexample,
    };
  },
};
