/** The types of the Wasm functions of combinatorial counting. Their contracts stand in wat/engines/counting/. */

import type { Address } from "../../foundation/wasm/machine.ts";
import { KernelModule } from "../../foundation/wasm/module.ts";
import * as shared from "./shared/wasm.generated.ts";
import * as generated from "./wasm.generated.ts";

// deno-fmt-ignore
export interface CountingKernels {
  writeU16Compactions(): void;
  useTables(y: number, primes: Address, primeIndex: Address, factors: Address, levels: Address, coprimes: Address,
    ranks: Address): void;
  enterCoprimes(): void;
  pi(t: number): number;
  rank(t: number): number;
  indexBits(at: Address, bytes: number, flip: number, out: Address, count: number): number;
  enterPrimes(i: number, end: number, bits: Address): void;
  enterMultiples(level: number, i: number, end: number): void;

  sumOrdinary(i: number, end: number, high: bigint, low: bigint): [bigint, bigint];
  openLevels(i: number, end: number, high: bigint, low: bigint): bigint;
  sumEasy(i: number, end: number, low: bigint, high: bigint, index: Address): [number, bigint, bigint];

  valuesOfOdd(at: Address, end: Address): void;
  sumByOdd(table: Address, least: number, bits: number, x: bigint): [bigint, number];

  indexRows(at: Address, end: Address, pitch: number, row: Address, base: Address, count: number): number;
  sumRows(value: Address, end: Address, real: number, x: bigint, low: bigint, rows: Address, bases: Address,
    planesUpTo: Address): bigint;

  openStates(i: number, end: number, state: Address, low: bigint): void;
  openSegment(pattern: Address, low: bigint, bytes: number): void;
  sumHard(i: number, end: number, state: Address, patterns: Address, low: bigint, bytes: number): [number, bigint];

  hardLeavesAt(i: number, low: bigint, bytes: number): [number, number, number, number, number];
  easyLeavesAt(i: number, low: bigint, high: bigint): [number, number, number];
  listComposites(i: number, end: number, level: number, flip: number): Address;
  sieveLevel(i: number, state: Address, patterns: Address, low: bigint, bytes: number): void;
  primeBytes(at: Address, end: Address, pitch: number, out: Address): void;
  openIndex(entry: Address, end: Address, row: Address, rowsEnd: Address, period: number): void;
  [bySize: `refreshIndex${number}`]: (index: Address, at: Address, bytes: number, isNew: number) => void;
  [source: `placeLeaves${number}`]: (m: Address, end: Address, i: number, low: number, out: Address) => void;
  placeQuotients(value: Address, end: Address, real: number, x: bigint, low: bigint, out: Address): void;
  [many: `addClasses${number}`]: (at: Address, end: Address, index: Address, factor: number, turn: bigint, bias: bigint,
    slots: Address) => void;
  addSizes(at: Address, end: Address, index: Address): [bigint, bigint, bigint, bigint];
}

export const COUNTING_MODULE: KernelModule<CountingKernels> = new KernelModule(generated);
/** The same kernels, but for those of a small count, with their tables in a second memory that threads share. */
export const SHARED_COUNTING_MODULE: KernelModule<CountingKernels> = new KernelModule(shared);
