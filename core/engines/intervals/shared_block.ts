/**
 * A short, high interval as one block, whose table lies in shared memory. Most of its time goes to the base, which
 * separate parts would each have to stream again. Here each thread streams some of the base's residue classes, and
 * sieves some of the planes. Once the table is marked, any thread does the job on a strip of its columns, which is a
 * part like any other.
 */

import { min } from "../../foundation/arithmetic/integers.ts";
import { singlePortions } from "../../foundation/run/cutter.ts";
import type { Cover } from "../../foundation/run/ledger.ts";
import { runWork } from "../../foundation/run/run_work.ts";
import type { WorkEvent } from "../../foundation/run/work.ts";
import type { Block } from "../../foundation/sieve/block.ts";
import { STRETCH } from "../../foundation/sieve/layout.ts";
import { tableLayout } from "../../foundation/sieve/plan/sizes.ts";
import { allocateSharedTable } from "../../foundation/sieve/shared_table.ts";
import { BLOCK_STRIPS, COST, STRIP_TABLE_BYTES } from "../../foundation/sieve/tuning.ts";
import { roundUp } from "../../foundation/wasm/machine.ts";
import type { Schedule, SieveContext } from "./schedule.ts";
import { assignParts, numbersOf, openBlocks, type Part, plansOf, requestsOf } from "./task.ts";

/** The ledger's words for the numbers, as each kind of prime marks them. */
const MARKED = { resident: "resident primes' marks on the numbers", streamed: "streamed primes' marks on the numbers" };

function coverOf(unit: Part): Cover {
  return unit.marks ? { ...numbersOf(unit), of: MARKED[unit.marks.primes] } : numbersOf(unit);
}

/** The streamed primes come first, in one unit for each thread. Ever fewer planes then even out the threads' ends. */
function cutMarks(whole: Part, block: Block, memory: WebAssembly.Memory, threads: number): Part[] {
  const { cost, streamShare } = block.plan;
  const longestFirst = singlePortions(threads, cost * streamShare).sort((a, b) => b.to - b.from - (a.to - a.from));
  const units = longestFirst.map((portion): Part => ({ ...whole, portion, marks: { memory, primes: "streamed" } }));
  const least = Math.max(1 / block.planes, COST.planesUnit / (cost * (1 - streamShare)));
  for (let from = 0; from < 1;) {
    const to = Math.min(1, from + Math.max(least, (1 - from) / (2 * threads)));
    units.push({ ...whole, portion: { from, to }, marks: { memory, primes: "resident" } });
    from = to;
  }
  return units;
}

/** The strips of the block's table, whose bytes are the `planes`. */
function cutStrips<Spec>({ task, interval, limits }: Schedule<Spec>, block: Block, planes: Uint8Array): Part[] {
  const { plan, origin, selection, wheel, columns } = block;
  const { pitch } = tableLayout(plan.planes, columns, plan.reach);
  const count = Math.ceil(Math.max(BLOCK_STRIPS, limits.threads, plan.tableBytes / STRIP_TABLE_BYTES));
  const width = roundUp(Math.max(1, columns / count), STRETCH);
  // A part's block starts `reach` before the part, and a strip's must start with a column of the table.
  const first = origin + BigInt(requestsOf(task)[0].reach ?? 0);
  const strips: Part[] = [];
  for (let column = 0, { start } = interval; start <= interval.stop; column += width) {
    const stop = min(interval.stop, first + selection.modulus * BigInt(wheel * (column + width)) - 1n);
    strips.push({ start, stop, plans: [plan], strip: { planes: planes.subarray(column / 8), pitch } });
    start = stop + 1n;
  }
  return strips;
}

export async function* runSharedBlock<Spec>(
  schedule: Schedule<Spec>,
  context: SieveContext,
): AsyncGenerator<WorkEvent<Part>, void, void> {
  const { task, interval, limits: { threads }, waiting } = schedule;
  const whole = { ...interval, plans: plansOf(task, interval) };
  const [block] = openBlocks(task, whole);
  const { memory, planes } = allocateSharedTable(block);
  const marks = cutMarks(whole, block, memory, threads);
  const unfinishedMarks = new Set(marks);

  function* units(): Generator<Part | undefined, void, void> {
    yield* marks;
    while (unfinishedMarks.size > 0) yield undefined;
    // No strip may be read from a table that lacks some of its marks.
    common.ledger.close(Object.values(MARKED));
    yield* cutStrips(schedule, block, planes);
  }

  const common = assignParts(task, interval);
  for (const of of Object.values(MARKED)) common.ledger.ask({ of, start: interval.start, stop: interval.stop });
  function shareOf(unit: Part): number {
    if (!unit.marks) return 0;
    const { streamShare } = block.plan;
    return common.shareOf(unit) * (unit.marks.primes === "streamed" ? streamShare : 1 - streamShare);
  }

  const unordered = ({ strip }: Part): boolean => !strip;
  const assignment = { ...common, units: units(), threads, waiting, unordered, coverOf, shareOf };
  for await (const event of runWork(assignment, context)) {
    if (event.unit.strip) yield event;
    else unfinishedMarks.delete(event.unit);
  }
}
