/**
 * One table that all threads mark, in a shared Wasm memory. That memory starts with a lock for each plane. Marks can be
 * made in any order, so any thread may take any portion of the resident or of the streamed primes' work.
 */

import { type Address, sharedWasmMemory, type Steps } from "../wasm/machine.ts";
import { KernelModule } from "../wasm/module.ts";
import type { Block } from "./block.ts";
import type { SieveMachine } from "./kernels.ts";
import { LOCK_FRESH_BYTES, LOCK_PLANE, LOCK_SIZE } from "./layout.ts";
import { tableLayout } from "./plan/sizes.ts";
import { sieveSegments } from "./segments.ts";
import * as generated from "./shared/wasm.generated.ts";
import { streamBase } from "./streamed_primes.ts";
import type { SegmentVisitor, Table } from "./table.ts";

/** The contracts stand in wat/foundation/sieve/shared/module.wat. */
export const SHARED_SIEVE_MODULE: KernelModule<{
  markBin(bin: Address): void;
  markSegment(lock: Address, to: Address, bytes: number): void;
}> = new KernelModule(generated);

/** Work on a shared table: that of the `primes` of one kind, for a block's portion. */
export interface SharedMarks {
  memory: WebAssembly.Memory;
  primes: "resident" | "streamed";
}

/** About the time for which a lock is held. */
const LOCKED_MS = 0.1;

/** This word of the memory is set once a thread has failed. It may hold a lock then, which nobody must wait for. */
const BROKEN = 0;

/** No lock has the address 0, which stands for none. */
function lockOf(plane: number): Address {
  return LOCK_SIZE * (plane + 1);
}

function tableOf(block: Block): Table {
  const { pitch, padding } = tableLayout(block.planes, block.columns, block.plan.reach);
  return { block, address: lockOf(block.planes) + padding, pitch, padding, lockOf };
}

/** A new table with no marks, and the bytes of its planes. */
export function allocateSharedTable(block: Block): { memory: WebAssembly.Memory; planes: Uint8Array } {
  const { address, pitch, padding } = tableOf(block);
  const memory = sharedWasmMemory(address + block.planes * pitch);
  const words = new Uint32Array(memory.buffer);
  for (let plane = 0; plane < block.planes; plane++) {
    words[(lockOf(plane) + LOCK_PLANE) / 4] = address + plane * pitch - padding;
    words[(lockOf(plane) + LOCK_FRESH_BYTES) / 4] = pitch;
  }
  return { memory, planes: new Uint8Array(memory.buffer, address) };
}

export function* markSharedTable(machine: SieveMachine, block: Block, { memory, primes }: SharedMarks): Steps {
  const locks = new Int32Array(memory.buffer, 0, lockOf(block.planes) / 4);
  function waitFor(lock: Address): void {
    if (Atomics.load(locks, BROKEN)) throw new Error("Another thread failed while it marked the shared table");
    try {
      Atomics.wait(locks, lock / 4, 1, LOCKED_MS);
    } catch {
      // A page's main thread may not sleep, so it tries again at once.
    }
  }
  const { markBin, markSegment } = machine.link(SHARED_SIEVE_MODULE, { shared: { table: memory, waitFor } });
  const table = tableOf(block);
  machine.kernels.sharedMarking.set(0, markBin);
  const storeSegment: SegmentVisitor = (plane, column, bits) =>
    markSegment(lockOf(plane), table.address + plane * table.pitch + column / 8, Math.ceil(bits / 8));
  try {
    yield* primes === "streamed" ? streamBase(machine, table, 1) : sieveSegments(machine, block, 1, storeSegment);
  } catch (error) {
    Atomics.store(locks, BROKEN, 1);
    throw error;
  }
}
