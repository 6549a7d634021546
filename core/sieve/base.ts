/**
 * Finds the base: the primes that sieve a block. They come from the same sieve, run on a smaller block whose own base
 * is smaller again, down to the bootstrap primes.
 */

import { BOOTSTRAP_LIMIT, coprimesOf, primeCountBound, smallPrimes } from "../arithmetic/small_primes.ts";
import type { Span, Steps } from "../wasm/machine.ts";
import { type Block, openBlock } from "./block.ts";
import { gather } from "./gather.ts";
import type { SieveMachine } from "./kernels.ts";
import { ALL_PRIMES } from "./selection.ts";
import { type SegmentSieve, storeSegments } from "./table.ts";
import { MAX_SCANNED_PLANES } from "./tuning.ts";

/** The block of the numbers in (above, limit]. Its own base is all resident, so each of its segments is final. */
function baseBlock(above: number, limit: number, maxPlanes: number): Block {
  const request = { selection: ALL_PRIMES, memory: Infinity, maxPlanes, whole: true };
  return openBlock(request, BigInt(above + 1), BigInt(limit));
}

/** A block of the numbers in (above, limit] with a given even `wheel`, so that each plane is one residue class. */
export function baseBlockModulo(above: number, limit: number, wheel: number): Block {
  const origin = above + 1;
  const block = baseBlock(above, limit, Infinity);
  const residues = coprimesOf(wheel).map((r) => (r - origin % wheel + wheel) % wheel).sort((a, b) => a - b);
  return { ...block, wheel, residues, planes: residues.length, columns: Math.ceil(block.candidates / wheel) };
}

/** A new region with the primes up to `limit`, as ascending i32. */
export function* findBasePrimes(machine: SieveMachine, limit: number, sieve: SegmentSieve): Steps<Span> {
  const first = smallPrimes(limit);
  if (limit <= BOOTSTRAP_LIMIT) return machine.store(first);

  const begin = machine.allocate(4 * primeCountBound(limit));
  machine.u32.set(first, begin / 4);
  let end = begin + 4 * first.length;
  const mark = machine.mark();
  const block = baseBlock(BOOTSTRAP_LIMIT, limit, MAX_SCANNED_PLANES);
  const table = yield* storeSegments(machine, block, 0, sieve);
  for (const values of gather(machine, table, Number(block.origin))) {
    machine.u32.set(machine.f64.subarray(values.begin / 8, values.end / 8), end / 4);
    end += (values.end - values.begin) / 2;
    yield 0;
  }
  machine.release(mark);
  return { begin, end };
}
