/** Threads that split the planes of one block and of its base. The caller's joins their marks and reads the table. */

import type { Interval, Source } from "../jobs/job.ts";
import { runWork } from "../run/run_work.ts";
import { runInSlices } from "../run/time_slices.ts";
import { PIECE_BYTES } from "../run/tuning.ts";
import type { Pieces, UnitRunner, WorkEvent } from "../run/work.ts";
import { SieveMachine } from "../sieve/kernels.ts";
import { finishTable, markTable } from "../sieve/sieve_table.ts";
import type { Table } from "../sieve/table.ts";
import type { Progress } from "./progress.ts";
import type { Schedule, Settings } from "./schedule.ts";
import { intervalWork, openBlocks, type Part } from "./task.ts";

export async function* runCrew<Spec>(
  { task, limits: { threads }, waiting }: Schedule<Spec>,
  part: Interval,
  progress: Progress,
  { signal, awaitWorkers }: Settings,
): AsyncGenerator<WorkEvent<Part>, void, void> {
  const { job, ...setup } = task;
  const work = intervalWork(job);
  const members = Array.from({ length: threads }, (_, index) => ({ ...part, member: { index, size: threads } }));
  const machine = new SieveMachine(task.overrides.logSegment);
  const mark = machine.mark();
  const [block] = openBlocks(task, members[0]);
  const marks = machine.allocate(PIECE_BYTES);
  let table!: Table;
  let standIn: UnitRunner<Part> | undefined;
  function* own(member: Part): Pieces {
    if (member === members[0]) table = yield* markTable(machine, block, 1);
    // It takes the place, and so the memory, of a worker that has not come.
    else yield* (standIn ??= work.open(setup))(member);
  }
  const watch = (member: Part, fraction: number): void => {
    if (member === members[0]) progress.update(part, fraction);
  };

  let done = 0;
  const options = { threads, waiting, ordered: true, signal, awaitWorkers, watch, own };
  for await (const { piece } of runWork(work, setup, members, options)) {
    if (piece) {
      machine.u8.set(piece, marks);
      machine.kernels.orInto(table.address + done, marks, piece.length);
    }
    done = piece ? done + piece.length : 0;
  }

  const source: Source = {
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
