/** Sieves a whole block into a table: by the resident primes, then the streamed ones, and then any tests. */

import type { Steps } from "../wasm/machine.ts";
import { type Block, planeLength } from "./block.ts";
import type { SieveMachine } from "./kernels.ts";
import { sieveSegments } from "./segments.ts";
import { streamBase } from "./streamed_primes.ts";
import { Survivors } from "./survivors.ts";
import { storeSegments, type Table } from "./table.ts";

/** A new table in which a bit is clear exactly at a solution. The yielded fractions add up to `share`. */
export function* sieveTable(machine: SieveMachine, block: Block, share: number): Steps<Table> {
  const table = yield* markTable(machine, block, share);
  yield* finishTable(machine, table, share);
  return table;
}

/**
 * The first stage: a new table with the marks of this thread's portion of the work. The threads of a joined block each
 * mark a table, and the calling thread ORs those together.
 */
export function* markTable(machine: SieveMachine, block: Block, share: number): Steps<Table> {
  const { plan } = block;
  const streams = plan.depth > plan.resident;
  const residentShare = streams ? 1 - plan.streamShare - plan.testShare : 1;
  const table = yield* storeSegments(machine, block, share * residentShare, sieveSegments);
  if (streams) yield* streamBase(machine, table, share * plan.streamShare);
  return table;
}

/**
 * The second stage: decides the bits that marking alone leaves wrong. Unless the plan streams primes, each segment has
 * had this done already.
 */
export function* finishTable(machine: SieveMachine, table: Table, share: number): Steps {
  const { block } = table;
  const { plan, planes } = block;
  if (plan.depth === plan.resident) return;
  const survivors = new Survivors(machine, block);
  for (let plane = 0; survivors.needed && plane < planes; plane++) {
    const at = table.address + plane * table.pitch;
    yield* survivors.decide(at, plane, 0, planeLength(block, plane), share * plan.testShare / planes);
  }
}
