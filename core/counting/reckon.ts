/** Plans the threads of a count, and runs what is left of it. */

import {
  budgetOf,
  hostResources,
  memoryCeiling,
  mostThreads,
  type Resources,
  type RunSettings,
  workerBytes,
} from "../run/budget.ts";
import { runWork } from "../run/run_work.ts";
import { WORKER_START_NS } from "../run/tuning.ts";
import { MAX_MACHINE_BYTES } from "../wasm/machine.ts";
import { type Bounds, bytesOf, chooseBounds, rangeOfY } from "./bounds.ts";
import { costBetween, cutAfter, setUpCost, wholeCost } from "./model.ts";
import { extendTally, type Reckoning, TERMS } from "./tally.ts";
import {
  B_BLOCK,
  B_BYTES_PER_NUMBER,
  EASY_WINDOW,
  MAX_UNIT_NS,
  MIN_B_BLOCK,
  MIN_UNIT_NS,
  UNITS_PER_THREAD,
  Y_SLACK,
} from "./tuning.ts";
import { COUNTING, readSums, type Stretch } from "./work.ts";

/** Results that a thread may hold while an earlier unit is unfinished. */
const WAITING = 8;
/** A unit may be longer than planned by this share, which saves steps of the search. */
const UNIT_SLACK = 0.3;

/** A second thread pays only if the work outlasts its start and its tables. */
function usefulThreads(bounds: Bounds, ns: number, settings: RunSettings, resources: Resources): number {
  const useful = settings.threads ?? Math.max(1, Math.floor(ns / (WORKER_START_NS + setUpCost(bounds))));
  return Math.min(useful, mostThreads(settings, resources, bytesOf(bounds)));
}

function threadBudget(settings: RunSettings, resources: Resources, threads: number): number {
  return Math.min(MAX_MACHINE_BYTES, (budgetOf(settings, resources, threads) - workerBytes(threads)) / threads);
}

/** The quickest bounds within the budget, if there are any, with y times `scale`. */
export function planBounds(x: bigint, settings: RunSettings, scale: number = 1): Bounds {
  const resources = hostResources();
  const modest = chooseBounds(x, Infinity, 1 / Y_SLACK);
  const threads = usefulThreads(modest, wholeCost(modest), settings, resources);
  const { y } = chooseBounds(x, threadBudget(settings, resources, threads));
  const [least, most] = rangeOfY(x);
  // Where y cannot shrink, it grows.
  return { x, y: Math.min(most, Math.floor(y * scale < least ? y / scale : y * scale)) };
}

export function fitsMemory(bounds: Bounds, settings: RunSettings): boolean {
  return bytesOf(bounds) <= (settings.memory ?? memoryCeiling(hostResources()));
}

/** Or with "from", the cost of all that it was given. */
export function costLeft(reckoning: Reckoning, from: "from" | "to" = "to"): number {
  return TERMS.reduce((sum, term) => sum + costBetween(reckoning, term, reckoning[term][from], reckoning[term].end), 0);
}

export function scheduleReckoning(
  reckoning: Reckoning,
  settings: RunSettings,
): { threads: number; block: number; ns: number } {
  const resources = hostResources();
  const ns = costLeft(reckoning);
  const threads = usefulThreads(reckoning, ns, settings, resources);
  const spare = Math.max(0, threadBudget(settings, resources, threads) - bytesOf(reckoning));
  const block = Math.min(B_BLOCK, MIN_B_BLOCK + EASY_WINDOW * Math.floor(spare / B_BYTES_PER_NUMBER / EASY_WINDOW));
  return { threads, block, ns };
}

/** Finishes it. `reached` sees each state on the way, and the share of the time that is now done. */
export async function reckon(
  start: Reckoning,
  settings: RunSettings,
  reached: (state: Reckoning, fraction: number) => void,
): Promise<Reckoning> {
  const { threads, block, ns } = scheduleReckoning(start, settings);
  const { x, y } = start;
  const { signal, awaitWorkers } = settings;
  const shortest = threads > 1 ? MIN_UNIT_NS : 4 * MIN_UNIT_NS;
  function* stretches(): Generator<Stretch, void, void> {
    let left = ns;
    for (const term of TERMS) {
      for (let { to: from, end } = start[term], to; from < end; from = to) {
        const unitNs = Math.min(MAX_UNIT_NS, Math.max(shortest, left / threads / UNITS_PER_THREAD));
        yield { term, from, to: to = cutAfter(start, term, from, end, unitNs, UNIT_SLACK) };
        left -= costBetween(start, term, from, to);
      }
    }
  }
  let state = start;
  let spent = 0;
  const options = { threads, waiting: WAITING, ordered: true, ahead: true, signal, awaitWorkers };
  for await (const { unit: { term, from, to }, piece } of runWork(COUNTING, { x, y, block }, stretches(), options)) {
    if (!piece) continue;
    state = { ...state, [term]: extendTally(state[term], readSums(piece), to) };
    reached(state, Math.min(1, (spent += costBetween(start, term, from, to)) / ns));
  }
  return state;
}
