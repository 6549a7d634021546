/** Runs what is left of a combinatorial count, on one thread or several. */

import type { RunSettings } from "../run/budget.ts";
import { runWork } from "../run/run_work.ts";
import { costBetween, cutAfter } from "./cost.ts";
import { scheduleCount } from "./count_plan.ts";
import { extendSum, type PartialCount, TERMS } from "./partial_sums.ts";
import { MAX_UNIT_NS, MIN_UNIT_NS, UNITS_PER_THREAD } from "./tuning.ts";
import { COUNTING, readSums, type TermRange } from "./work.ts";

/** How many results a thread may hold while an earlier unit is unfinished. */
const WAITING = 8;

/** A unit may be longer than planned by this share, which saves steps of the search. */
const UNIT_SLACK = 0.3;

/**
 * Finishes a partial count. `reached` is shown each state on the way, with the share of this call's time that is done.
 */
export async function finishCount(
  start: PartialCount,
  settings: RunSettings,
  reached: (state: PartialCount, fraction: number) => void,
): Promise<PartialCount> {
  const { threads, block, ns } = scheduleCount(start, settings);
  const { x, y } = start;
  const { signal, awaitWorkers } = settings;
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
  let spent = 0;
  const options = { threads, waiting: WAITING, ordered: true, ahead: true, signal, awaitWorkers };
  for await (const { unit: { term, from, to }, piece } of runWork(COUNTING, { x, y, block }, units(), options)) {
    if (!piece) continue;
    state = { ...state, [term]: extendSum(state[term], readSums(piece), to) };
    spent += costBetween(start, term, from, to);
    reached(state, Math.min(1, spent / ns));
  }
  return state;
}
