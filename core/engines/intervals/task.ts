/** A task is a job together with everything that a thread needs to run any part of it. */

import { max } from "../../foundation/arithmetic/integers.ts";
import { type Cover, Ledger } from "../../foundation/run/ledger.ts";
import { type Assignment, type Pieces, piecesAt, type UnitRunner, type Work } from "../../foundation/run/work.ts";
import { type Block, blockUnder, type Portion } from "../../foundation/sieve/block.ts";
import { SIEVE_MODULE, SieveMachine } from "../../foundation/sieve/kernels.ts";
import { planBlock } from "../../foundation/sieve/plan/plan.ts";
import type { BlockRequest, Overrides, Plan } from "../../foundation/sieve/plan/request.ts";
import { candidatesIn } from "../../foundation/sieve/selection.ts";
import { markSharedTable, type SharedMarks } from "../../foundation/sieve/shared_table.ts";
import { finishTable, markTable, sieveTable } from "../../foundation/sieve/sieve_table.ts";
import { copyTable, type Strip, type Table } from "../../foundation/sieve/table.ts";
import type { Steps } from "../../foundation/wasm/machine.ts";
import { type Interval, type Job, lengthOf } from "../jobs/job.ts";

export interface Task<Spec> {
  job: Job<Spec>;
  spec: Spec;
  overrides: Overrides;
  /** The bytes that one part's blocks may use. */
  memory: number;
  /** How many threads have one table between them, if more than one. */
  sharers?: number;
}

/** The unit of work for a thread: an interval, and what to do with it if not the whole job. */
export interface Part extends Interval {
  /** The plan of each block. They spare a worker the planner, which is slow until it has warmed up. */
  plans?: Plan[];
  /** Do the job on these planes of the block alone. The block's plan has no table. */
  planes?: Portion;
  /** Other threads have the rest of the block: mark a table with this portion of the work, and output that table. */
  portion?: Portion;
  /** Make the portion's marks in a shared table, and output nothing. */
  marks?: SharedMarks;
  /** The job is a pipeline: output the finished table, for the calling thread to read. */
  pipelined?: boolean;
  /** The part's marks are in a shared table already: do the job on those. */
  strip?: Strip;
}

/** Whether all of the part's numbers are done once the part is, given that parts finish in order. */
export function endsItsBlock({ planes }: Part): boolean {
  return !planes || planes.to === 1;
}

const requestsByTask = new WeakMap<object, BlockRequest[]>();

/** The task's requests to the planner. They are kept, since a task is asked for them at every estimate. */
export function requestsOf<Spec>(task: Task<Spec>): BlockRequest[] {
  let requests = requestsByTask.get(task);
  if (!requests) {
    const blocks = task.job.requests(task.spec);
    const tables = (task.job.additive ? 1 : blocks.length) / (task.sharers ?? 1);
    requests = blocks.map((one) => ({ ...one, ...task.overrides, memory: task.memory, tables }));
    requestsByTask.set(task, requests);
  }
  return requests;
}

function candidatesOf({ selection, reach = 0 }: BlockRequest, part: Part): { origin: bigint; candidates: number } {
  return candidatesIn(selection, max(0n, part.start - BigInt(reach)), part.stop);
}

/** The plans of the part's blocks. */
export function plansOf<Spec>(task: Task<Spec>, part: Part): Plan[] {
  return part.plans ??
    requestsOf(task).map((request) => planBlock(request, candidatesOf(request, part).candidates, Number(part.stop)));
}

/** The blocks that each task has last opened. A thread's next unit is often another share of them. */
const lastOpened = new WeakMap<object, Interval & { blocks: Block[] }>();

export function openBlocks<Spec>(task: Task<Spec>, part: Part): Block[] {
  const { start, stop } = part;
  let last = lastOpened.get(task);
  if (last?.start !== start || last.stop !== stop) {
    const plans = plansOf(task, part);
    const blocks = requestsOf(task).map((request, index) => {
      const { origin, candidates } = candidatesOf(request, part);
      return blockUnder(plans[index], request.selection, origin, candidates);
    });
    last = { start, stop, blocks };
    lastOpened.set(task, last);
  }
  return last.blocks.map((block) => ({ ...block, portion: part.planes ?? part.portion ?? block.portion }));
}

/** Does the job on a table that is already sieved. */
export function readTable<Spec>(
  machine: SieveMachine,
  { job, spec }: Task<Spec>,
  table: Table,
  part: Interval,
): Pieces {
  // deno-lint-ignore require-yield -- there is nothing left to do
  function* sieve(): Steps<Table> {
    return table;
  }
  return job.read(machine, [{ block: table.block, share: 0, sieve }], spec, part);
}

/** Runs one part, and yields its output. The yielded fractions add up to 1 at most. */
export function* runPart<Spec>(machine: SieveMachine, task: Task<Spec>, part: Part): Pieces {
  const mark = machine.mark();
  const blocks = openBlocks(task, part);
  const share = 1 / blocks.length;
  if (part.marks) {
    yield* markSharedTable(machine, blocks[0], part.marks);
  } else if (part.strip) {
    const table = copyTable(machine, blocks[0], part.strip);
    yield* finishTable(machine, table, 0);
    yield* readTable(machine, task, table, part);
  } else if (part.portion || part.pipelined) {
    const { address, pitch, block } = yield* (part.pipelined ? sieveTable : markTable)(machine, blocks[0], 1);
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

/** The numbers of a part, of which other units may have the other planes or portions. */
export function numbersOf({ start, stop, planes, portion }: Part): Cover {
  return { of: "numbers", start, stop, portion: planes ?? portion };
}

/** What an assignment needs to account for the parts of a `whole` interval, and for their progress. */
export function partsOf(whole: Interval): Required<Pick<Assignment<unknown, Part>, "ledger" | "coverOf" | "shareOf">> {
  return {
    ledger: new Ledger({ of: "numbers", start: whole.start, stop: whole.stop }),
    coverOf: numbersOf,
    shareOf(part): number {
      const { from, to } = part.planes ?? part.portion ?? { from: 0, to: 1 };
      return (to - from) * lengthOf(part) / lengthOf(whole);
    },
  };
}

/** What every assignment of a task's parts has in common. */
export function assignParts<Spec>(
  { job, ...setup }: Task<Spec>,
  interval: Interval,
): Pick<Assignment<Setup<Spec>, Part>, "work" | "setup"> & ReturnType<typeof partsOf> {
  return { work: intervalWork(job), setup, ...partsOf(interval) };
}
