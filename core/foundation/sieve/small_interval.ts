/**
 * A plain sieve for short intervals of small numbers, where planning and a new Wasm memory would take longer than the
 * work. All calls share one machine. Each sieves afresh and copies its answer out before it returns, so no call can
 * affect another.
 */

import { BOOTSTRAP_LIMIT, primeCountBound, smallPrimes } from "../arithmetic/small_primes.ts";
import { kernelsUpTo, withoutSieve } from "../run/query_plan.ts";
import type { Address } from "../wasm/machine.ts";
import { SieveMachine } from "./kernels.ts";
import { SEGMENT } from "./layout.ts";
import type { SievePlan } from "./plan/request.ts";
import { SMALL_LENGTH } from "./tuning.ts";

/** The primes from 3 to 17 are sieved by copying their repeating pattern. */
const MASKED_PRIMES = 6;

let shared: { machine: SieveMachine; taken: Address } | undefined;

/** Whether this file's functions take the interval [start, stop]. */
export function isSmall(start: bigint, stop: bigint): boolean {
  return stop < BOOTSTRAP_LIMIT ** 2 && stop - start < SMALL_LENGTH;
}

/**
 * Sieves `bits` odd numbers from `first` on, all below BOOTSTRAP_LIMIT², into the bits at `table`. A bit is left clear
 * at each prime, and at 1.
 */
export function markOdd({ u8, kernels }: SieveMachine, table: Address, first: number, bits: number): void {
  const bytes = bits + 7 >> 3;
  const base = smallPrimes(Math.sqrt(first + 2 * bits)).slice(1);
  const masked = base.splice(0, MASKED_PRIMES);
  // The bit of the first odd multiple of p that is in the table, and is at least `least` times p.
  const offsetOf = (p: number, least: number): number => p * Math.max(least, Math.ceil(first / p) | 1) - first >> 1;
  // The marks of the first few primes repeat after as many bytes as their product, so they are copied.
  let filled = 1;
  u8[table] = 0;
  function repeatUpTo(end: number): void {
    for (; filled < end; filled = Math.min(end, 2 * filled)) {
      u8.copyWithin(table + filled, table, table + Math.min(filled, end - filled));
    }
  }
  for (const p of masked) {
    repeatUpTo(Math.min(bytes, p * filled));
    kernels.setEveryOdd(table, 8 * filled, offsetOf(p, 1), p);
  }
  repeatUpTo(bytes);
  // The copied pattern has marked those primes themselves too.
  for (const p of masked) if (p >= first) u8[table + (p - first >> 4)] &= ~(1 << (p - first >> 1 & 7));
  for (const p of base) kernels.setEveryOdd(table, bits, offsetOf(p, p), p);
}

/** Sieves the odd numbers of [start, stop] from 3 on, into the shared machine's SEGMENT. */
function sieveOdd(start: number, stop: number): { first: number; bits: number } {
  if (!shared) {
    const machine = new SieveMachine();
    shared = { machine, taken: machine.allocate(4 * (primeCountBound(SMALL_LENGTH) + 8)) };
  }
  const first = Math.max(3, start | 1);
  const bits = Math.max(0, (stop - first >> 1) + 1);
  markOdd(shared.machine, SEGMENT, first, bits);
  return { first, bits };
}

function countTwo(start: bigint, stop: bigint): number {
  return Number(start <= 2n && stop >= 2n);
}

export function countSmall(start: bigint, stop: bigint): number {
  const { bits } = sieveOdd(Number(start), Number(stop));
  return countTwo(start, stop) + shared!.machine.kernels.countClear(SEGMENT, bits);
}

export function listSmall(start: bigint, stop: bigint): Float64Array {
  const { first, bits } = sieveOdd(Number(start), Number(stop));
  const { machine: { u32, kernels }, taken } = shared!;
  const two = countTwo(start, stop);
  const count = (kernels.takePrimes(SEGMENT, bits, taken) - taken) / 4;
  const primes = new Float64Array(two + count).fill(2, 0, two);
  for (let i = 0, at = taken / 4; i < count; i++) primes[two + i] = first + 2 * u32[at + i];
  return primes;
}

/** What `--explain` says of this sieve: it has one plane, of the odd numbers, and one segment. */
export function explainSmall(start: bigint, stop: bigint): SievePlan {
  const block = Number(stop - start + 1n);
  const root = Math.floor(Math.sqrt(Number(stop)));
  return {
    ...withoutSieve("sieve"),
    engine: "sieve",
    base: "resident",
    details: { wheel: 2, planes: 1, l: Math.max(4, Math.ceil(Math.log2(block / 2))), block },
    kernels: kernelsUpTo({ masks: Math.min(root, 17), "plain loop": root }),
    bytes: Math.ceil(block / 16),
  };
}
