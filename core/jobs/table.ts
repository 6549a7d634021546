/**
 * The job that writes the paper's bit table of the odd numbers. It sieves the planes of a wheel, which skip most hits,
 * and weaves them together.
 */

import { max } from "../arithmetic/integers.ts";
import { PIECE_BYTES } from "../run/tuning.ts";
import type { Block } from "../sieve/block.ts";
import type { SieveMachine } from "../sieve/kernels.ts";
import { STRETCH, WOVEN_PATTERNS } from "../sieve/layout.ts";
import { ALL_PRIMES } from "../sieve/selection.ts";
import { COST, MAX_SCANNED_PLANES } from "../sieve/tuning.ts";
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

/** Writes the patterns of wat/jobs/weave.wat, for a block whose origin is even. */
function writePatterns(machine: SieveMachine, { wheel, residues }: Block): void {
  const patterns = machine.u8.subarray(WOVEN_PATTERNS, WOVEN_PATTERNS + 16 * 256 * MAX_SCANNED_PLANES / 8).fill(0);
  function set(pattern: number, residue: number): void {
    const bit = (residue - 1) / 2;
    patterns[16 * pattern + (bit >> 3) + Number(bit >= 56)] |= 1 << bit % 8;
  }
  // The odd numbers of no plane are sieved out, whatever the first byte is.
  for (let residue = 1; residue < wheel; residue += 2) {
    if (!residues.includes(residue)) set(0, residue);
  }
  for (let plane = 0; plane < MAX_SCANNED_PLANES; plane++) {
    // The values with this plane's bit are those below it, and that bit.
    const first = 256 * (plane >> 3);
    const values = 1 << plane % 8;
    patterns.copyWithin(16 * (first + values), 16 * first, 16 * (first + values));
    for (let value = values; plane < residues.length && value < 2 * values; value++) {
      set(first + value, residues[plane]);
    }
  }
}

export const TABLE: Job<null> = {
  name: "table",
  modules: [JOBS_MODULE],
  requests: () => [{ selection: ALL_PRIMES, maxPlanes: MAX_SCANNED_PLANES, columnNs: COST.wovenColumn }],
  alignment: BigInt(NUMBERS_PER_BYTE),
  output: () => ({ bytes: 1 / NUMBERS_PER_BYTE, ns: 0 }),
  *read(machine, [source], _spec, part) {
    const { address, pitch, block } = yield* source.sieve();
    const { weaveStretches } = machine.load(JOBS_MODULE);
    writePatterns(machine, block);
    const out = machine.allocate(PIECE_BYTES + 16);
    const width = block.wheel / 2;
    // The bytes of each plane that make one piece.
    const step = Math.floor(PIECE_BYTES / width / (STRETCH / 8)) * STRETCH / 8;
    for (let at = address, left = Number(tableBytes(part)); left > 0; at += step, left -= step * width) {
      const bytes = Math.min(left, step * width);
      weaveStretches(at, at + Math.ceil(bytes / width), pitch, block.planes, width, out);
      // The wheel's own odd primes lie in no plane.
      if (part.start === 0n && at === address) {
        for (const p of block.plan.wheelPrimes.slice(1)) machine.u8[out] &= ~(1 << (p - 1) / 2);
      }
      yield machine.u8.subarray(out, out + bytes);
    }
  },
};
