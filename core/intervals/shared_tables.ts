/**
 * Work on tables in shared memory. Once a table is marked, any thread does the job on a strip of its columns, which is
 * a part like any other. There are two uses:
 *
 * - A listing has a table for each part. A part must be long to be sieved quickly, and its text would then be too long
 *   to wait for its turn. The calling thread only hands out the units and passes the text on.
 * - A short, high interval is one shared block. Most of its time goes to the base, which separate parts would each have
 *   to stream again. Here each thread streams some of its residue classes, and sieves some of the planes.
 */

import { min } from "../arithmetic/integers.ts";
import { lengthOf } from "../jobs/job.ts";
import { singlePortions } from "../run/balancer.ts";
import { runWork } from "../run/run_work.ts";
import { sharedBytes } from "../run/shared_memory.ts";
import type { WorkEvent } from "../run/work.ts";
import { STRETCH } from "../sieve/layout.ts";
import { tableLayout } from "../sieve/plan/sizes.ts";
import { allocateSharedTable } from "../sieve/shared_table.ts";
import { BLOCK_STRIPS, COST, STRIP_TABLE_BYTES, STRIP_TEXT_BYTES } from "../sieve/tuning.ts";
import { roundUp } from "../wasm/machine.ts";
import { cutParts } from "./cutting.ts";
import type { Schedule, SieveContext } from "./schedule.ts";
import { assignParts, openBlocks, type Part, plansOf, requestsOf, shareOfInterval, type Task } from "./task.ts";

/** A table that is being marked or read. */
interface Shelved {
  planes: Uint8Array;
  /** The units that are yet to be handed out. */
  marks: Part[];
  strips: Part[];
  /** The marking units that have not ended, and how many strips have not. */
  unmarked: Set<Part>;
  unread: number;
}

/** Cuts a part into about `least` strips or more, and shelves them behind the units that mark its `planes`. */
function shelve<Spec>(task: Task<Spec>, part: Part, planes: Uint8Array, marks: Part[], least: number): Shelved {
  const [{ plan, origin, selection, wheel, columns }] = openBlocks(task, part);
  const { pitch } = tableLayout(plan.planes, columns, plan.reach);
  const text = lengthOf(part) * (task.job.output?.(task.spec, Number(part.stop)).bytes ?? 0);
  const count = Math.ceil(Math.max(least, text / STRIP_TEXT_BYTES, plan.tableBytes / STRIP_TABLE_BYTES));
  const width = roundUp(Math.max(1, columns / count), STRETCH);
  // A part's block starts `reach` before the part, and a strip's must start with a column of the table.
  const first = origin + BigInt(requestsOf(task)[0].reach ?? 0);
  const strips: Part[] = [];
  for (let column = 0, { start } = part; start <= part.stop; column += width) {
    const stop = min(part.stop, first + selection.modulus * BigInt(wheel * (column + width)) - 1n);
    strips.push({ start, stop, plans: [plan], strip: { planes: planes.subarray(column / 8), pitch } });
    start = stop + 1n;
  }
  return { planes, marks, strips, unmarked: new Set(marks), unread: strips.length };
}

/** The streamed primes come first, in one unit for each thread. Ever fewer planes then even out the threads' ends. */
function shelveBlock<Spec>({ task, interval, limits: { threads } }: Schedule<Spec>): Shelved {
  const part = { ...interval, plans: plansOf(task, interval) };
  const [block] = openBlocks(task, part);
  const { cost, streamShare } = block.plan;
  const { memory, planes } = allocateSharedTable(block);
  const longestFirst = singlePortions(threads, cost * streamShare).sort((a, b) => b.to - b.from - (a.to - a.from));
  const marks = longestFirst.map((portion): Part => ({ ...part, portion, marks: { memory, primes: "streamed" } }));
  const least = Math.max(1 / block.planes, COST.planesUnit / (cost * (1 - streamShare)));
  for (let from = 0, to; from < 1; from = to) {
    to = Math.min(1, from + Math.max(least, (1 - from) / (2 * threads)));
    marks.push({ ...part, portion: { from, to }, marks: { memory, primes: "resident" } });
  }
  return shelve(task, part, planes, marks, Math.max(BLOCK_STRIPS, threads));
}

export async function* runSharedTables<Spec>(
  schedule: Schedule<Spec>,
  context: SieveContext,
): AsyncGenerator<WorkEvent<Part>, void, void> {
  const { task, interval, limits, waiting } = schedule;
  const isBlock = schedule.arrangement === "shared block";
  const parts = isBlock ? undefined : cutParts(task, interval, { ...limits, threads: limits.threads - 1 });
  const shelf = isBlock ? [shelveBlock(schedule)] : [];
  const spare: Uint8Array[] = [];
  let running = 0;

  function shelveNext(): Part | undefined {
    const part = shelf.length < limits.threads && parts?.next().value;
    if (!part) return undefined;
    const [{ tableBytes }] = plansOf(task, part);
    const reused = spare.pop();
    const table = reused && reused.length >= tableBytes ? reused : sharedBytes(tableBytes);
    shelf.push(shelve(task, part, table, [{ ...part, table }], 1));
    return shelf.at(-1)!.marks.shift();
  }

  function next(isCaller: boolean): IteratorResult<Part | undefined> {
    // In a listing, the calling thread works only while no worker does.
    if (isCaller && !isBlock && running > 0) return { value: undefined };
    const first = shelf.find(({ strips }) => strips.length > 0);
    const unit = first?.unmarked.size === 0 ? first.strips.shift() : first?.marks.shift() ?? shelveNext();
    if (unit) running++;
    return unit || first ? { value: unit } : { done: true, value: undefined };
  }

  const lengthShare = shareOfInterval(interval);
  function shareOf(unit: Part): number {
    if (!isBlock) return unit.strip ? lengthShare(unit) : 0;
    const [{ streamShare }] = unit.plans!;
    return unit.marks ? lengthShare(unit) * (unit.marks.primes === "streamed" ? streamShare : 1 - streamShare) : 0;
  }

  const units = { [Symbol.iterator]: () => ({ next }) };
  const unordered = ({ strip }: Part): boolean => !strip;
  const assignment = { ...assignParts(task, interval), units, threads: limits.threads, waiting, unordered, shareOf };
  for await (const event of runWork(assignment, context)) {
    const { unit, piece } = event;
    if (unit.strip) yield event;
    if (piece) continue;
    running--;
    if (!unit.strip) shelf.forEach(({ unmarked }) => unmarked.delete(unit));
    else if (--shelf[0].unread === 0) spare.push(shelf.shift()!.planes);
  }
}
