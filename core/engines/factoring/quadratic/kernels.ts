/**
 * The types of the quadratic sieve's Wasm functions, and a machine that has them loaded. Their contracts stand in
 * wat/engines/factoring/quadratic/.
 */

import type { Address } from "../../../foundation/wasm/machine.ts";
import { KernelModule } from "../../../foundation/wasm/module.ts";
import { FactoringMachine } from "../kernels.ts";
import { LONG, QUADRATIC_END } from "./layout.ts";
import * as generated from "./wasm.generated.ts";

// deno-fmt-ignore
export interface Kernels {
  squareRoot(long: Address, end: Address, p: number): number;
  prepareBase(): void;

  multiplyAll(to: Address, a: Address, b: Address, mask: number): void;
  raiseAll(power: Address, base: Address, bit: number): void;
  placeRoots(movesEnd: Address): void;
  [move: `moveRoots${number}`]: (moves: Address, step: Address) => void;

  [dense: `sieveDense${number}`]: (at: number, end: number, limit: number, resumes: number) => void;
  sieveSparse(at: number, end: number, log: number): void;
  findRelations(out: Address): Address;

  enterColumns(column: Address, end: Address, rows: Address, marks: Address): void;
  dropSingletons(rows: Address, end: Address): void;
  peel(column: Address, end: Address, rows: Address, order: Address, count: number, stack: Address,
    pivots: Address): number;
  packColumns(at: Address, end: Address, rows: Address, padding: number, bounds: Address): void;

  scatter(out: Address, bounds: Address, count: number, v: Address): void;
  gather(out: Address, bounds: Address, count: number, v: Address): void;
  spreadWords(out: Address, pitch: number, v: Address, count: number): void;
  eliminate(matrix: Address, rows: number, pitch: number, pivots: Address): void;

  maskWords(out: Address, v: Address, count: number, mask: bigint): void;
  addProduct(out: Address, v: Address, count: number, square: Address): void;
  innerProduct(out: Address, v: Address, w: Address, count: number): void;
  invertPart(square: Address, before: bigint): bigint;

  takeRelation(record: Address, limbBytes: number, end: number, counts: Address): void;
  takeRoots(prime: Address, end: Address, counts: Address): void;
}

export const QUADRATIC_MODULE: KernelModule<Kernels> = new KernelModule(generated);

export class QuadraticMachine extends FactoringMachine {
  quadratic: Kernels = this.load(QUADRATIC_MODULE);

  /** The mark of the machine with no regions. Releasing it also frees what an aborted matrix step left. */
  readonly emptyMark: Address = this.mark();

  constructor() {
    super(QUADRATIC_END);
    this.prepareForWords();
  }

  /** Writes the lowest 32-bit `limbs` of any integer, in two's complement, and returns their end. */
  writeLong(address: Address, value: bigint, limbs: number = LONG / 4): Address {
    for (let i = 0; i < limbs; i++, value >>= 32n) this.u32[address / 4 + i] = Number(value & 0xffffffffn);
    return address + 4 * limbs;
  }
}
