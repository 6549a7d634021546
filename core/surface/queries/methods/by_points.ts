/** Folds an interval from a function's values at its points: the number before it, its rows, and its end. */

import type { Interval } from "../../../engines/jobs/job.ts";
import { cellsBy } from "../../../engines/jobs/tally/measure.ts";
import { min } from "../../../foundation/arithmetic/integers.ts";
import { forStage } from "../../../foundation/run/context.ts";
import type { FoldEvent } from "../fold.ts";
import type { QueryOptions } from "../query.ts";

/** The time of a value grows as this power of its point. */
const GROWTH = 2 / 3;
/** The time of many points is judged by this many of them. */
const SAMPLES = 16;

/** The time of an interval's points, as a multiple of the time of its end. Only its first `cells` cells may count. */
export function pointsWorth(step: bigint | null, rest: Interval, cells?: number): number {
  const { count } = cellsBy(step, rest);
  const counted = cells ?? count;
  const first = Number(rest.start) / Number(rest.stop);
  const width = Number(rest.stop - rest.start) / Number(rest.stop);
  const samples = Math.min(counted, SAMPLES);
  let worth = first ** GROWTH;
  for (let sample = 1; sample <= samples; sample++) {
    worth += (first + width * sample / samples * counted / count) ** GROWTH * counted / samples;
  }
  return worth;
}

/**
 * The events of a fold. `valueAt` finds the function at a point, and may yield what a checkpoint should keep of its
 * work. `write` makes the pieces of a cell from the difference of two values.
 */
export async function* runByPoints(
  step: bigint | null,
  rest: Interval,
  options: QueryOptions,
  valueAt: (x: bigint, options: QueryOptions) => AsyncGenerator<object, bigint, void>,
  write: (cell: Interval, difference: bigint) => Iterable<Uint8Array>,
): AsyncGenerator<FoldEvent, void, void> {
  if (rest.start > rest.stop) return;
  const { firstRow } = cellsBy(step, rest);
  const whole = pointsWorth(step, rest);
  const shareAfter = (cells: number): number => pointsWorth(step, rest, cells) / whole || 0;
  let { start } = rest;

  /** The value at `x`. Its partial work is that of an empty part before `start`. */
  async function* find(x: bigint, from: number, to: number): AsyncGenerator<FoldEvent, bigint, void> {
    const steps = valueAt(x, forStage(options, from, to));
    try {
      while (true) {
        const { done, value } = await steps.next();
        if (done) return value;
        yield { unit: { start, stop: start - 1n }, partial: value };
      }
    } finally {
      await steps.return(0n);
    }
  }

  let before = yield* find(start - 1n, 0, shareAfter(0));
  for (let cell = 0; start <= rest.stop; cell++) {
    const unit = { start, stop: min(rest.stop, firstRow + (step ?? 0n) * BigInt(cell)) };
    const value = yield* find(unit.stop, shareAfter(cell), shareAfter(cell + 1));
    for (const piece of write(unit, value - before)) yield { unit, piece };
    yield { unit };
    before = value;
    start = unit.stop + 1n;
  }
}
