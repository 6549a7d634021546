/**
 * The types of the Wasm functions that reduce sieved planes to sums. Their contracts stand in wat/engines/jobs/tally/.
 */

import type { Address } from "../../../foundation/wasm/machine.ts";
import { KernelModule } from "../../../foundation/wasm/module.ts";
import * as generated from "./wasm.generated.ts";

interface Kernels {
  countCells(at: Address, bits: number, first: number, wheel: number, cell: Address): void;
  countPlaces(at: Address, end: Address, period: number, out: Address): void;
  sumPlaces(at: Address, end: Address): [bigint, bigint];
  sumPowers(at: Address, end: Address): bigint[];
  sumReciprocals(at: Address, end: Address, high: number, low: number, stride: number, scale: number): bigint[];
  sumLogs(at: Address, end: Address, high: number, low: number, stride: number, table: Address): bigint[];
}

export const TALLY_MODULE: KernelModule<Kernels> = new KernelModule(generated);
