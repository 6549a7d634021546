/** A whole block in memory: for streamed primes, for tests of survivors, and for jobs that read across planes. */

import type { Address, Steps } from "../wasm/machine.ts";
import { type Block, planeLength } from "./block.ts";
import type { SieveMachine } from "./kernels.ts";
import { SEGMENT } from "./layout.ts";
import { tableLayout } from "./plan/sizes.ts";
import { sieveSegments } from "./segments.ts";
import { streamBase } from "./stream.ts";
import { rescueBase, testSurvivors } from "./survivors.ts";

/** Plane i starts at address + i·pitch. Every bit between two planes is set, as are `padding` bytes around all. */
export interface Table {
  readonly block: Block;
  readonly address: Address;
  readonly pitch: number;
  readonly padding: number;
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
  const { pitch, padding, bytes } = tableLayout(residues.length, block.columns, plan.reach);
  const address = machine.allocate(bytes) + padding;
  const table = { block, address, pitch, padding };

  yield* sieveSegments(machine, block, share * (1 - plan.streamShare - plan.testShare), (plane, column, bits) => {
    machine.u8.copyWithin(address + plane * pitch + column / 8, SEGMENT, SEGMENT + Math.ceil(bits / 8));
  });
  machine.u8.fill(0xff, address - padding, address);
  for (let plane = 0; plane < residues.length; plane++) {
    const at = address + plane * pitch, length = planeLength(block, plane), last = at + (length >>> 3);
    if (plane % portion.size !== portion.index) machine.u8.fill(0, at, last + 1);
    machine.u8[last] |= 0xff << length % 8;
    machine.u8.fill(0xff, last + 1, at + pitch);
    yield 0;
  }
  if (plan.depth > plan.resident) yield* streamBase(machine, table, share * plan.streamShare);
  return table;
}

/** The second stage: decides the bits that marking alone leaves wrong. */
export function* finishTable(machine: SieveMachine, table: Table, share: number): Steps {
  const { block } = table, { plan, residues } = block;
  for (let plane = 0; plane < residues.length; plane++) {
    const at = table.address + plane * table.pitch, length = planeLength(block, plane);
    if (plan.tested) yield* testSurvivors(machine, block, at, plane, length, share * plan.testShare / residues.length);
    if (plan.depth > plan.resident) yield* rescueBase(machine, block, at, plane, 0, length);
  }
}
