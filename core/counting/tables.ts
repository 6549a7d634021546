/**
 * Builds the tables up to y that every term reads: the primes, an index for π, the least factor and μ of each m, and a
 * record for each level. Each thread has its own. wat/counting/tables.wat describes their layout.
 */

import { integerRoot } from "../arithmetic/integers.ts";
import type { SieveMachine } from "../sieve/kernels.ts";
import { firstAbove, roundUp, type Span, type Steps } from "../wasm/machine.ts";
import type { Bounds } from "./bounds.ts";
import { COUNTING_MODULE, type CountingKernels } from "./kernels.ts";
import { COPRIMES, K, LEVEL_SIZE, PRIMORIAL } from "./layout.ts";

export interface Tables extends Bounds {
  machine: SieveMachine;
  kernels: CountingKernels;
  /** π(y). */
  a: number;
  /** The number of levels that have a record: those whose prime is at most x^(1/3). */
  levels: number;
  /** What those levels add to Σ. */
  levelSum: bigint;
}

/** How many entries, and how many levels, one call of a kernel takes. */
const ENTRIES_AT_ONCE = 2 ** 16;
const LEVELS_AT_ONCE = 2 ** 10;

/** Calls `step` on [from, to), `size` at a time, and pauses after each call. */
export function* inSteps(
  from: number,
  to: number,
  step: (from: number, to: number) => void,
  size: number = ENTRIES_AT_ONCE,
): Steps {
  for (; from < to; from += size) {
    step(from, Math.min(to, from + size));
    yield 0;
  }
}

/** x in the two halves that the kernels take. */
export function halvesOf(x: bigint): [high: bigint, low: bigint] {
  return [x >> 32n, BigInt.asUintN(32, x)];
}

/** Builds the tables from the `primes` up to y. They last until the caller releases them. */
export function* buildTables(machine: SieveMachine, { x, y }: Bounds, primes: Span): Steps<Tables> {
  const kernels = machine.load(COUNTING_MODULE);
  const a = (primes.end - primes.begin) / 4;
  const levels = (firstAbove(machine, primes, Number(integerRoot(x, 3))) - primes.begin) / 4;
  const bitBytes = roundUp(y / 16 + 1, 16);
  const index = machine.allocate(2 * bitBytes);
  const factors = machine.allocateFilled(2 * COPRIMES * (Math.floor(y / PRIMORIAL) + 1) + 16, 0);
  const [records, coprimes, ranks] = [LEVEL_SIZE * levels, 2 * COPRIMES + 16, 2 * PRIMORIAL].map((bytes) =>
    machine.allocate(bytes)
  );
  kernels.useTables(y, primes.begin, index, factors, records, coprimes, ranks);

  const mark = machine.mark();
  const bits = machine.allocateFilled(bitBytes, 0);
  yield* inSteps(0, a, (from, to) => kernels.enterPrimes(from, to, bits));
  let count = 0;
  let levelSum = 0n;
  yield* inSteps(
    0,
    bitBytes,
    (from, to) => count = kernels.indexBits(bits + from, to - from, 0, index + 2 * from, count),
  );
  machine.release(mark);

  for (let level = kernels.pi(Math.sqrt(y)) - 1; level >= K; level--) {
    const p = machine.u32[primes.begin / 4 + level];
    yield* inSteps(kernels.rank(p), kernels.rank(y / p), (from, to) => kernels.enterMultiples(level, from, to));
  }
  yield* inSteps(K, levels, (from, to) => levelSum += kernels.openLevels(from, to, ...halvesOf(x)), LEVELS_AT_ONCE);
  return { x, y, machine, kernels, a, levels, levelSum };
}

/**
 * How many of the first `limit` levels can have a quotient of `low` or more. A leaf has p·m > p², so p is below √(x /
 * low).
 */
export function levelsFrom({ x, y, kernels }: Tables, low: number, limit: number): number {
  return Math.min(limit, kernels.pi(Math.min(y, Math.sqrt(Number(x) / low) + 1)));
}
