/** A whole block in memory: for streamed primes, for tests of survivors, and for jobs that read across planes. */

import type { Address, Steps } from "../wasm/machine.ts";
import { type Block, planeLength } from "./block.ts";
import type { SieveMachine } from "./kernels.ts";
import { SEGMENT } from "./layout.ts";
import { tableLayout } from "./plan/sizes.ts";
import { sieveSegments } from "./segments.ts";
import { streamBase } from "./stream.ts";
import { Survivors } from "./survivors.ts";

/** Plane i starts at address + i·pitch. Every bit between two planes is set, as are `padding` bytes around all. */
export interface Table {
  readonly block: Block;
  readonly address: Address;
  readonly pitch: number;
  readonly padding: number;
}

/** A new region, of which only the padding before the first plane is set. */
export function allocateTable(machine: SieveMachine, block: Block): Table {
  const { pitch, padding, bytes } = tableLayout(block.planes, block.columns, block.plan.reach);
  const address = machine.allocate(bytes) + padding;
  machine.u8.fill(0xff, address - padding, address);
  return { block, address, pitch, padding };
}

/** Sieves the block into a new region, where a bit is clear exactly at a solution. The steps add up to `share`. */
export function* sieveTable(machine: SieveMachine, block: Block, share: number): Steps<Table> {
  const table = yield* markTable(machine, block, share);
  yield* finishTable(machine, table, share);
  return table;
}

/** The first stage: a new table with the marks of this thread's part of the base. A crew ORs its tables together. */
export function* markTable(machine: SieveMachine, block: Block, share: number): Steps<Table> {
  const { plan, residues, portion } = block;
  const table = allocateTable(machine, block);
  const { address, pitch } = table;
  const streams = plan.depth > plan.resident;

  yield* sieveSegments(
    machine,
    block,
    streams ? share * (1 - plan.streamShare - plan.testShare) : share,
    (plane, column, bits) => {
      machine.u8.copyWithin(address + plane * pitch + column / 8, SEGMENT, SEGMENT + Math.ceil(bits / 8));
    },
  );
  for (let plane = 0; plane < residues.length; plane++) {
    const at = address + plane * pitch;
    const length = planeLength(block, plane);
    const last = at + (length >>> 3);
    if (plane % portion.size !== portion.index) machine.u8.fill(0, at, last + 1);
    machine.u8[last] |= 0xff << length % 8;
    machine.u8.fill(0xff, last + 1, at + pitch);
    yield 0;
  }
  if (streams) yield* streamBase(machine, table, share * plan.streamShare);
  return table;
}

/** The second stage, which only a plan that streams has: decides the bits that marking alone leaves wrong. */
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
