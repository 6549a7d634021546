/**
 * A listing as a pipeline: threads sieve their parts and send the tables, and the calling thread prints them. A table
 * is a seventeenth the size of its text, so this is quicker than sending text.
 */

import { Slice } from "../../foundation/run/context.ts";
import { runWork } from "../../foundation/run/run_work.ts";
import { runInSlices } from "../../foundation/run/time_slices.ts";
import { POOLED_SLICE_MS } from "../../foundation/run/tuning.ts";
import type { WorkEvent } from "../../foundation/run/work.ts";
import { SieveMachine } from "../../foundation/sieve/kernels.ts";
import { allocateTable, type Table } from "../../foundation/sieve/table.ts";
import { cutParts } from "./cutting.ts";
import type { Schedule, SieveContext } from "./schedule.ts";
import { assignParts, openBlocks, type Part, readTable } from "./task.ts";

export async function* runPipeline<Spec>(
  { task, interval, limits, waiting }: Schedule<Spec>,
  context: SieveContext,
): AsyncGenerator<WorkEvent<Part>, void, void> {
  const machine = new SieveMachine();
  const mark = machine.mark();
  const printing = { signal: context.signal, slice: new Slice(POOLED_SLICE_MS) };
  function* parts(): Generator<Part, void, void> {
    for (const part of cutParts(task, interval, limits)) yield { ...part, pipelined: true };
  }
  const assignment = { ...assignParts(task, interval), units: parts(), threads: limits.threads, waiting, ahead: true };

  let table: Table | undefined;
  let received = 0;
  for await (const { unit, piece } of runWork(assignment, context)) {
    table ??= allocateTable(machine, openBlocks(task, unit)[0]);
    const whole = table;
    if (piece) {
      machine.u8.set(piece, whole.address + received);
      received += piece.length;
      continue;
    }
    for await (const piece of runInSlices(readTable(machine, task, whole, unit), printing)) yield { unit, piece };
    machine.release(mark);
    table = undefined;
    received = 0;
    yield { unit };
  }
}
