/** The types of the Wasm functions that read sieved planes. Their contracts stand in wat/engines/jobs/. */

import type { SieveMachine } from "../../foundation/sieve/kernels.ts";
import { DENSE_RESIDUES } from "../../foundation/sieve/layout.ts";
import type { Address } from "../../foundation/wasm/machine.ts";
import { KernelModule } from "../../foundation/wasm/module.ts";
import * as generated from "./wasm.generated.ts";

// deno-fmt-ignore
interface Kernels {
  writeDigits(out: Address): void;
  formatText(value: Address, end: Address, bias: number, count: number, digits: Address, width: number, out: Address,
    left: number, perLine: number, separatorLength: number, breakLength: number): [Address, Address];
  formatWords(value: Address, end: Address, origin: bigint, out: Address): void;

  writeU16Compactions(): void;
  printStretches(at: Address, end: Address, pitch: number, count: number, period: number, bias: number,
    length: number, place: number, out: Address, full: Address): [Address, Address];
  wordStretches(at: Address, end: Address, pitch: number, count: number, period: number, first: bigint,
    out: Address, full: Address): [Address, Address];
  countGaps(at: Address, end: Address, pitch: number, count: number, period: number, first: number, last: number,
    sizes: Address, most: number): number;

  weave(bytes: number, width: number, out: Address): void;

  findEmptyCells(at: Address, bytes: number, pitch: number, cells: Address, cellsEnd: Address, out: Address): void;
  collectGaps(table: Address, pitch: number, count: number, columns: number, residues: Address, period: number,
    least: number, flags: Address, column: number, end: number, after: number, out: Address,
    full: Address): [number, Address];

  shiftPlanes(at: Address, bytes: number, pitch: number, count: number, out: Address, apart: number): void;
  coverEvens(shifts: Address, shiftsEnd: Address, from: number, to: number, out: Address): [Address, number];
  leastPartner(shifts: Address, shiftsEnd: Address, column: number): number;
}

export const JOBS_MODULE: KernelModule<Kernels> = new KernelModule(generated);

/** Lets the kernels gather the primes of planes with these `residues`, in a wheel of up to 210. */
export function prepareDenseGather(machine: SieveMachine, residues: readonly number[]): void {
  machine.load(JOBS_MODULE).writeU16Compactions();
  new Uint16Array(machine.u8.buffer).set(residues, DENSE_RESIDUES / 2);
}
