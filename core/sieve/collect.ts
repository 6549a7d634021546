/** Picks the solutions of a block from each segment, for those that are too rare to be read from a table. */

import type { Span, Steps } from "../wasm/machine.ts";
import { type Block, residueOf } from "./block.ts";
import type { SieveMachine } from "./kernels.ts";
import { SEGMENT } from "./layout.ts";
import { sieveSegments } from "./segments.ts";
import { BATCH_BITS } from "./tuning.ts";

/** Sieves the block, and returns its solutions' indexes among its candidates, as sorted f64. It may have any wheel. */
export function* collect(machine: SieveMachine, block: Block, share: number): Steps<Span> {
  const found: number[] = [];
  const taken = machine.allocate(4 * (BATCH_BITS + 8));
  yield* sieveSegments(machine, block, share, (plane, column, bits) => {
    if (machine.kernels.countClear(SEGMENT, bits) === 0) return;
    const residue = residueOf(block, plane);
    for (let bit = 0; bit < bits; bit += BATCH_BITS) {
      const end = machine.kernels.takePrimes(SEGMENT + bit / 8, Math.min(BATCH_BITS, bits - bit), taken);
      for (let at = taken; at < end; at += 4) found.push(block.wheel * (column + bit + machine.u32[at / 4]) + residue);
    }
  });
  const begin = machine.allocate(8 * found.length);
  machine.f64.set(found, begin / 8);
  machine.f64.subarray(begin / 8, begin / 8 + found.length).sort();
  return { begin, end: begin + 8 * found.length };
}
