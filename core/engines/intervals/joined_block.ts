/**
 * Several threads sieve one block, where a shared table is not to be had or would be no quicker. Each sieves some of
 * the planes and streams some of the base's residue classes, into a table of its own. The calling thread ORs those
 * together, and does the job.
 */

import { forStage, reportFraction, unreported } from "../../foundation/run/context.ts";
import { singlePortions } from "../../foundation/run/cutter.ts";
import { runWork } from "../../foundation/run/run_work.ts";
import { finishInSlices, runInSlices } from "../../foundation/run/time_slices.ts";
import { PIECE_BYTES } from "../../foundation/run/tuning.ts";
import type { Pieces, UnitRunner, WorkEvent } from "../../foundation/run/work.ts";
import { SieveMachine } from "../../foundation/sieve/kernels.ts";
import { finishTable, markTable } from "../../foundation/sieve/sieve_table.ts";
import type { Table } from "../../foundation/sieve/table.ts";
import type { Schedule, SieveContext } from "./schedule.ts";
import { assignParts, openBlocks, type Part, plansOf, readTable } from "./task.ts";

/** The share of the time that passes before the tables are joined. */
const MARKING_SHARE = 0.95;

export async function* runJoinedBlock<Spec>(
  { task, interval: part, limits: { threads }, waiting }: Schedule<Spec>,
  context: SieveContext,
): AsyncGenerator<WorkEvent<Part>, void, void> {
  const common = assignParts(task, part);
  const plans = plansOf(task, part);
  const [block] = openBlocks(task, { ...part, plans });
  const portions = singlePortions(threads, block.plan.cost).map((portion): Part => ({ ...part, plans, portion }));
  const machine = new SieveMachine(task.overrides.logSegment);
  const mark = machine.mark();
  const marks = machine.allocate(PIECE_BYTES);
  let table!: Table;
  let standIn: UnitRunner<Part> | undefined;
  function* own(portion: Part): Pieces {
    if (portion === portions[0]) {
      table = yield* markTable(machine, { ...block, portion: portion.portion! }, 1);
    } else {
      // The calling thread stands in for a worker that has not started, and uses that worker's share of the memory.
      standIn ??= common.work.open(common.setup);
      yield* standIn(portion);
    }
  }

  let done = 0;
  const marking = forStage(context, 0, MARKING_SHARE);
  for await (const { piece } of runWork({ ...common, units: portions, threads, waiting, own }, marking)) {
    if (piece) {
      machine.u8.set(piece, marks);
      machine.kernels.orInto(table.address + done, marks, piece.length);
    }
    done = piece ? done + piece.length : 0;
  }

  await finishInSlices(finishTable(machine, table, 0), unreported(context));
  const reading = readTable(machine, task, table, part);
  for await (const piece of runInSlices(reading, unreported(context))) yield { unit: part, piece };
  machine.release(mark);
  yield { unit: part };
  reportFraction(context, 1);
}
