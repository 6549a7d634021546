/**
 * Lays out the bins of wat/foundation/sieve/bins.wat. The hits of streamed primes wait in a bin for each plane, and are
 * marked many at a time. A hit's residue class decides which bins it goes to.
 */

import type { Address } from "../wasm/machine.ts";
import type { SieveMachine } from "./kernels.ts";
import {
  BIN_LOCK,
  BIN_PLANE,
  BIN_PLANE_BYTES,
  BIN_SIZE,
  QUEUE_BEGIN,
  QUEUE_CURSOR,
  QUEUE_END,
  TARGET_BIN,
  TARGET_SHIFT,
  TARGET_SIZE,
} from "./layout.ts";
import { binBytes } from "./plan/sizes.ts";
import type { Table } from "./table.ts";
import { MARK_VECTORS } from "./tuning.ts";

export interface Bins {
  /** The bin records, one for each plane. */
  records: Address;
  /** An i32 for each residue modulo the period, and one more: the address of that residue's first target record. */
  targetsOf: Address;
}

/** Makes `record` an empty queue with room for `bytes` from `begin` on. */
export function writeQueue(machine: SieveMachine, record: Address, begin: Address, bytes: number): void {
  machine.u32[(record + QUEUE_CURSOR) / 4] = begin;
  machine.u32[(record + QUEUE_BEGIN) / 4] = begin;
  machine.u32[(record + QUEUE_END) / 4] = begin + bytes;
}

/** Empty bins for a table. The block's origin lies `lead` after the multiple of `period` that starts column 0. */
export function openBins(machine: SieveMachine, table: Table, period: number, lead: number): Bins {
  const { selection, residues, columns, plan } = table.block;
  const bytes = binBytes(columns, plan.binShare);
  const pitch = bytes + 16 * MARK_VECTORS + 64;
  const begin = machine.allocate(BIN_SIZE * residues.length);
  const hits = machine.allocate(pitch * residues.length);
  const byClass = Array.from({ length: period + 1 }, (): { bin: Address; shift: number }[] => []);
  residues.forEach((residue, plane) => {
    const bin = begin + BIN_SIZE * plane;
    writeQueue(machine, bin, hits + pitch * plane, bytes);
    machine.u32[(bin + BIN_PLANE) / 4] = table.address + plane * table.pitch - table.padding;
    machine.u32[(bin + BIN_PLANE_BYTES) / 4] = table.pitch;
    machine.u32[(bin + BIN_LOCK) / 4] = table.lockOf?.(plane) ?? 0;
    // A candidate is sieved out when any member of its pattern is hit.
    for (const d of selection.pattern) {
      const member = lead + Number(selection.modulus) * residue + d;
      byClass[member % period].push({ bin, shift: 8 * table.padding - Math.floor(member / period) });
    }
  });

  let target = machine.allocate(TARGET_SIZE * residues.length * selection.pattern.length);
  const targetsOf = machine.allocate(4 * byClass.length);
  byClass.forEach((targets, residue) => {
    machine.u32[targetsOf / 4 + residue] = target;
    for (const { bin, shift } of targets) {
      machine.u32[(target + TARGET_BIN) / 4] = bin;
      machine.u32[(target + TARGET_SHIFT) / 4] = shift;
      target += TARGET_SIZE;
    }
  });
  return { records: begin, targetsOf };
}
