/** The kernels of the Goldbach cover. Their contracts stand in wat/engines/goldbach/. */

import type { Address } from "../../foundation/wasm/machine.ts";
import { KernelModule } from "../../foundation/wasm/module.ts";
import * as shared from "./shared/wasm.generated.ts";
import * as generated from "./wasm.generated.ts";

interface RowKernels {
  foldSegment(bytes: number): void;
  transposeRows(at: Address, pitch: number): void;
}

/** The kernels that write or read the table. */
export interface Kernels {
  storeRows(count: number, row: Address, apart: number): void;
  fetchRows(at: Address, end: Address): number;
  coverClasses(list: Address, listsEnd: Address, rows: Address, unchecked: number): Address;
}

export const COVER_MODULE: KernelModule<RowKernels & Kernels> = new KernelModule(generated);
/** The kernels for a table in a memory that threads share. */
export const SHARED_COVER_MODULE: KernelModule<Kernels> = new KernelModule(shared);
