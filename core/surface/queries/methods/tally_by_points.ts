/** Tallies an interval from a function's values at its points: the number before it, its rows, and its end. */

import { MIN_X } from "../../../engines/counting/bounds.ts";
import { explainCounts } from "../../../engines/counting/explain.ts";
import type { PartialCount } from "../../../engines/counting/partial_sums.ts";
import { extendCount } from "../../../engines/counting/run_count.ts";
import { totalsOf, valueAt, weightFor } from "../../../engines/counting/totals.ts";
import type { Interval } from "../../../engines/jobs/job.ts";
import type { Tally, TallySpec } from "../../../engines/jobs/tally/measure.ts";
import { cellsOf, TALLY, writeCells } from "../../../engines/jobs/tally/tally.ts";
import { min } from "../../../foundation/arithmetic/integers.ts";
import { forStage } from "../../../foundation/run/context.ts";
import type { Fold, FoldEvent } from "../fold.ts";
import type { Queries, QueryOptions } from "../query.ts";
import { openCounts, resumable } from "./combinatorial_count.ts";

/** The time of a value grows as this power of its point. */
const GROWTH = 2 / 3;

/** The time of all the points of an interval, as a multiple of the time of its end, for the cells before `cell`. */
export function pointsWorth(spec: TallySpec, rest: Interval, cell: number = cellsOf(spec, rest).count): number {
  const { count } = cellsOf(spec, rest);
  const [first, width] = [Number(rest.start) / Number(rest.stop), Number(rest.stop - rest.start) / Number(rest.stop)];
  // Each of a few samples stands for as many of the points.
  const samples = Math.min(cell, 16);
  const at = (sample: number): number => (first + width * (sample + 1) / samples * cell / count) ** GROWTH;
  return first ** GROWTH + Array.from({ length: samples }, (_, i) => at(i) * cell / samples).reduce((a, b) => a + b, 0);
}

/**
 * The events of a fold. `valueAt` finds the function at a point, and may yield what a checkpoint should keep of its work.
 * `totalsIn` makes the totals of a cell from the difference of two values.
 */
export async function* runByPoints(
  spec: TallySpec,
  rest: Interval,
  options: QueryOptions,
  valueAt: (x: bigint, options: QueryOptions) => AsyncGenerator<object, bigint, void>,
  totalsIn: (cell: Interval, difference: bigint) => bigint[],
): AsyncGenerator<FoldEvent, void, void> {
  if (rest.start > rest.stop) return;
  const { firstRow } = cellsOf(spec, rest);
  const whole = pointsWorth(spec, rest);
  let before = 0n;
  for (let cell = -1, { start } = rest; start <= rest.stop; cell++) {
    const stop = cell < 0 ? start - 1n : min(rest.stop, firstRow + (spec.step ?? 0n) * BigInt(cell));
    const [from, to] = [cell, cell + 1].map((cells) => cells < 0 ? 0 : pointsWorth(spec, rest, cells) / whole);
    const steps = valueAt(stop, forStage(options, from, to));
    let step;
    try {
      while (!(step = await steps.next()).done) yield { unit: { start, stop: start - 1n }, partial: step.value };
    } finally {
      await steps.return(0n);
    }
    const unit = { start, stop };
    if (cell >= 0) {
      for (const piece of writeCells(spec, unit, totalsIn(unit, step.value - before))) {
        yield { unit, piece: piece as Uint8Array };
      }
      yield { unit };
    }
    [before, start] = [step.value, stop + 1n];
  }
}

export const COUNTING_FOLD: Fold<Queries["tally"], Tally> = {
  ...TALLY,
  plan(query, rest, options) {
    const plan = explainCounts(
      openCounts(query, { start: 0n, stop: rest.start > rest.stop ? 0n : rest.stop }, options),
      options,
    );
    return { ...plan, seconds: plan.seconds && plan.seconds * pointsWorth(query, rest) };
  },
  run(query, rest, options, partial) {
    const weight = weightFor(query) ?? undefined;
    // A checkpoint keeps the count that is under way, and the one before it.
    let kept = (partial ?? []) as PartialCount[];
    async function* countUpTo(x: bigint, options: QueryOptions): AsyncGenerator<object, bigint, void> {
      if (x < MIN_X) return valueAt(x, weight, []);
      const fresh = openCounts(query, { start: 0n, stop: x }, options);
      let [state] = resumable(kept.filter((count) => count.x === x), fresh, options);
      const others = kept.filter((count) => count.x !== x).slice(-1);
      for await (state of extendCount(state, options)) yield kept = [...others, state];
      return valueAt(x, weight, [state]);
    }
    return runByPoints(query, rest, options, countUpTo, (cell, difference) => totalsOf(query, cell, difference));
  },
};
