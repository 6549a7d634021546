/** The sieving primes for a form, in batches. They come from the sieve of primes, and are used once and forgotten. */

import { min } from "../../foundation/arithmetic/integers.ts";
import { BOOTSTRAP_LIMIT, smallPrimes } from "../../foundation/arithmetic/small_primes.ts";
import { openBlock } from "../../foundation/sieve/block.ts";
import { gather } from "../../foundation/sieve/gather.ts";
import type { SieveMachine } from "../../foundation/sieve/kernels.ts";
import { ALL_PRIMES } from "../../foundation/sieve/selection.ts";
import { sieveTable } from "../../foundation/sieve/sieve_table.ts";
import { MAX_SCANNED_PLANES } from "../../foundation/sieve/tuning.ts";
import type { Span } from "../../foundation/wasm/machine.ts";
import { REGISTER } from "./layout.ts";
import { BLOCK_BYTES } from "./tuning.ts";

/** The primes `first` + v, for each ascending f64 v of the span. */
export interface Batch extends Span {
  first: bigint;
}

/** The first batch is this short, because few candidates survive it. */
const FIRST_PRIMES = 16;
/** A table of primes spans at least this many numbers, and more where its base takes longer to find. */
const LEAST_BLOCK = 2 ** 26;
const ROOTS_PER_BLOCK = 16;

/**
 * Yields the primes in (above, depth] as batches, each valid until the next, and between them the fractions that they
 * make up. It takes about `memory` bytes at most, and the caller may allocate nothing meanwhile.
 */
export function* batchesOf(
  machine: SieveMachine,
  above: bigint,
  depth: bigint,
  memory: number,
): Generator<Batch | number, void, void> {
  const mark = machine.mark();
  const all = Number(depth - above);
  let passed = 0;
  function* cut({ begin, end }: Span, first: bigint): Generator<Batch | number, void, void> {
    for (let at = begin; at < end; at += REGISTER) yield { begin: at, end: Math.min(end, at + REGISTER), first };
    if (begin === end) return;
    const reached = Number(first - above) + machine.f64[end / 8 - 1];
    yield (reached - passed) / all;
    passed = reached;
  }

  try {
    const small = smallPrimes(Number(min(depth, BigInt(BOOTSTRAP_LIMIT)))).filter((p) => p > above);
    const begin = machine.allocate(8 * small.length);
    const middle = begin + 8 * Math.min(FIRST_PRIMES, small.length);
    machine.f64.set(small, begin / 8);
    yield* cut({ begin, end: middle }, 0n);
    yield* cut({ begin: middle, end: begin + 8 * small.length }, 0n);

    const request = { selection: ALL_PRIMES, memory: memory + BLOCK_BYTES, maxPlanes: MAX_SCANNED_PLANES };
    for (let start = (above > BOOTSTRAP_LIMIT ? above : BigInt(BOOTSTRAP_LIMIT)) + 1n; start <= depth;) {
      const length = Math.min(8 * memory, 2 ** 32, Math.max(LEAST_BLOCK, ROOTS_PER_BLOCK * Math.sqrt(Number(start))));
      const stop = min(depth, start + BigInt(Math.floor(length)));
      machine.release(mark);
      const table = yield* sieveTable(machine, openBlock(request, start, stop), 0);
      for (const span of gather(machine, table, 0)) yield* cut(span, start);
      start = stop + 1n;
    }
  } finally {
    machine.release(mark);
  }
}

/** The lane, which is a byte offset, of the batch's first prime above `limit`, or the end of its lanes. */
export function laneAbove({ f64 }: SieveMachine, { begin, end, first }: Batch, limit: bigint): number {
  const offset = Number(limit - first);
  if (f64[end / 8 - 1] <= offset) return end - begin;
  let at = begin;
  while (f64[at / 8] <= offset) at += 8;
  return at - begin;
}
