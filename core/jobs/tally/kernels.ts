/** The types of the Wasm functions that reduce sieved planes to sums. Their contracts stand in wat/jobs/tally/. */

import type { Address } from "../../wasm/machine.ts";
import { KernelModule } from "../../wasm/module.ts";
import * as generated from "./wasm.generated.ts";

interface Kernels {
  countCells(at: Address, bits: number, first: number, wheel: number, cell: Address): void;
  countPlaces(at: Address, end: Address, period: number, out: Address): void;
  sumPlaces(at: Address, end: Address): [bigint, bigint];
  sumPowers(at: Address, end: Address): bigint[];
  sumReciprocals(at: Address, end: Address, first: bigint, stride: bigint, scale: number): [bigint, bigint];
  sumLogs(at: Address, end: Address, first: bigint, stride: bigint, table: Address): [bigint, bigint];
  countGaps(at: Address, end: Address, last: number, sizes: Address, most: number): void;
}

export const TALLY_MODULE: KernelModule<Kernels> = new KernelModule(generated);
