/**
 * A table is a whole block held in memory, plane after plane, with a bit for each candidate. A block needs one if large
 * primes are streamed past it, or if its job reads across the planes.
 */

import { type Address, roundUp, type Steps } from "../wasm/machine.ts";
import { type Block, planeLength, planesOf } from "./block.ts";
import type { SieveMachine } from "./kernels.ts";
import { SEGMENT } from "./layout.ts";
import { tableLayout } from "./plan/sizes.ts";

/**
 * Plane i starts at address + i·pitch. All bits between two planes are set, and so are `padding` bytes at both ends.
 */
export interface Table {
  readonly block: Block;
  readonly address: Address;
  readonly pitch: number;
  readonly padding: number;
  /** For a table in shared memory, whose padding is arbitrary: the address of each plane's lock. */
  readonly lockOf?: (plane: number) => Address;
}

/** A new region for a block's table. Only the padding before the first plane is initialised. */
export function allocateTable(machine: SieveMachine, block: Block): Table {
  const { pitch, padding, bytes } = tableLayout(block.planes, block.columns, block.plan.reach);
  const address = machine.allocate(bytes) + padding;
  machine.u8.fill(0xff, address - padding, address);
  return { block, address, pitch, padding };
}

/** Takes a finished segment: the `bits` at the address SEGMENT, which are those of a `plane` from `column` on. */
export type SegmentVisitor = (plane: number, column: number, bits: number) => Steps | void;

/**
 * The signature of `sieveSegments`. A sieve finds its base by running itself on a smaller block, so the code that
 * finds the base is handed the sieve.
 */
export type SegmentSieve = (machine: SieveMachine, block: Block, share: number, visit: SegmentVisitor) => Steps;

/** A new table that holds the block's segments as `sieve` leaves them. Planes of other threads are left clear. */
export function* storeSegments(machine: SieveMachine, block: Block, share: number, sieve: SegmentSieve): Steps<Table> {
  const [firstPlane, endPlane] = planesOf(block);
  const table = allocateTable(machine, block);
  const { address, pitch } = table;
  yield* sieve(machine, block, share, (plane, column, bits) => {
    machine.u8.copyWithin(address + plane * pitch + column / 8, SEGMENT, SEGMENT + Math.ceil(bits / 8));
  });
  for (let plane = 0; plane < block.residues.length; plane++) {
    const begin = address + plane * pitch;
    if (plane < firstPlane || plane >= endPlane) machine.u8.fill(0, begin, begin + pitch);
    padPlane(machine, table, plane);
    yield 0;
  }
  return table;
}

/** Sets the bits from a plane's end to the next plane. */
function padPlane({ u8 }: SieveMachine, { block, address, pitch }: Table, plane: number): void {
  const length = planeLength(block, plane);
  const lastByte = address + plane * pitch + (length >>> 3);
  u8[lastByte] |= 0xff << length % 8;
  u8.fill(0xff, lastByte + 1, address + (plane + 1) * pitch);
}

/** Some columns of a longer table in another memory. Plane i starts at the index i·pitch. */
export interface Strip {
  planes: Uint8Array;
  pitch: number;
}

/** A new table for the block that starts with the strip's first column. */
export function copyTable(machine: SieveMachine, block: Block, { planes, pitch }: Strip): Table {
  const table = allocateTable(machine, block);
  for (let plane = 0, at = 0; plane < block.planes; plane++, at += pitch) {
    machine.u8.set(planes.subarray(at, at + roundUp(block.columns, 64) / 8), table.address + plane * table.pitch);
    padPlane(machine, table, plane);
  }
  return table;
}
