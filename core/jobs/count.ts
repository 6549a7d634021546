/** The job that counts primes or tuples. It reads a segment at a time, so it needs a table only if the plan has one. */

import { pieceOf } from "../run/work.ts";
import { planeLength } from "../sieve/block.ts";
import type { SieveMachine } from "../sieve/kernels.ts";
import { SEGMENT } from "../sieve/layout.ts";
import { sieveSegments } from "../sieve/segments.ts";
import type { Steps } from "../wasm/machine.ts";
import type { BlockSource, FoldingJob } from "./job.ts";
import { sievedSelections, splitTuples, type TupleSpec } from "./tuples.ts";

function* countSource(machine: SieveMachine, { block, share, sieve }: BlockSource): Steps<number> {
  const { countClear } = machine.kernels;
  let count = 0;
  if (!block.plan.table) {
    yield* sieveSegments(machine, block, share, (_plane, _column, bits) => void (count += countClear(SEGMENT, bits)));
    return count;
  }
  const mark = machine.mark();
  const { address, pitch } = yield* sieve();
  for (let plane = 0; plane < block.residues.length; plane++) {
    count += countClear(address + plane * pitch, planeLength(block, plane));
    yield 0;
  }
  machine.release(mark);
  return count;
}

export const COUNT: FoldingJob<TupleSpec, { count: bigint }> = {
  name: "count",
  additive: true,
  requests: (spec) => sievedSelections(spec).map((selection) => ({ selection })),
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
