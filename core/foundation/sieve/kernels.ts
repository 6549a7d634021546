/**
 * The types of the sieve's Wasm functions, and a machine that has them loaded. Their contracts stand in
 * wat/foundation/sieve/.
 */

import { type Address, Machine } from "../wasm/machine.ts";
import { KernelModule } from "../wasm/module.ts";
import { SIEVE_END } from "./layout.ts";
import { LOG_SEGMENT } from "./tuning.ts";
import * as generated from "./wasm.generated.ts";

/** What a hit does: 0 sets a bit, and 1 adds a weight to a byte. */
export type Action = 0 | 1;

// deno-fmt-ignore
export interface Kernels {
  setEvery(table: Address, bits: number, bit: number, stride: number): void;
  setEveryOdd(table: Address, bits: number, bit: number, stride: number): void;
  orInto(to: Address, from: Address, bytes: number): void;
  countClear(at: Address, bits: number): number;

  inverse(value: number, modulus: number): number;
  preparePairs(prime: Address, primesEnd: Address, members: Address, membersEnd: Address, pair: Address,
    apart: number, low: bigint, high: bigint, modulus: bigint, wheel: bigint, inverses: Address, residue: Address): Address;
  findResidues(prime: Address, end: Address, chunks: Address, chunksEnd: Address, out: Address): void;
  markCandidates(prime: Address, end: Address, residue: Address, members: Address, membersEnd: Address, low: bigint,
    high: bigint, table: Address, bits: number): void;
  placePairs(pair: Address, end: Address, apart: number, residue: number): void;

  applyMasks(masks: Address, masksEnd: Address, phases: Address, skipped: number, bytes: number): void;
  alignStripes(pair: Address, end: Address, apart: number): void;
  [stripes: `stripes${number}`]: (pair: Address, end: Address, apart: number, limit: Address, rebase: number) => void;
  [strides: `strides${number}`]: (pair: Address, end: Address, apart: number, length: number, k: number) => void;

  packRun(at: Address, end: Address, first: number, period: number, quotient: number, keys: number, keyed: Address,
    run: Address): void;
  findWindows(record: Address, end: Address, wheel: number, residue: number, lag: number, out: Address): Address;
  pairsByClass(window: Address, end: Address, wheel: number, period: number, quotient: number, margin: number,
    column: number, limit: number, within: number, out: Address): Address;
  invertPrimes(at: Address, end: Address, first: number, period: number, modulus: bigint, wheel: bigint,
    out: Address): void;
  pairsByInverse(at: Address, end: Address, first: number, period: number, inverse: Address, low: bigint, high: bigint,
    limit: number, within: number, out: Address): Address;
  fillBuckets(bucket: Address, count: number, home: Address, from: Address, to: Address, bytes: number, l: number): void;
  [turn: `turnCircles${number}`]: (circle: Address, end: Address, length: number, left: number) => void;

  takePrimes(at: Address, bits: number, out: Address): Address;
  findFirstMultiples(prime: Address, end: Address, first: number, firstColumn: number, residue: number, period: number,
    origin: number, originColumn: number, bias: number, aims: Address): void;
  enlistPrimes(prime: Address, end: Address, aim: Address, cofactorOf: Address): Address;
  turnRunners(cofactor: Address, end: Address, residue: number, period: number, runners: Address, bytes: number,
    apart: number, limit: number, targetsOf: Address): number;
  markSingleHits(prime: Address, end: Address, first: bigint, period: bigint, origin: number, low: bigint, bias: number,
    limit: number, targetsOf: Address, scratch: Address): void;
  emptyBin(bin: Address): void;
  sharedMarking: WebAssembly.Table;

  gather(at: Address, pitch: number, count: number, rows: Address, residues: Address, first: number,
    period: number, out: Address): Address;
}

export const SIEVE_MODULE: KernelModule<Kernels> = new KernelModule(generated);

export class SieveMachine extends Machine {
  #kernels?: Kernels;

  /**
   * Makes room for segments of 2^`logSegment` bits, and never less than the default. An engine that adds fixed
   * addresses of its own gives their end as `fixedEnd`.
   */
  constructor(logSegment: number = LOG_SEGMENT, fixedEnd: Address = SIEVE_END) {
    super(Math.max(fixedEnd, SIEVE_END + 2 ** (logSegment - 3) - 2 ** (LOG_SEGMENT - 3)));
  }

  /** They are loaded on first use, since factoring one number may never need them. */
  get kernels(): Kernels {
    this.#kernels ??= this.load(SIEVE_MODULE);
    return this.#kernels;
  }

  /** For profiling, which wraps each kernel in a timer. */
  set kernels(kernels: Kernels) {
    this.#kernels = kernels;
  }
}
