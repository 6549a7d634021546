/** The sizes of a quadratic sieve, from the length of its number and the memory that it has. */

import { bitLength } from "../../../foundation/arithmetic/integers.ts";
import { roundUp } from "../../../foundation/wasm/machine.ts";
import { GROUP, MAX_FACTORS, MAX_PRIMES } from "./layout.ts";
import { COLUMNS, MAX_SIEVED_DIGITS, SIEVED_BITS, SIZES } from "./tuning.ts";

export type Sizes = Record<typeof COLUMNS[number], number>;

/** The bytes for each prime of the base: in a thread's arrays, in the matrix, and in unused partial relations. */
const THREAD_BYTES_PER_PRIME = 4 * (11 + MAX_FACTORS);
const MATRIX_BYTES_PER_PRIME = 1400;
const SPARE_BYTES_PER_PRIME = 400;
/** A thread's interval, records and tables. */
const THREAD_BYTES = 2 * 2 ** 20;

export function isTooLongToSieve(n: bigint): boolean {
  return n >= 10n ** BigInt(MAX_SIEVED_DIGITS);
}

export function fitsSieve(n: bigint): boolean {
  return bitLength(n) >= SIEVED_BITS && !isTooLongToSieve(n);
}

/** The sizes for n, interpolated from the table. The base shrinks until the matrix takes half the `memory`. */
export function sizesFor(n: bigint, memory: number = Infinity): Sizes {
  const bits = bitLength(n);
  const above = Math.max(1, SIZES.findIndex(([rowBits]) => rowBits >= bits));
  const [low, high] = SIZES.slice(above - 1);
  const share = (bits - low[0]) / (high[0] - low[0]);
  const sizes = Object.fromEntries(
    COLUMNS.map((name, i) => [name, low[i] && high[i] && low[i] * (high[i] / low[i]) ** share]),
  ) as Sizes;
  return {
    ...sizes,
    bits,
    primes: roundUp(Math.floor(Math.min(sizes.primes, MAX_PRIMES, memory / 2 / MATRIX_BYTES_PER_PRIME)), GROUP),
    kibibytes: 8 * Math.round(sizes.kibibytes / 8),
  };
}

/** The memory of a sieve, without the partial relations that are in no cycle. */
export function fixedBytes({ primes }: Sizes, threads: number): number {
  return threads * (THREAD_BYTES + THREAD_BYTES_PER_PRIME * primes) + MATRIX_BYTES_PER_PRIME * primes;
}

/** About the memory that those partial relations take, if they are given room. */
export function spareBytes({ primes, fullShare }: Sizes): number {
  return SPARE_BYTES_PER_PRIME * primes / fullShare ** 1.5;
}
