/** The types of the Wasm functions of wat/engines/factoring/curves/, where their contracts stand. */

import * as generated from "./wasm.generated.ts";
import type { Linked } from "../../../foundation/arithmetic/long/kernels.ts";
import type { PairedRing } from "../../../foundation/arithmetic/long/paired_ring.ts";
import type { Address } from "../../../foundation/wasm/machine.ts";
import { KernelModule } from "../../../foundation/wasm/module.ts";

// deno-fmt-ignore
export interface CurveKernels {
  double(point: Address, withT: number): void;
  addPoint(point: Address, addend: Address, minus: number, withT: number): void;
  writeAddend(addend: Address, point: Address): void;
  applyWindows(point: Address, odd: Address, window: Address, end: Address): void;
  climbLadder(v: Address, next: Address, p: Address, two: Address, bits: Address, bit: number, last: number): void;
  crossPairs(product: Address, other: Address, giant: Address, babies: Address, mask: Address, end: Address): void;
  walkRho(product: Address, y: Address, x: Address, c: Address, steps: number): void;
}

export const CURVES_MODULE: KernelModule<CurveKernels> = new KernelModule(generated);

export function curveKernels({ machine, limbs }: PairedRing): Linked<CurveKernels> {
  return machine.linkFor(CURVES_MODULE, limbs);
}
