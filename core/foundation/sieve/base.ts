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

/** A new region with the primes in (above, limit], as ascending i32. `above` is 0, or at least BOOTSTRAP_LIMIT. */
export function* findBasePrimes(machine: SieveMachine, above: number, limit: number, sieve: SegmentSieve): Steps<Span> {
  const first = above > 0 ? [] : smallPrimes(limit);
  if (limit <= BOOTSTRAP_LIMIT) return machine.store(first);

  // An interval has at most twice the primes of as many numbers from 0, by Montgomery and Vaughan.
  const begin = machine.allocate(4 * Math.min(primeCountBound(limit), 2 * primeCountBound(limit - above + 2)));
  machine.u32.set(first, begin / 4);
  let end = begin + 4 * first.length;
  const mark = machine.mark();
  const block = baseBlock(Math.max(above, BOOTSTRAP_LIMIT), limit, MAX_SCANNED_PLANES);
  const table = yield* storeSegments(machine, block, 0, sieve);
  for (const values of gather(machine, table, Number(block.origin))) {
    machine.u32.set(machine.f64.subarray(values.begin / 8, values.end / 8), end / 4);
    end += (values.end - values.begin) / 2;
    yield 0;
  }
  machine.release(mark);
  return { begin, end };
}
