/**
 * Several threads share one block. On a short, high interval most of the time goes to the base, which separate parts
 * would each have to find again. So each thread sieves some of the block's planes and streams some of the base's
 * residue classes, into a table of its own. The calling thread ORs those tables together and runs the job on the
 * result.
 */

import type { BlockSource, Interval } from "../jobs/job.ts";
import { runWork } from "../run/run_work.ts";
import { runInSlices } from "../run/time_slices.ts";
import { PIECE_BYTES } from "../run/tuning.ts";
import type { Pieces, UnitRunner, WorkEvent } from "../run/work.ts";
import { SieveMachine } from "../sieve/kernels.ts";
import { finishTable, markTable } from "../sieve/sieve_table.ts";
import type { Table } from "../sieve/table.ts";
import type { Progress } from "./progress.ts";
import type { IntervalSettings, Schedule } from "./schedule.ts";
import { intervalWork, openBlocks, type Part } from "./task.ts";

export async function* runSharedBlock<Spec>(
  { task, limits: { threads }, waiting }: Schedule<Spec>,
  part: Interval,
  progress: Progress,
  { signal, awaitWorkers }: IntervalSettings,
): AsyncGenerator<WorkEvent<Part>, void, void> {
  const { job, ...setup } = task;
  const work = intervalWork(job);
  const portions = Array.from({ length: threads }, (_, index) => ({ ...part, portion: { index, size: threads } }));
  const machine = new SieveMachine(task.overrides.logSegment);
  const mark = machine.mark();
  const [block] = openBlocks(task, portions[0]);
  const marks = machine.allocate(PIECE_BYTES);
  let table!: Table;
  let standIn: UnitRunner<Part> | undefined;
  function* own(portion: Part): Pieces {
    if (portion === portions[0]) {
      table = yield* markTable(machine, block, 1);
    } else {
      // The calling thread stands in for a worker that has not started, and uses that worker's share of the memory.
      standIn ??= work.open(setup);
      yield* standIn(portion);
    }
  }
  const watch = (portion: Part, fraction: number): void => {
    if (portion === portions[0]) progress.update(part, fraction);
  };

  let done = 0;
  const options = { threads, waiting, ordered: true, signal, awaitWorkers, watch, own };
  for await (const { piece } of runWork(work, setup, portions, options)) {
    if (piece) {
      machine.u8.set(piece, marks);
      machine.kernels.orInto(table.address + done, marks, piece.length);
    }
    done = piece ? done + piece.length : 0;
  }

  const source: BlockSource = {
    block,
    share: 0,
    *sieve() {
      yield* finishTable(machine, table, 0);
      return table;
    },
  };
  const reading = job.read(machine, [source], task.spec, part);
  for await (const piece of runInSlices(reading, () => signal?.throwIfAborted())) yield { unit: part, piece };
  machine.release(mark);
  yield { unit: part };
}
