/**
 * A listing as a pipeline: threads sieve their parts and send the tables, and the calling thread prints them. A table
 * is a seventeenth the size of its text, so this is quicker than sending text.
 */

import { min } from "../arithmetic/integers.ts";
import type { BlockSource, Interval } from "../jobs/job.ts";
import { Slice } from "../run/context.ts";
import { runWork } from "../run/run_work.ts";
import { runInSlices } from "../run/time_slices.ts";
import { POOLED_SLICE_MS } from "../run/tuning.ts";
import type { WorkEvent } from "../run/work.ts";
import { SieveMachine } from "../sieve/kernels.ts";
import { allocateTable, type Table } from "../sieve/table.ts";
import { TAPER, TAPERED_ROUNDS } from "../sieve/tuning.ts";
import { cutParts } from "./parts.ts";
import type { Schedule, SieveContext } from "./schedule.ts";
import { assignParts, openBlocks, type Part } from "./task.ts";

export async function* runPipeline<Spec>(
  { task, limits, waiting }: Schedule<Spec>,
  interval: Interval,
  context: SieveContext,
): AsyncGenerator<WorkEvent<Part>, void, void> {
  const machine = new SieveMachine();
  const mark = machine.mark();
  const printing = { signal: context.signal, slice: new Slice(POOLED_SLICE_MS) };
  function* parts(): Generator<Part, void, void> {
    for (const { start, stop } of cutParts(task, interval, limits)) {
      // The other threads are idle while the last tables are printed, so the last parts are short.
      const round = (stop - start + 1n) * BigInt(limits.threads);
      const isLate = interval.stop - stop < round && start - interval.start > BigInt(TAPERED_ROUNDS) * round;
      const length = (stop - start) / BigInt(isLate ? TAPER : 1) + 1n;
      for (let at = start; at <= stop; at += length) {
        yield { start: at, stop: min(stop, at + length - 1n), pipelined: true };
      }
    }
  }
  const assignment = { ...assignParts(task, interval), units: parts(), threads: limits.threads, waiting, ahead: true };

  let table: Table | undefined;
  let received = 0;
  for await (const { unit, piece } of runWork(assignment, context)) {
    const whole = table ??= allocateTable(machine, openBlocks(task, unit)[0]);
    if (piece) {
      machine.u8.set(piece, whole.address + received);
      received += piece.length;
      continue;
    }
    const source: BlockSource = {
      block: whole.block,
      share: 0,
      // deno-lint-ignore require-yield -- there is nothing left to do
      *sieve() {
        return whole;
      },
    };
    const reading = task.job.read(machine, [source], task.spec, unit);
    for await (const piece of runInSlices(reading, printing)) yield { unit, piece };
    machine.release(mark);
    [table, received] = [undefined, 0];
    yield { unit };
  }
}
