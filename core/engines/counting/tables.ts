/**
 * Builds the tables up to y that every term reads: the primes, an index for π, the least factor and μ of each m, and a
 * record for each level. wat/engines/counting/tables.wat describes their layout. A thread builds all of its own here,
 * and shared_tables.ts has threads build one set between them.
 */

import { integerRoot } from "../../foundation/arithmetic/integers.ts";
import { primeCountBound } from "../../foundation/arithmetic/small_primes.ts";
import type { SieveMachine } from "../../foundation/sieve/kernels.ts";
import { type Address, roundUp, type Span, type Steps } from "../../foundation/wasm/machine.ts";
import type { Bounds } from "./bounds.ts";
import { COUNTING_MODULE, type CountingKernels } from "./kernels.ts";
import { COPRIMES, K, LEVEL_SIZE, PRIMORIAL } from "./layout.ts";

/** Where each table starts, and where the last ends. */
export type TableMap = Record<"primes" | "index" | "factors" | "records" | "coprimes" | "ranks" | "end", Address>;

/** A thread's hold on the tables, which may not be filled yet. */
export interface TableSpace extends Bounds {
  machine: SieveMachine;
  kernels: CountingKernels;
  map: TableMap;
  /** The memory that holds the tables. If that is the machine's own, an allocation may replace it. */
  buffer(): ArrayBufferLike;
}

export interface Tables extends TableSpace {
  /** π(y). */
  a: number;
  /** The number of levels that have a record: those whose prime is at most x^(1/3). */
  levels: number;
  /** What those levels add to Σ. */
  levelSum: bigint;
}

/** The tables are filled a stretch at a time. Each but the last is a multiple of this long. */
export const STRETCH_GRAIN = 256;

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

/** Lays out the tables after the primes from the address `from` on. A kernel may read a little past each. */
export function mapTables({ x, y }: Bounds, primes: Address, from: Address): TableMap {
  function next(bytes: number): Address {
    const address = from;
    from += roundUp(bytes + 16, 64);
    return address;
  }
  return {
    primes,
    index: next(roundUp(y + 1, STRETCH_GRAIN) / 8),
    factors: next(2 * COPRIMES * (Math.floor(y / PRIMORIAL) + 1)),
    records: next(LEVEL_SIZE * primeCountBound(Math.cbrt(Number(x)) + 1)),
    coprimes: next(2 * COPRIMES),
    ranks: next(2 * PRIMORIAL),
    end: from,
  };
}

export function useTables(space: TableSpace): TableSpace {
  const { primes, index, factors, records, coprimes, ranks } = space.map;
  space.kernels.useTables(space.y, primes, index, factors, records, coprimes, ranks);
  return space;
}

/**
 * Fills the index and the zeroed table of factors for the numbers in (above, upTo]. The primes among those must be in
 * place, and are numbered from `first` up to `end`. A later stretch needs the tables up to √y and to upTo / 17.
 */
export function* enterStretch(space: TableSpace, above: number, upTo: number, first: number, end: number): Steps {
  const { machine, kernels, map } = space;
  if (above === 0) kernels.enterCoprimes();
  const mark = machine.mark();
  const bytes = roundUp(upTo - above, STRETCH_GRAIN) / 16;
  const bits = machine.allocateFilled(bytes, 0);
  const indexed = machine.allocate(2 * Math.min(bytes, ENTRIES_AT_ONCE));
  yield* inSteps(first, end, (from, to) => kernels.enterPrimes(from, to, bits - above / 16));
  let count = first;
  yield* inSteps(0, bytes, (from, to) => {
    count = kernels.indexBits(bits + from, to - from, 0, indexed, count);
    const entries = machine.u8.subarray(indexed, indexed + 2 * (to - from));
    new Uint8Array(space.buffer()).set(entries, map.index + above / 8 + 2 * from);
  });
  machine.release(mark);

  const primes = new Uint32Array(space.buffer(), map.primes, kernels.pi(Math.sqrt(upTo))).slice();
  for (let level = primes.length - 1; level >= K; level--) {
    const p = primes[level];
    const enter = (from: number, to: number): void => kernels.enterMultiples(level, from, to);
    yield* inSteps(kernels.rank(Math.max(p, above / p)), kernels.rank(upTo / p), enter);
  }
}

/** Writes the levels' records, once all the stretches are filled. Returns what the levels add to Σ. */
export function* enterLevels(space: TableSpace): Steps<bigint> {
  let sum = 0n;
  function enter(from: number, to: number): void {
    sum += space.kernels.openLevels(from, to, ...halvesOf(space.x));
  }
  yield* inSteps(K, filledTables(space, 0n).levels, enter, LEVELS_AT_ONCE);
  return sum;
}

export function filledTables(space: TableSpace, levelSum: bigint): Tables {
  const { x, y, kernels } = space;
  return { ...space, a: kernels.pi(y), levels: kernels.pi(Number(integerRoot(x, 3))), levelSum };
}

/** Builds a thread's own tables from the `primes` up to y. They last until the caller releases them. */
export function* buildTables(machine: SieveMachine, { x, y, weight }: Bounds, primes: Span): Steps<Tables> {
  const map = mapTables({ x, y }, primes.begin, machine.mark());
  machine.allocate(map.end - map.index);
  machine.u8.fill(0, map.factors, map.records);
  const kernels = machine.load(COUNTING_MODULE);
  const space = useTables({ x, y, weight, machine, kernels, map, buffer: () => machine.u8.buffer });
  yield* enterStretch(space, 0, y, 0, (primes.end - primes.begin) / 4);
  return filledTables(space, yield* enterLevels(space));
}

/**
 * How many of the first `limit` levels can have a quotient of `low` or more. A leaf has p·m > p², so p is below √(x /
 * low).
 */
export function levelsFrom({ x, y, kernels }: Tables, low: number, limit: number): number {
  return Math.min(limit, kernels.pi(Math.min(y, Math.sqrt(Number(x) / low) + 1)));
}
