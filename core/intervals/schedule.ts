/** Decides how many threads a job gets, how they split the memory, and whether they share one block. */

import type { Interval, Job } from "../jobs/job.ts";
import { budgetOf, mostThreads, type Resources, type RunSettings, workerBytes } from "../run/budget.ts";
import { PIECE_BYTES, WORKER_SPAWN_NS, WORKER_START_NS } from "../run/tuning.ts";
import type { Overrides } from "../sieve/plan/plan.ts";
import { COST, MAX_WAITING_BYTES, PART_NS } from "../sieve/tuning.ts";
import { MAX_MACHINE_BYTES } from "../wasm/machine.ts";
import { choosePart, estimate, type Limits } from "./parts.ts";
import { needsOf, type Task } from "./task.ts";

/** How a caller wants a job run. */
export interface Settings extends RunSettings {
  overrides?: Overrides;
  /** See Limits. */
  partNs?: number;
  ramp?: boolean;
}

export interface Schedule<Spec> {
  task: Task<Spec>;
  limits: Limits;
  /** The interval is one block, which the threads share. */
  crew: boolean;
  /** The pieces that a thread may have on their way to the reader. */
  waiting: number;
  /** The total budget. */
  memory: number;
}

/** What a job that reads tables needs beside them: a piece of output, and the arrays of a gather or a scan. */
const READER_BYTES = 3 * 2 ** 20;

/** Splits the budget between `threads` that each take whole parts. */
function divide<Spec>(
  job: Job<Spec>,
  spec: Spec,
  interval: Interval,
  settings: Settings,
  host: Resources,
  threads: number,
): Schedule<Spec> {
  const memory = budgetOf(settings, host, threads);
  const each = Math.min(MAX_MACHINE_BYTES, (memory - workerBytes(threads)) / threads);
  const prints = (job.output?.(spec, Number(interval.stop)).bytes ?? 0) > 0;
  const waiting = Math.max(1, Math.floor(Math.min(MAX_WAITING_BYTES / (prints ? 1 : 8), each / 8) / PIECE_BYTES));
  const outputBytes = threads > 1 ? waiting * PIECE_BYTES : Infinity;
  const blocks = each - (job.needs(spec)[0].maxPlanes ? READER_BYTES : 0) - (threads > 1 ? outputBytes : 0);
  return {
    task: { job, spec, overrides: settings.overrides ?? {}, memory: blocks },
    limits: { threads, ns: settings.partNs ?? PART_NS, outputBytes, ramp: settings.ramp ?? false },
    crew: false,
    waiting,
    memory,
  };
}

/** The quicker of working apart and as a crew, and its estimated time. */
function race<Spec>(divided: Schedule<Spec>, interval: Interval): Schedule<Spec> & { ns: number } {
  const { task, limits } = divided, { threads } = limits;
  const top = Number(interval.stop), length = Number(interval.stop - interval.start + 1n);
  const starting = threads > 1 ? WORKER_START_NS + threads * WORKER_SPAWN_NS : 0;
  const part = choosePart(task, interval, limits);
  const apart = { ...divided, ns: starting + part.ns * length / part.length / threads };

  // Apart, each thread streams the whole base. A crew streams it once, but each member holds the whole table.
  const whole = threads > 1 && !limits.ramp && needsOf(task).length === 1 && estimate(task, length, top);
  if (!whole || whole.plan.tested || whole.plan.depth === whole.plan.resident) return apart;
  const { cost, bytes, planes, tableBytes } = whole.plan;
  const touching = COST.freshByte * bytes, merging = COST.mergedByte * tableBytes * (threads - 1);
  const shared = (cost - touching) * Math.ceil(planes / threads) / planes;
  const ns = starting + shared + touching + merging + whole.ns - cost;
  return ns < apart.ns ? { ...apart, crew: true, ns } : apart;
}

/** For an interval that is not empty, and a budget of at least MIN_MEMORY. */
export function schedule<Spec>(
  job: Job<Spec>,
  spec: Spec,
  interval: Interval,
  settings: Settings,
  host: Resources,
): Schedule<Spec> {
  const divided = (threads: number): Schedule<Spec> => divide(job, spec, interval, settings, host, threads);
  const most = mostThreads(settings, host);
  if (most === 1) return divided(1);
  if (settings.threads !== undefined) return race(divided(most), interval);

  let best = race(divided(1), interval);
  if (best.ns < 2 * WORKER_START_NS) return best;
  for (let threads = most, last = Infinity; threads > 1; threads = Math.floor(threads * 0.7)) {
    const candidate = race(divided(threads), interval);
    if (candidate.ns < best.ns) best = candidate;
    if (candidate.ns > last) break;
    last = candidate.ns;
  }
  return best;
}
