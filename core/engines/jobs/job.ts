/**
 * A job is something to do with the sieved numbers of an interval, such as counting or listing them. Threads,
 * checkpoints and shards all work alike: they cut the interval into parts, run the job on each, and join the outputs in
 * order.
 */

import { min } from "../../foundation/arithmetic/integers.ts";
import type { Pieces } from "../../foundation/run/work.ts";
import type { Block } from "../../foundation/sieve/block.ts";
import type { SieveMachine } from "../../foundation/sieve/kernels.ts";
import type { BlockRequest } from "../../foundation/sieve/plan/request.ts";
import type { Table } from "../../foundation/sieve/table.ts";
import type { Steps } from "../../foundation/wasm/machine.ts";
import type { KernelModule } from "../../foundation/wasm/module.ts";

/** The integers from `start` to `stop`, both included. It is empty when `start` > `stop`. */
export interface Interval {
  start: bigint;
  stop: bigint;
}

/** How many integers an interval has, as near as a number can say. */
export function lengthOf({ start, stop }: Interval): number {
  return Math.max(0, Number(stop - start + 1n));
}

/** An interval in parts of `length` integers. The last may be shorter. */
export function* evenParts({ start, stop }: Interval, length: bigint): Generator<Interval, void, void> {
  for (; start <= stop; start += length) yield { start, stop: min(stop, start + length - 1n) };
}

/**
 * The tuples that end by `stop`, follow any of the `patterns`, and start in the residue class. All the patterns have
 * one length and width.
 */
export interface TupleSpec {
  stop: bigint;
  patterns: number[][];
  modulus: bigint;
  residue: bigint;
}

/** A block for a job to read. */
export interface BlockSource {
  block: Block;
  /** The share of its part's work that sieving this block makes up. */
  share: number;
  /** Sieves the block into a table. A job that can do without a table may sieve the block itself. */
  sieve(): Steps<Table>;
}

/** What a job looks for, and its output for the tuples that start in a stretch from `start` on. */
export interface LongJob<Spec> {
  tuples(spec: Spec, stop: bigint): TupleSpec;
  write(spec: Spec, tuples: bigint[][], start: bigint): Uint8Array;
}

/** A `Spec` holds a job's parameters, and passes between threads. */
export interface Job<Spec> {
  /** The key under which core/worker.ts lists this job. */
  name: string;
  /** The Wasm modules of the job's own kernels. */
  modules?: KernelModule[];
  /** What the job asks of the planner, with an entry for each block that one part needs. */
  requests(spec: Spec): Omit<BlockRequest, "memory">[];
  /**
   * Whether the output is a sum over the planes. The job then reads one block at a time, and threads may share a part
   * by planes.
   */
  additive?: boolean;
  /** Whether reading a table is quicker than sending the output between threads. If so, workers send their tables. */
  readsQuickly?(spec: Spec): boolean;
  /** Every part starts a multiple of this after the interval's start. */
  alignment?: bigint;
  /** The most numbers in a part, if the job keeps something that grows with it. */
  longest?(spec: Spec): number;
  /** For each number near `top`: the bytes of output, and the nanoseconds that writing them takes. */
  output?(spec: Spec, top: number): { bytes: number; ns: number };
  /** The nanoseconds that the output of each part takes, however short that is, if they matter. */
  perPartNs?(spec: Spec): number;
  /** How the job is done beyond 2^128, where tests find its tuples one by one. */
  long?: LongJob<Spec>;
  /** Does the job on one part, and yields its output. */
  read(machine: SieveMachine, sources: BlockSource[], spec: Spec, part: Interval): Pieces;
}

/** A job with its parameters, and the interval that it is to be done on. */
export interface IntervalJob<Spec> {
  job: Job<Spec>;
  spec: Spec;
  interval: Interval;
}

/** How output folds into one result. The results of neighbouring intervals join into the result of both. */
export interface Folding<Spec, Result> {
  /** Starts on an interval: gives the result for its first few numbers, which need no sieve, and the rest. */
  open(spec: Spec, slice: Interval): { result: Result; rest: Interval };
  /** The result that one piece of a part's output stands for. */
  decode(piece: Float64Array, part: Interval): Result;
  /** The result of two neighbouring intervals together. It may change and return `earlier`, by appending. */
  join(spec: Spec, earlier: Result, later: Result): Result;
}

export type FoldingJob<Spec, Result> = Job<Spec> & Folding<Spec, Result>;
