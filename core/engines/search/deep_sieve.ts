/**
 * The deep sieve, which is the fast path for tuples of long numbers: it marks a table of candidates with primes far
 * beyond its length. Their forms x + d need no registers, and nearly all of a prime's cost is the remainder of x.
 */

import { BOOTSTRAP_LIMIT, primeCountBound } from "../../foundation/arithmetic/small_primes.ts";
import type { Stretch } from "../../foundation/arithmetic/stretch.ts";
import { baseBlockModulo } from "../../foundation/sieve/base.ts";
import { numberAt } from "../../foundation/sieve/block.ts";
import { SieveMachine } from "../../foundation/sieve/kernels.ts";
import { SEGMENT } from "../../foundation/sieve/layout.ts";
import { LongOrigin } from "../../foundation/sieve/long_origin.ts";
import { basePrimes, sieveSegments } from "../../foundation/sieve/segments.ts";
import { BATCH_BITS } from "../../foundation/sieve/tuning.ts";
import { type Address, firstAbove, roundUp, type Span, type Steps } from "../../foundation/wasm/machine.ts";
import { Spare } from "../../foundation/wasm/spare.ts";
import { KEPT_PRIMES } from "./tuning.ts";

/** The kernels take primes as u32. */
export const MAX_DEEP_PRIME: number = 2 ** 32 - 1;

/** One call of the kernel makes about this many hits at most, or those of one prime. */
const HITS_AT_ONCE = 2 ** 20;

/** A sieve machine that keeps the primes up to KEPT_PRIMES, as far as it has needed them. */
export class SearchMachine extends SieveMachine {
  readonly #kept: Span;
  #keptUpTo = 0;

  constructor(logSegment?: number) {
    super(logSegment);
    const begin = this.allocate(4 * primeCountBound(KEPT_PRIMES));
    this.#kept = { begin, end: begin };
  }

  /** The primes in (above, limit], where the limit is at most KEPT_PRIMES. */
  *keptPrimes(above: number, limit: number): Steps<Span> {
    const kept = this.#kept;
    if (limit > this.#keptUpTo) {
      const mark = this.mark();
      const upTo = limit <= BOOTSTRAP_LIMIT ? BOOTSTRAP_LIMIT : Math.min(KEPT_PRIMES, 4 * limit);
      const { begin, end } = yield* basePrimes(this, upTo);
      this.u8.copyWithin(kept.begin, begin, end);
      kept.end = kept.begin + end - begin;
      this.#keptUpTo = upTo;
      this.release(mark);
    }
    return { begin: firstAbove(this, kept, above), end: firstAbove(this, kept, limit) };
  }
}

/** The machines for short calls. */
export const SEARCH_MACHINES: Spare<SearchMachine> = new Spare(() => new SearchMachine());

/**
 * A new table with a bit for each candidate x, which is set if a prime in (above, depth] divides x + d for a d of the
 * pattern. The step is below 2^128, and its own primes are left out.
 */
export function* markDeeply(
  machine: SearchMachine,
  { first: origin, step, count }: Stretch,
  pattern: readonly number[],
  above: number,
  depth: number,
): Steps<Address> {
  const { kernels } = machine;
  const candidates = Number(count);
  const table = machine.allocateFilled(roundUp(candidates, 64) / 8, 0);
  const mark = machine.mark();
  const longOrigin = new LongOrigin(machine, origin);
  const members = machine.store(pattern);
  const all = primeCountBound(depth);

  function* markWith({ begin, end }: Span): Steps {
    for (let at = begin; at < end;) {
      const fewHits = Math.ceil(HITS_AT_ONCE * machine.u32[at / 4] / candidates / pattern.length);
      const some = { begin: at, end: Math.min(end, at + 4 * Math.min(fewHits, longOrigin.primesAtOnce)) };
      // deno-fmt-ignore
      kernels.markCandidates(
        at, some.end, longOrigin.residues(some), members.begin, members.end, step, step >> 64n, table, candidates,
      );
      yield (some.end - at) / 4 / all;
      at = some.end;
    }
  }

  yield* markWith(yield* machine.keptPrimes(above, Math.min(depth, KEPT_PRIMES)));
  if (depth > Math.max(above, KEPT_PRIMES)) {
    const base = baseBlockModulo(Math.max(above, KEPT_PRIMES), depth, 30);
    const begin = machine.allocate(4 * (BATCH_BITS + 16));
    yield* sieveSegments(machine, base, 0, function* (plane, from, bits): Steps {
      const first = Number(numberAt(base, plane, from));
      for (let bit = 0; bit < bits; bit += BATCH_BITS) {
        const end = kernels.takePrimes(SEGMENT + bit / 8, Math.min(BATCH_BITS, bits - bit), begin);
        toPrimes(machine.u32, begin / 4, end / 4, first + base.wheel * bit, base.wheel);
        yield* markWith({ begin, end });
      }
    });
  }
  machine.release(mark);
  return table;
}

/** Turns columns into their numbers. This loop stands outside the generators, which V8 is slow to optimise. */
function toPrimes(columns: Uint32Array, from: number, to: number, first: number, wheel: number): void {
  for (let i = from; i < to; i++) columns[i] = first + wheel * columns[i];
}

/** The indexes of the table's clear bits, ascending. */
export function clearBitsOf(machine: SieveMachine, table: Address, bits: number): Float64Array {
  const mark = machine.mark();
  const taken = machine.allocate(4 * (BATCH_BITS + 8));
  const indexes = new Float64Array(machine.kernels.countClear(table, bits));
  const { u32 } = machine;
  for (let bit = 0, count = 0; bit < bits; bit += BATCH_BITS) {
    const end = machine.kernels.takePrimes(table + bit / 8, Math.min(BATCH_BITS, bits - bit), taken);
    for (let at = taken / 4; at < end / 4; at++) indexes[count++] = bit + u32[at];
  }
  machine.release(mark);
  return indexes;
}
