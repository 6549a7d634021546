/**
 * Several threads share one block. On a short, high interval most of the time goes to the base, which separate parts
 * would each have to find again. So each thread sieves some of the block's planes and streams some of the base's
 * residue classes, into a table of its own. Those tables are ORed together, by the workers where they share memory, and
 * the calling thread runs the job on the result.
 */

import type { Interval } from "../jobs/job.ts";
import { singleShares } from "../run/balancer.ts";
import { forStage, reportFraction, unreported } from "../run/context.ts";
import { runWork } from "../run/run_work.ts";
import { allocateChunks, changeChunks } from "../run/shared_memory.ts";
import { finishInSlices, runInSlices } from "../run/time_slices.ts";
import { PIECE_BYTES } from "../run/tuning.ts";
import type { Pieces, UnitRunner, WorkEvent } from "../run/work.ts";
import { SieveMachine } from "../sieve/kernels.ts";
import { tableLayout } from "../sieve/plan/sizes.ts";
import { finishTable, markTable } from "../sieve/sieve_table.ts";
import type { Table } from "../sieve/table.ts";
import type { Schedule, SieveContext } from "./schedule.ts";
import { assignParts, openBlocks, type Part, plansOf, readTable } from "./task.ts";

/** The share of the time that passes before the tables are joined. */
const MARKING_SHARE = 0.95;

export async function* runSharedBlock<Spec>(
  { task, limits: { threads }, waiting, joinsInParallel }: Schedule<Spec>,
  part: Interval,
  context: SieveContext,
): AsyncGenerator<WorkEvent<Part>, void, void> {
  const common = assignParts(task, part);
  const plans = plansOf(task, part);
  const [block] = openBlocks(task, { ...part, plans });
  const bytes = tableLayout(block.planes, block.columns, block.plan.reach).pitch * block.planes;
  const joined = joinsInParallel ? allocateChunks(Math.ceil(bytes / PIECE_BYTES), bytes) : undefined;
  let to = 0;
  const portions = singleShares(threads, block.plan.cost).map((share, index): Part => {
    const portion = { from: to, to: to = index < threads - 1 ? to + share : 1 };
    return { ...part, plans, portion, joined };
  });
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

  function orInto(at: number, piece: Uint8Array): void {
    machine.u8.set(piece, marks);
    machine.kernels.orInto(table.address + at, marks, piece.length);
  }

  let done = 0;
  const marking = forStage(context, 0, MARKING_SHARE);
  for await (const { piece } of runWork({ ...common, units: portions, threads, waiting, own }, marking)) {
    if (piece) orInto(done, piece);
    done = piece ? done + piece.length : 0;
  }
  if (joined) {
    const pieceAt = (at: number): Uint8Array => joined.bytes.subarray(at, at + PIECE_BYTES);
    const joining = changeChunks(joined, 0, (index) => orInto(index * PIECE_BYTES, pieceAt(index * PIECE_BYTES)));
    await finishInSlices(joining, unreported(context));
  }

  await finishInSlices(finishTable(machine, table, 0), unreported(context));
  const reading = readTable(machine, task, table, part);
  for await (const piece of runInSlices(reading, unreported(context))) yield { unit: part, piece };
  machine.release(mark);
  yield { unit: part };
  reportFraction(context, 1);
}
