/** A task is a job together with everything that a thread needs to run any part of it. */

import { max } from "../arithmetic/integers.ts";
import type { Interval, Job } from "../jobs/job.ts";
import { type Assignment, type Pieces, piecesAt, type UnitRunner, type Work } from "../run/work.ts";
import { type Block, openBlock, type Portion } from "../sieve/block.ts";
import { SIEVE_MODULE, SieveMachine } from "../sieve/kernels.ts";
import type { BlockRequest, Overrides } from "../sieve/plan/request.ts";
import { markTable, sieveTable } from "../sieve/sieve_table.ts";

export interface Task<Spec> {
  job: Job<Spec>;
  spec: Spec;
  overrides: Overrides;
  /** The bytes that one part's blocks may use. */
  memory: number;
}

/** The unit of work for a thread: an interval, and what to do with it if not the whole job. */
export interface Part extends Interval {
  /** Do the job on these planes of the block alone. The block's plan has no table. */
  planes?: Portion;
  /** The block is shared: mark a table with this portion of the work, and output that table. */
  portion?: Portion;
  /** The job is a pipeline: output the finished table, for the calling thread to read. */
  pipelined?: boolean;
}

/** Whether all of the part's numbers are done once the part is, given that parts finish in order. */
export function endsItsBlock({ planes }: Part): boolean {
  return !planes || planes.index === planes.size - 1;
}

const requestsByTask = new WeakMap<object, BlockRequest[]>();

/** The task's requests to the planner. They are kept, since a task is asked for them at every estimate. */
export function requestsOf<Spec>(task: Task<Spec>): BlockRequest[] {
  let requests = requestsByTask.get(task);
  if (!requests) {
    const blocks = task.job.requests(task.spec);
    const tables = task.job.additive ? 1 : blocks.length;
    requests = blocks.map((one) => ({ ...one, ...task.overrides, memory: task.memory, tables }));
    requestsByTask.set(task, requests);
  }
  return requests;
}

/** Plans the part's blocks. */
export function openBlocks<Spec>(task: Task<Spec>, part: Part): Block[] {
  return requestsOf(task).map((request) => {
    const block = openBlock(request, max(0n, part.start - BigInt(request.reach ?? 0)), part.stop);
    return { ...block, portion: part.planes ?? part.portion ?? block.portion };
  });
}

/** Runs one part, and yields its output. The yielded fractions add up to 1 at most. */
export function* runPart<Spec>(machine: SieveMachine, task: Task<Spec>, part: Part): Pieces {
  const mark = machine.mark();
  const blocks = openBlocks(task, part);
  const share = 1 / blocks.length;
  if (part.portion || part.pipelined) {
    const { address, pitch, block } = yield* (part.portion ? markTable : sieveTable)(machine, blocks[0], 1);
    yield* piecesAt(machine, address, pitch * block.residues.length);
  } else {
    const sources = blocks.map((block) => ({ block, share, sieve: () => sieveTable(machine, block, share) }));
    yield* task.job.read(machine, sources, task.spec, part);
  }
  machine.release(mark);
}

/** What a worker is sent of a task. It finds the job by name. */
export type Setup<Spec> = Omit<Task<Spec>, "job">;

/** A job as work for threads, whose units are parts. */
export function intervalWork<Spec>(job: Job<Spec>): Work<Setup<Spec>, Part> {
  return {
    name: job.name,
    modules: [SIEVE_MODULE, ...job.modules ?? []],
    open(setup): UnitRunner<Part> {
      const machine = new SieveMachine(setup.overrides.logSegment);
      const task = { ...setup, job };
      return (part) => runPart(machine, task, part);
    },
  };
}

/** The share of the `whole` interval that a part of it is. */
export function shareOfInterval(whole: Interval): (part: Part) => number {
  const lengthOf = ({ start, stop }: Interval): number => Number(stop - start + 1n);
  return (part) => lengthOf(part) / lengthOf(whole) / ((part.planes ?? part.portion)?.size ?? 1);
}

/** What every assignment of a task's parts has in common. */
export function assignParts<Spec>(
  { job, ...setup }: Task<Spec>,
  interval: Interval,
): Pick<Assignment<Setup<Spec>, Part>, "work" | "setup" | "shareOf"> {
  return { work: intervalWork(job), setup, shareOf: shareOfInterval(interval) };
}
