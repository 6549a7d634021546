/** Picks the solutions of a block from each segment, for those that are too rare to be read from a table. */

import { discard } from "../arithmetic/ascending.ts";
import type { Span, Steps } from "../wasm/machine.ts";
import { type Block, residueOf } from "./block.ts";
import type { SieveMachine } from "./kernels.ts";
import { SEGMENT } from "./layout.ts";
import { sieveSegments } from "./segments.ts";
import { BATCH_BITS } from "./tuning.ts";

/** Sieves the block, and returns its solutions' indexes among its candidates, as sorted f64. It may have any wheel. */
export function* collect(machine: SieveMachine, block: Block, share: number): Steps<Span> {
  let found = new Float64Array(BATCH_BITS);
  let count = 0;
  const taken = machine.allocate(4 * (BATCH_BITS + 8));
  yield* sieveSegments(machine, block, share, (plane, column, bits) => {
    const more = machine.kernels.countClear(SEGMENT, bits);
    if (more === 0) return;
    if (count + more > found.length) {
      const larger = new Float64Array(2 * (count + more));
      larger.set(found);
      discard(found);
      found = larger;
    }
    const { u32 } = machine;
    for (let bit = 0; bit < bits; bit += BATCH_BITS) {
      const end = machine.kernels.takePrimes(SEGMENT + bit / 8, Math.min(BATCH_BITS, bits - bit), taken);
      const first = block.wheel * (column + bit) + residueOf(block, plane);
      for (let at = taken / 4; at < end / 4; at++) found[count++] = first + block.wheel * u32[at];
    }
  });
  const begin = machine.allocate(8 * count);
  machine.f64.set(found.subarray(0, count).sort(), begin / 8);
  discard(found);
  return { begin, end: begin + 8 * count };
}
