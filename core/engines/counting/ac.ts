/**
 * Gourdon's terms A and C: the sum of π(u) over the quotients u of the easy leaves. The primes come from the sieve's
 * table of odd numbers, which is indexed for π a window at a time. docs/counting.md defines the letters.
 */

import { openBlock } from "../../foundation/sieve/block.ts";
import { ALL_PRIMES } from "../../foundation/sieve/selection.ts";
import { sieveTable } from "../../foundation/sieve/sieve_table.ts";
import type { Steps } from "../../foundation/wasm/machine.ts";
import { K } from "./layout.ts";
import type { Sums } from "./partial_sums.ts";
import { levelsFrom, type Tables } from "./tables.ts";
import { EASY_WINDOW } from "./tuning.ts";

/** The sums for the quotients in [from, to), which are sieved in blocks of up to `block` numbers. */
export function* sumEasy(tables: Tables, from: number, to: number, block: number): Steps<Sums> {
  // A quotient on a window's even start lies before its first bit, and reads the empty entry before the index.
  const { machine, kernels } = tables;
  const index = machine.allocate(EASY_WINDOW / 8 + 64) + 64;
  const mark = machine.mark();
  machine.u8.fill(0, index - 8, index);
  const request = { selection: ALL_PRIMES, memory: Infinity, maxPlanes: 1, whole: true };
  let sum = 0n;
  let weight = 0;
  let count = 0;
  for (let start = from; start < to; start += block) {
    const end = Math.min(to, start + block);
    const { address } = yield* sieveTable(machine, openBlock(request, BigInt(start), BigInt(end - 1)), 0);
    // The table has no bit for 2, so 1 is counted in its place.
    if (start === 0) machine.u8[address] &= ~1;
    for (let low = start; low < end; low += EASY_WINDOW) {
      const high = Math.min(end, low + EASY_WINDOW);
      const levels = levelsFrom(tables, low, tables.levels);
      const found = kernels.indexBits(address + (low - start) / 16, (high - low) / 16, 0xff, index, 0);
      for (let level = K; level < levels; yield 0) {
        const [next, within, leaves] = kernels.sumEasy(level, levels, BigInt(low), BigInt(high), index);
        sum += within + leaves * BigInt(count);
        weight += Number(leaves);
        level = next;
      }
      count += found;
    }
    machine.release(mark);
  }
  return { sum, weights: [weight], counts: [count] };
}
