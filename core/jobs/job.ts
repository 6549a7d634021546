/** What a job is. Threads, checkpoints and shards all cut its interval, run the parts, and join them in order. */

import type { Pieces } from "../run/work.ts";
import type { Block } from "../sieve/block.ts";
import type { SieveMachine } from "../sieve/kernels.ts";
import type { BlockRequest } from "../sieve/plan/request.ts";
import type { Table } from "../sieve/table.ts";
import type { Steps } from "../wasm/machine.ts";
import type { KernelModule } from "../wasm/module.ts";

/** Both ends are included. It is empty when `start` > `stop`. */
export interface Interval {
  start: bigint;
  stop: bigint;
}

/** A block to be read, and the share of its part's work that sieving it makes up. */
export interface Source {
  block: Block;
  share: number;
  sieve(): Steps<Table>;
}

/** A `Spec` holds a job's parameters, and passes between threads. */
export interface Job<Spec> {
  /** The name of its work, by which workers find it. */
  name: string;
  /** Those of its own kernels. */
  modules?: KernelModule[];
  /** One entry for each block that a part needs. A block starts `reach` before its part. */
  request(spec: Spec): Omit<BlockRequest, "memory">[];
  /** Its output is a sum over the planes, so it reads one block at a time, and threads may share a part by planes. */
  additive?: boolean;
  /** Reading a table is quicker than sending the output to another thread. Workers then send the table. */
  readsQuickly?(spec: Spec): boolean;
  /** Parts start a multiple of this after the interval. */
  alignment?: bigint;
  /** For each number near `top`: the bytes of output, and the nanoseconds that they take. */
  output?(spec: Spec, top: number): { bytes: number; ns: number };
  read(machine: SieveMachine, sources: Source[], spec: Spec, part: Interval): Pieces;
}

/** A job whose pieces fold into a result. The results of neighbouring intervals join into that of both. */
export interface Summary<Spec, Result> extends Job<Spec> {
  /** Splits a slice of the job: the result for what is decided without a sieve, and the rest, which follows it. */
  open(spec: Spec, slice: Interval): { result: Result; rest: Interval };
  decode(piece: Float64Array, part: Interval): Result;
  /** May change and return `earlier`. */
  join(spec: Spec, earlier: Result, later: Result): Result;
}
