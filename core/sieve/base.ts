/** The base: found by the same engine, whose own base is smaller again, down to the bootstrap primes. */

import { BOOTSTRAP_LIMIT, coprimesOf, primeCountBound, smallPrimes } from "../arithmetic/small_primes.ts";
import type { Span, Steps } from "../wasm/machine.ts";
import { type Block, openBlock } from "./block.ts";
import { gather } from "./gather.ts";
import type { SieveMachine } from "./kernels.ts";
import { ALL_PRIMES } from "./selection.ts";
import { sieveTable } from "./table.ts";
import { MAX_SCANNED_PLANES } from "./tuning.ts";

/** A block of the base primes in (above, limit]. Its segments are final, so it needs no table of its own. */
function baseBlock(above: number, limit: number, maxPlanes: number): Block {
  const needs = { selection: ALL_PRIMES, memory: Infinity, maxPlanes, whole: true };
  return openBlock(needs, BigInt(above + 1), BigInt(limit));
}

/** The same with any even `wheel`, whose planes are its coprime residues. */
export function baseBlockModulo(above: number, limit: number, wheel: number): Block {
  const origin = above + 1;
  const block = baseBlock(above, limit, Infinity);
  const residues = coprimesOf(wheel).map((r) => (r - origin % wheel + wheel) % wheel).sort((a, b) => a - b);
  return { ...block, wheel, residues, planes: residues.length, columns: Math.ceil(block.units / wheel) };
}

/** A new region with the primes up to `limit` as ascending i32. */
export function* basePrimes(machine: SieveMachine, limit: number): Steps<Span> {
  const first = smallPrimes(limit);
  if (limit <= BOOTSTRAP_LIMIT) return machine.store(first);

  const begin = machine.allocate(4 * primeCountBound(limit));
  machine.u32.set(first, begin / 4);
  let end = begin + 4 * first.length;
  const mark = machine.mark();
  const block = baseBlock(BOOTSTRAP_LIMIT, limit, MAX_SCANNED_PLANES);
  const table = yield* sieveTable(machine, block, 0);
  for (const values of gather(machine, table, Number(block.origin))) {
    machine.u32.set(machine.f64.subarray(values.begin / 8, values.end / 8), end / 4);
    end += (values.end - values.begin) / 2;
    yield 0;
  }
  machine.release(mark);
  return { begin, end };
}
