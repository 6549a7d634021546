/** The job that counts primes or tuples. It reads a segment at a time, so it needs a table only if the plan has one. */

import { pieceOf } from "../../foundation/run/work.ts";
import { planeLength } from "../../foundation/sieve/block.ts";
import type { SieveMachine } from "../../foundation/sieve/kernels.ts";
import { SEGMENT } from "../../foundation/sieve/layout.ts";
import { sieveSegments } from "../../foundation/sieve/segments.ts";
import type { Address, Steps } from "../../foundation/wasm/machine.ts";
import type { BlockSource, FoldingJob, TupleSpec } from "./job.ts";
import { sievedSelections, splitTuples } from "./tuples.ts";

const VISITED_BITS = 2 ** 22;

/** Shows `visit` all the sieved `bits` of a block, some at a time: those at an address, of a plane from a column on. */
export function* visitPlanes(
  machine: SieveMachine,
  { block, share, sieve }: BlockSource,
  visit: (at: Address, plane: number, column: number, bits: number) => Steps | void,
): Steps {
  if (!block.plan.table) return yield* sieveSegments(machine, block, share, (...segment) => visit(SEGMENT, ...segment));
  const mark = machine.mark();
  const { address, pitch } = yield* sieve();
  for (let plane = 0; plane < block.residues.length; plane++) {
    for (let column = 0, end = planeLength(block, plane); column < end; column += VISITED_BITS) {
      yield* visit(address + plane * pitch + column / 8, plane, column, Math.min(VISITED_BITS, end - column)) ?? [];
      yield 0;
    }
  }
  machine.release(mark);
}

function* countSource(machine: SieveMachine, source: BlockSource): Steps<number> {
  const { countClear } = machine.kernels;
  let count = 0;
  yield* visitPlanes(machine, source, (at, _plane, _column, bits) => {
    count += countClear(at, bits);
  });
  return count;
}

export const COUNT: FoldingJob<TupleSpec, { count: bigint }> = {
  name: "count",
  additive: true,
  requests: (spec) => sievedSelections(spec).map((selection) => ({ selection })),
  long: { tuples: (spec) => spec, write: (_spec, tuples) => pieceOf([tuples.length]) },
  *read(machine, sources) {
    for (const source of sources) yield pieceOf([yield* countSource(machine, source)]);
  },
  open(spec, slice) {
    const { unsieved, rest } = splitTuples(spec, slice);
    return { result: { count: BigInt(unsieved.length) }, rest };
  },
  decode: ([count]) => ({ count: BigInt(count) }),
  join: (_spec, earlier, later) => ({ count: earlier.count + later.count }),
};
