/**
 * The job that writes the paper's bit table of the odd numbers. It sieves the planes of a wheel, which skip most hits,
 * and weaves them together.
 */

import { max } from "../../foundation/arithmetic/integers.ts";
import { WOVEN_BITS, WOVEN_SOURCES } from "../../foundation/sieve/layout.ts";
import { ALL_PRIMES } from "../../foundation/sieve/selection.ts";
import { COST, MAX_SCANNED_PLANES } from "../../foundation/sieve/tuning.ts";
import type { Interval, Job } from "./job.ts";
import { JOBS_MODULE } from "./kernels.ts";

/** How many integers one byte of the table spans. */
export const NUMBERS_PER_BYTE = 16;

/** The index of the first of `segments` segments of 2^l bits, if they are centred on `midpoint`. */
export function firstSegmentAround(l: number, midpoint: bigint, segments: bigint): bigint {
  return max(0n, (midpoint >> BigInt(l + 1)) - segments / 2n);
}

export function tableBytes({ start, stop }: Interval): bigint {
  return (stop - start + 1n) / BigInt(NUMBERS_PER_BYTE);
}

/** The bytes of each plane that are woven at once. They make one piece at most. */
const WOVEN_AT_ONCE = 4096;

export const TABLE: Job<null> = {
  name: "table",
  modules: [JOBS_MODULE],
  requests: () => [{ selection: ALL_PRIMES, maxPlanes: MAX_SCANNED_PLANES, columnNs: COST.wovenColumn }],
  alignment: BigInt(NUMBERS_PER_BYTE),
  output: () => ({ bytes: 1 / NUMBERS_PER_BYTE, ns: 0 }),
  *read(machine, [source], _spec, part) {
    const { address, pitch, block } = yield* source.sieve();
    const { weave } = machine.load(JOBS_MODULE);
    const width = block.wheel / 2;
    const ones = machine.allocateFilled(WOVEN_AT_ONCE, 0xff);
    const zeros = machine.allocateFilled(WOVEN_AT_ONCE, 0);
    const out = machine.allocate(WOVEN_AT_ONCE * width + 16);
    // A part starts at an even number, so bit i of a column is that of the residue 2i + 1.
    const planes = Array.from({ length: width }, (_, bit) => block.residues.indexOf(2 * bit + 1));
    for (
      let at = address, left = Number(tableBytes(part));
      left > 0;
      at += WOVEN_AT_ONCE, left -= WOVEN_AT_ONCE * width
    ) {
      const sources = machine.u32.subarray(WOVEN_SOURCES / 4, WOVEN_SOURCES / 4 + WOVEN_BITS).fill(zeros);
      sources.set(planes.map((plane) => plane < 0 ? ones : at + pitch * plane));
      const bytes = Math.min(left, WOVEN_AT_ONCE * width);
      weave(Math.ceil(bytes / width), width, out);
      // The wheel's own odd primes lie in no plane.
      if (part.start === 0n && at === address) {
        for (const p of block.plan.wheelPrimes.slice(1)) machine.u8[out] &= ~(1 << (p - 1) / 2);
      }
      yield machine.u8.subarray(out, out + bytes);
    }
  },
};
