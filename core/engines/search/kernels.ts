/** The types of the Wasm functions that sieve the values of a form. Their contracts stand in wat/engines/search/. */

import type { Address } from "../../foundation/wasm/machine.ts";
import { KernelModule } from "../../foundation/wasm/module.ts";
import * as fused from "./fused/wasm.generated.ts";
import * as narrow from "./wasm.generated.ts";
import * as wide from "./wide/wasm.generated.ts";

// deno-fmt-ignore
export interface FormKernels {
  useBatch(value: Address, end: Address, first: bigint, primes: Address, reciprocals: Address): void;
  setNumber(to: Address, number: bigint): void;
  scale(to: Address, a: Address, number: bigint): void;
  add(to: Address, a: Address, b: Address): void;
  multiply(to: Address, a: Address, b: Address): void;
  invert(to: Address, a: Address): void;
  findZero(register: Address, lane: number): number;

  useField(width: bigint, marks: Address, markBytes: number, list: Address, filter: Address, filterMask: number,
    directory: Address, shift: bigint, queue: Address, falls: Address): void;
  fallsEnd(): Address;
  emptyQueue(): void;
  indexList(end: Address): void;
  strikeLinear(lane: number, end: number, inverses: Address, constants: Address, origins: Address, scales: Address): void;
  strikeRoots(lane: number, end: number, terms: Address, termsEnd: Address, origins: Address, scales: Address,
    scratch: Address): void;
  strikeFermat(lane: number, end: number, log: bigint, origins: Address, scales: Address): void;
  strikeLogarithms(lane: number, end: number, factors: Address, ratios: Address, constants: Address, babies: Address,
    slots: Address): void;
  useFamily(members: number, period: number, chainLength: number, classes: Address, ...regions: Address[]): void;
  strikeFamily(lane: number, end: number, terms: Address, pitch: number): void;
}

/** The kernels for moduli below LEAST_WIDE, and the slower ones for those below MAX_DEPTH. */
export const FORMS_MODULE: KernelModule<FormKernels> = new KernelModule(narrow);
export const WIDE_FORMS_MODULE: KernelModule<FormKernels> = new KernelModule(wide);
/** A quicker power modulo the narrow ones, where the host fuses a product with a sum. */
export const FUSED_FORMS_MODULE: KernelModule<{
  raise(to: Address, base: Address, exponent: bigint, primes: Address, end: number): void;
}> = new KernelModule(fused);
