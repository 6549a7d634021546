/**
 * A listing on many threads. A part must be long to be sieved quickly, and its text would then be too long to wait for
 * its turn. So each part is sieved into a table in shared memory, and any worker prints a short strip of its columns.
 * The calling thread only hands out the units and passes the text on.
 */

import type { Interval } from "../jobs/job.ts";
import { runWork } from "../run/run_work.ts";
import { sharedBytes } from "../run/shared_memory.ts";
import type { WorkEvent } from "../run/work.ts";
import { STRETCH } from "../sieve/layout.ts";
import { STRIP_TEXT_BYTES } from "../sieve/tuning.ts";
import { cutParts } from "./cutting.ts";
import type { Schedule, SieveContext } from "./schedule.ts";
import { assignParts, openBlocks, type Part } from "./task.ts";

/** A part whose table is being sieved or printed. */
interface Shelved {
  part: Part;
  isSieved: boolean;
  /** The strips that are yet to be handed out, and how many are yet to be read. */
  strips: Part[];
  unread: number;
}

export async function* runSharedTables<Spec>(
  { task, limits, waiting }: Schedule<Spec>,
  interval: Interval,
  context: SieveContext,
): AsyncGenerator<WorkEvent<Part>, void, void> {
  const parts = cutParts(task, interval, { ...limits, threads: limits.threads - 1 });
  const shelf: Shelved[] = [];
  const spare: Uint8Array[] = [];
  let running = 0;

  function shelve(part: Part): Part {
    const [{ plan, wheel, columns }] = openBlocks(task, part);
    const reused = spare.pop();
    const table = reused && reused.length >= plan.tableBytes ? reused : sharedBytes(plan.tableBytes);
    const columnBytes = wheel * task.job.output!(task.spec, Number(part.stop)).bytes;
    const width = STRETCH * Math.ceil(columns / Math.ceil(columns * columnBytes / STRIP_TEXT_BYTES) / STRETCH);
    const strips = Array.from({ length: Math.ceil(columns / width) }, (_, index): Part => (
      { ...part, table, strip: [index * width, Math.min(columns, (index + 1) * width)] }
    ));
    shelf.push({ part: { ...part, table }, isSieved: false, strips, unread: strips.length });
    return shelf.at(-1)!.part;
  }

  function next(isCaller: boolean): IteratorResult<Part | undefined> {
    // The calling thread works only while no worker does.
    if (isCaller && running > 0) return { value: undefined };
    const first = shelf.find(({ strips }) => strips.length > 0);
    const part = first?.isSieved || shelf.length >= limits.threads ? undefined : parts.next().value;
    const unit = part ? shelve(part) : first?.isSieved ? first.strips.shift() : undefined;
    if (unit) running++;
    return unit || first ? { value: unit } : { done: true, value: undefined };
  }

  const common = assignParts(task, interval);
  const assignment = {
    ...common,
    units: { [Symbol.iterator]: () => ({ next }) },
    threads: limits.threads,
    waiting,
    unordered: ({ strip }: Part) => !strip,
    shareOf: (unit: Part) => unit.strip?.[0] === 0 ? common.shareOf!(unit) : 0,
  };
  for await (const event of runWork(assignment, context)) {
    const { unit, piece } = event;
    if (piece) {
      yield event;
      continue;
    }
    running--;
    if (!unit.strip) shelf.find(({ part }) => part === unit)!.isSieved = true;
    else if (--shelf[0].unread === 0) {
      spare.push(shelf.shift()!.part.table!);
      yield event;
    }
  }
}
