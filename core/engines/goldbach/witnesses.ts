/** Chooses the evens whose partitions a verdict shows as witnesses. */

import { max, min } from "../../foundation/arithmetic/integers.ts";
import type { Interval } from "../jobs/job.ts";

/** They are all held in memory, and in every checkpoint. */
export const MAX_WITNESSES = 100_000n;

/** An interval, and how many of its evens are to be witnesses. */
export interface Witnessed extends Interval {
  witnesses: number;
}

/** The first even from 4 on in an interval, and how many such evens it has. */
export function evensOf({ start, stop }: Interval): { first: bigint; count: bigint } {
  const first = max(4n, start + start % 2n);
  return { first, count: first > stop ? 0n : (stop - first) / 2n + 1n };
}

/** The witnesses of a job that lie in a `part`. Each is the middle one of an equal share of the job's evens. */
export function* witnessesIn(job: Witnessed, part: Interval): Generator<bigint, void, void> {
  const { first, count } = evensOf(job);
  const wanted = min(count, BigInt(job.witnesses));
  if (wanted === 0n) return;
  for (let share = max(0n, (part.start - first) / 2n * wanted / count - 1n); share < wanted; share++) {
    const n = first + 2n * ((2n * share + 1n) * count / (2n * wanted));
    if (n > part.stop) return;
    if (n >= part.start) yield n;
  }
}
