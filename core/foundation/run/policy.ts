/**
 * The one rule for how many threads work gets: as many as end it soonest, counting the time that they take to start.
 */

import { HOST } from "../../host/host.ts";
import { mostThreads } from "./budget.ts";
import type { RunContext, ThreadPolicy } from "./context.ts";
import { WARMING_NS, WORKER_START_NS } from "./tuning.ts";

/** What an engine tells the policy of its work. */
export interface Demand {
  /** The time on one thread, for work that divides evenly; or else a function of the number of threads. */
  ns: number | ((threads: number) => number);
  /** The memory that each thread needs, which may depend on their number. */
  bytes?: number | ((threads: number) => number);
  /** How many units there are, if that limits the threads. */
  units?: number;
}

/** When each of `threads` threads asks for its first unit. The calling thread is the first in the list. */
export function startTimes(threads: number): number[] {
  const { held, later } = HOST.workerNs;
  return Array.from({ length: threads }, (_, index) => index === 0 ? held * (threads - 1) : held * index + later);
}

/** What starting `threads` threads adds to the time of work that they share evenly. */
export function startingNs(threads: number): number {
  return threads > 1 ? WARMING_NS + startTimes(threads).reduce((sum, time) => sum + time) / threads : 0;
}

/** As many of some `threads` as can start in half of any time limit. More would leave a short run no time to work. */
function startingInTime(threads: number, { timeLimit, allowedSeconds = timeLimit ?? Infinity }: RunContext): number {
  while (threads > 1 && startingNs(threads) > 1e9 * allowedSeconds / 2) threads--;
  return threads;
}

const SOONEST_END: ThreadPolicy = {
  choose(nsOn, mostAllowed, context) {
    const most = (): number => startingInTime(mostAllowed(), context);
    // A caller who names a number of threads gets them all, unless starting them would be most of the time.
    const named = context.threads && most();
    if (named && nsOn(named) > Math.max(WORKER_START_NS, startingNs(named))) return named;
    let best = { threads: 1, ns: nsOn(1) };
    if (best.ns < 2 * WORKER_START_NS) return 1;
    const allowed = named || most();
    if (best.ns === Infinity) return allowed;
    for (let threads = allowed, last = Infinity; threads > 1; threads = Math.floor(threads * 0.7)) {
      const ns = nsOn(threads) + startingNs(threads);
      if (ns < best.ns) best = { threads, ns };
      if (ns > last) break;
      last = ns;
    }
    return best.threads;
  },
};

export function threadsFor({ ns, bytes, units = Infinity }: Demand, context: RunContext): number {
  if (context.threads === 1 || units < 2) return 1;
  const nsOn = typeof ns === "number" ? (threads: number): number => ns / threads : ns;
  return (context.policy ?? SOONEST_END).choose(nsOn, () => Math.min(units, mostThreads(context, bytes)), context);
}

/** The best of an engine's plans, which `planOn` makes for any number of threads. Its `ns` leaves out their start. */
export function quickestPlan<Plan extends { ns: number }>(
  planOn: (threads: number) => Plan,
  context: RunContext,
  bytes?: number,
): Plan {
  const plans: Plan[] = [];
  function ns(threads: number): number {
    plans[threads] ??= planOn(threads);
    return plans[threads].ns;
  }
  const threads = threadsFor({ ns, bytes }, context);
  return plans[threads] ?? planOn(threads);
}
