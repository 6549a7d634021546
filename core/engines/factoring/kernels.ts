/** The kernels of factoring, and a machine that has their tables. Their contracts stand in wat/engines/factoring/. */

import { BOOTSTRAP_LIMIT, smallPrimes } from "../../foundation/arithmetic/small_primes.ts";
import { SieveMachine } from "../../foundation/sieve/kernels.ts";
import type { Address } from "../../foundation/wasm/machine.ts";
import { KernelModule } from "../../foundation/wasm/module.ts";
import { DIGITS, FACTORING_END, FACTORS, TRIAL } from "./layout.ts";
import { TRIAL_PRIMES, UNPLANNED_WORDS } from "./tuning.ts";
import { planWordCurves } from "./words/curve_plans.ts";
import * as generated from "./wasm.generated.ts";

// deno-fmt-ignore
interface Kernels {
  writeDigits(out: Address): void;
  writeInverses(): void;
  factorWord(n: bigint): Address;
  splitWord(n: bigint): bigint;
  splitCofactor(n: bigint): bigint;
  nextDivisor(first: Address, end: Address, i: number): number;
  answerWords(at: Address, out: Address, full: Address, format: number, byLines: number): [Address, Address, number];

  writePairs(prime: Address, end: Address, n: bigint, out: Address): void;
  walkPairs0(pair: Address, end: Address, length: number, slots: Address): void;
  walkPairs1(pair: Address, end: Address, length: number, slots: Address): void;
  turnCircles2(circle: Address, end: Address, length: number, left: number): void;
  emptyBin(hit: Address, end: Address, slots: Address): void;
  printPiece(i: number, end: number, first: bigint, slots: Address, sure: bigint, out: Address, full: Address,
    format: number): [number, Address];
  writePowers(prime: Address, end: Address, n: bigint, length: number, most: number, out: Address): Address;
  printValues(at: Address, end: Address, size: number, n: bigint, out: Address, full: Address): [Address, Address];
  addWeights(pair: Address, end: Address, bytes: Address, length: number, weight: number): void;
  markSquares(power: Address, end: Address, bytes: Address, length: number): void;
  readMoebius(at: Address, end: Address, out: Address, least: number): void;
  useFunction(order: number, shift: bigint): void;
  multiplyCells(pair: Address, end: Address, cells: Address, length: number): void;
  raiseCells(power: Address, end: Address, cells: Address, length: number): void;
  readCells(cell: Address, end: Address, n: bigint, twos: Address, out: Address, asFloat: number): void;

  
}

export const FACTORING_MODULE: KernelModule<Kernels> = new KernelModule(generated);

export class FactoringMachine extends SieveMachine {
  factoring: Kernels = this.load(FACTORING_MODULE);
  /** How many more words are factored before `prepareForWords` is called, or −1 once it has been. */
  #unplannedWords = UNPLANNED_WORDS;

  constructor(fixedEnd: Address = FACTORING_END) {
    super(undefined, fixedEnd);
    this.u32.set(smallPrimes(BOOTSTRAP_LIMIT).slice(1, TRIAL_PRIMES + 2), TRIAL / 4);
    this.factoring.writeInverses();
  }

  /**
   * Prepares for many words: writes the plans of their curves, and the table for printing them. That takes as long as
   * rho takes on a few of the hardest words.
   */
  prepareForWords(): void {
    if (this.#unplannedWords < 0) return;
    this.#unplannedWords = -1;
    this.factoring.writeDigits(DIGITS);
    planWordCurves(this);
  }

  /** The primes of an n below 2^64, ascending, each as often as it divides. */
  factorWord(n: bigint): bigint[] {
    if (this.#unplannedWords > 0) this.#unplannedWords--;
    else this.prepareForWords();
    const end = this.factoring.factorWord(n);
    return [...new BigUint64Array(this.u8.buffer, FACTORS, (end - FACTORS) / 8)];
  }
}
