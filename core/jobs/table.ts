/** The job that writes the paper's bit table of the odd numbers, which is the single plane of the wheel 2. */

import { max } from "../arithmetic/integers.ts";
import { piecesAt } from "../run/work.ts";
import { ALL_PRIMES } from "../sieve/selection.ts";
import type { Interval, Job } from "./job.ts";

/** How many integers one byte of the table spans. */
export const NUMBERS_PER_BYTE = 16;

/** The index of the first of `segments` segments of 2^l bits, if they are centred on `midpoint`. */
export function firstSegmentAround(l: number, midpoint: bigint, segments: bigint): bigint {
  return max(0n, (midpoint >> BigInt(l + 1)) - segments / 2n);
}

export function tableBytes({ start, stop }: Interval): bigint {
  return (stop - start + 1n) / BigInt(NUMBERS_PER_BYTE);
}

export const TABLE: Job<null> = {
  name: "table",
  requests: () => [{ selection: ALL_PRIMES, maxPlanes: 1 }],
  alignment: BigInt(NUMBERS_PER_BYTE),
  output: () => ({ bytes: 1 / NUMBERS_PER_BYTE, ns: 0 }),
  *read(machine, [source], _spec, part) {
    const { address } = yield* source.sieve();
    yield* piecesAt(machine, address, Number(tableBytes(part)));
  },
};
