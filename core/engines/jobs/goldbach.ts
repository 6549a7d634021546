/** The job that verifies Goldbach's conjecture, and finds the even numbers whose least prime p sets a record. */

import { max, min } from "../../foundation/arithmetic/integers.ts";
import { testPrime } from "../../foundation/arithmetic/primality.ts";
import { pieceOf, type Pieces } from "../../foundation/run/work.ts";
import type { SieveMachine } from "../../foundation/sieve/kernels.ts";
import { ALL_PRIMES } from "../../foundation/sieve/selection.ts";
import type { Table } from "../../foundation/sieve/table.ts";
import { GOLDBACH_COLUMNS, GOLDBACH_REACH, MAX_SCANNED_PLANES } from "../../foundation/sieve/tuning.ts";
import { EvenCover } from "./even_cover.ts";
import type { FoldingJob, Interval } from "./job.ts";
import { JOBS_MODULE } from "./kernels.ts";

export interface GoldbachCheck {
  /** The even numbers that were examined, as counted by the work done. */
  checked: bigint;
  /** Each n whose least p with n − p prime exceeds that of every earlier n, and that p. */
  records: [bigint, number][];
  /** The first n that is no sum of two primes. */
  counterexample: bigint | null;
}

/** From here on the larger prime of a partition is above every wheel prime, so a plane holds it. */
const FIRST_SIEVED = 16n;

/** The least prime p above `tried` for which n − p is prime, found by primality tests; or 0 if there is none. */
export function searchPartner(n: bigint, tried: number): number {
  for (let p = BigInt(tried + 1); 2n * p <= n; p++) if (testPrime(p) && testPrime(n - p)) return Number(p);
  return 0;
}

/**
 * Checks the even numbers of `part` against a table that starts `reach` before it, or at 0. Only an even whose least p
 * exceeds the record so far can matter, so the kernel stops at that prime and leaves those few evens as stragglers.
 * Yields one piece: the number of evens checked, and then each record's distance from the part's start and its p. The
 * first counterexample is given with p = 0.
 */
export function* verifyTable(machine: SieveMachine, table: Table, part: Interval, reach: number): Pieces {
  const { origin, wheel, columns } = table.block;
  const lead = Number(part.start - origin);
  const evens = yield* EvenCover.prepare(machine, table, lead, reach);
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
    // Records are frequent at first, and each leaves fewer stragglers. So the first steps are short.
    column = next;
    step = Math.min(GOLDBACH_COLUMNS, 2 * step);
    yield 0;
  }
  yield pieceOf([evens.checked, ...found]);
}

function decode(piece: ArrayLike<number>, { start }: Interval): GoldbachCheck {
  const verdict: GoldbachCheck = { checked: BigInt(piece[0]), records: [], counterexample: null };
  for (let at = 1; at < piece.length; at += 2) {
    const n = start + BigInt(piece[at]);
    const p = piece[at + 1];
    if (p === 0) verdict.counterexample ??= n;
    else if (p > (verdict.records.at(-1)?.[1] ?? 0)) verdict.records.push([n, p]);
  }
  return verdict;
}

export const GOLDBACH: FoldingJob<unknown, GoldbachCheck> = {
  name: "goldbach",
  modules: [JOBS_MODULE],
  requests: () => [{ selection: ALL_PRIMES, maxPlanes: MAX_SCANNED_PLANES, reach: GOLDBACH_REACH }],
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
