/** Runs what is left of a combinatorial count, on one thread or several. */

import type { RunContext } from "../run/context.ts";
import { runWork } from "../run/run_work.ts";
import { costBetween, cutAfter } from "./cost.ts";
import { scheduleCount } from "./count_plan.ts";
import { extendSum, type PartialCount, TERMS } from "./partial_sums.ts";
import { MAX_UNIT_NS, MIN_UNIT_NS, UNITS_PER_THREAD } from "./tuning.ts";
import { COUNTING, readSums, type TermRange } from "./work.ts";

/** A unit may be longer than planned by this share, which saves steps of the search. */
const UNIT_SLACK = 0.3;

/** Finishes a partial count. `reached` is shown each state on the way. */
export async function finishCount(
  start: PartialCount,
  context: RunContext,
  reached?: (state: PartialCount) => void,
): Promise<PartialCount> {
  const { threads, block, ns } = scheduleCount(start, context);
  const { x, y } = start;
  const shortest = threads > 1 ? MIN_UNIT_NS : 4 * MIN_UNIT_NS;
  function* units(): Generator<TermRange, void, void> {
    let left = ns;
    // The first units are short, so that a run that is soon stopped has something to save.
    let longest = shortest;
    for (const term of TERMS) {
      const { end } = start[term];
      for (let from = start[term].to; from < end;) {
        const unitNs = Math.min(longest, Math.max(shortest, left / threads / UNITS_PER_THREAD));
        if (term !== "sigma") longest = Math.min(MAX_UNIT_NS, 2 * longest);
        const to = cutAfter(start, term, from, end, unitNs, UNIT_SLACK);
        yield { term, from, to };
        left -= costBetween(start, term, from, to);
        from = to;
      }
    }
  }
  let state = start;
  const shareOf = ({ term, from, to }: TermRange): number => costBetween(start, term, from, to) / ns;
  const assignment = { work: COUNTING, setup: { x, y, block }, units: units(), threads, ahead: true, shareOf };
  for await (const { unit: { term, to }, piece } of runWork(assignment, context)) {
    if (!piece) continue;
    // The first unit has had to build the tables.
    if (state === start) context.onResumed?.();
    state = { ...state, [term]: extendSum(state[term], readSums(piece), to) };
    reached?.(state);
  }
  return state;
}
