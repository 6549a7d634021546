/** A task is a job with everything that a thread needs to run any part of it. */

import { max } from "../arithmetic/integers.ts";
import type { Interval, Job } from "../jobs/job.ts";
import { type Pieces, piecesAt, type UnitRunner, type Work } from "../run/work.ts";
import { type Block, openBlock, type Portion } from "../sieve/block.ts";
import { SIEVE_MODULE, SieveMachine } from "../sieve/kernels.ts";
import type { BlockRequest, Overrides } from "../sieve/plan/request.ts";
import { markTable, sieveTable } from "../sieve/sieve_table.ts";

export interface Task<Spec> {
  job: Job<Spec>;
  spec: Spec;
  overrides: Overrides;
  /** The bytes for a part's blocks. */
  memory: number;
}

export interface Part extends Interval {
  /** The job reads only these planes of the block, whose plan has no table. */
  planes?: Portion;
  /** As one of a crew, the thread marks the table with its portion of the work. Its output is that table. */
  member?: Portion;
  /** The output is the finished table, for the caller's thread to read. */
  relayed?: boolean;
}

/** Whether all of the part's numbers are done once it is, given that parts finish in order. */
export function endsItsBlock({ planes }: Part): boolean {
  return !planes || planes.index === planes.size - 1;
}

const requestsByTask = new WeakMap<object, BlockRequest[]>();

/** Kept for each task, since the planner keeps its work for each selection. */
export function requestsOf<Spec>(task: Task<Spec>): BlockRequest[] {
  let request = requestsByTask.get(task);
  if (!request) {
    const blocks = task.job.request(task.spec);
    const tables = task.job.additive ? 1 : blocks.length;
    request = blocks.map((one) => ({ ...one, ...task.overrides, memory: task.memory, tables }));
    requestsByTask.set(task, request);
  }
  return request;
}

export function openBlocks<Spec>(task: Task<Spec>, part: Part): Block[] {
  return requestsOf(task).map((request) => {
    const block = openBlock(request, max(0n, part.start - BigInt(request.reach ?? 0)), part.stop);
    return { ...block, portion: part.planes ?? part.member ?? block.portion };
  });
}

/** The part's output. Its steps add up to 1 at most. */
export function* produce<Spec>(machine: SieveMachine, task: Task<Spec>, part: Part): Pieces {
  const mark = machine.mark();
  const blocks = openBlocks(task, part);
  const share = 1 / blocks.length;
  if (part.member || part.relayed) {
    const { address, pitch, block } = yield* (part.member ? markTable : sieveTable)(machine, blocks[0], 1);
    yield* piecesAt(machine, address, pitch * block.residues.length);
  } else {
    const sources = blocks.map((block) => ({ block, share, sieve: () => sieveTable(machine, block, share) }));
    yield* task.job.read(machine, sources, task.spec, part);
  }
  machine.release(mark);
}

export type Setup<Spec> = Omit<Task<Spec>, "job">;

/** The job as work for threads. */
export function intervalWork<Spec>(job: Job<Spec>): Work<Setup<Spec>, Part> {
  return {
    name: job.name,
    modules: [SIEVE_MODULE, ...job.modules ?? []],
    open(setup): UnitRunner<Part> {
      const machine = new SieveMachine(setup.overrides.logSegment);
      const task = { ...setup, job };
      return (part) => produce(machine, task, part);
    },
  };
}
