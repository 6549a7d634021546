/** Cuts an interval into the units that threads take: parts of it, or shares of the planes of one long part. */

import { min } from "../../foundation/arithmetic/integers.ts";
import { primeCountBound } from "../../foundation/arithmetic/small_primes.ts";
import { type Interval, lengthOf } from "../jobs/job.ts";
import { Balancer } from "../../foundation/run/balancer.ts";
import { COST, HORIZON, LONGER_PART, PLANES_PER_THREAD, RAMP_FACTOR, RAMP_START } from "../../sieve/tuning.ts";
import { choosePart, type Estimate, estimate, type PartLimits } from "./parts.ts";
import { type Part, plansOf, requestsOf, type Task } from "./task.ts";

/**
 * What the balancer must know of parts: the nanoseconds of one's set-up and of each number, and the most numbers that
 * one of the last parts may have.
 */
interface Pace {
  setUp: number;
  rate: number;
  longest: number;
}

function paceOf<Spec>(task: Task<Spec>, { length, ns }: Estimate, left: Interval, limits: PartLimits): Pace {
  const top = Math.min(Number(left.stop), Number(left.start) + Math.max(length, HORIZON));
  const [half, whole, longer] = [0.5, 1, LONGER_PART].map((scale) => estimate(task, Math.ceil(scale * length), top));
  // The set-up is what cutting a part in two would cost.
  const setUp = Math.max(COST.block, half && whole ? 2 * half.ns - whole.ns : 0);
  const mayGrow = longer && !limits.ramp && longer.outputBytes <= limits.outputBytes;
  return { setUp, rate: Math.max(ns / 8, ns - setUp) / length, longest: mayGrow ? longer.length : length };
}

/**
 * The shares of a part's planes, or nothing if it needs a table or has few planes. Planes stay long that way, however
 * short the units become. `later` is how many numbers follow the part.
 */
function* shareByPlanes<Spec>(
  task: Task<Spec>,
  part: Interval,
  later: number,
  { threads }: PartLimits,
  balancer: Balancer,
): Generator<Part, boolean, void> {
  const length = lengthOf(part);
  const whole = estimate(task, length, Number(part.stop));
  const plans = whole && plansOf(task, part);
  if (!plans || plans.some(({ table, planes }) => table || planes < PLANES_PER_THREAD * threads)) return false;
  const setUp = plans.length * (COST.block + COST.residentPrime * primeCountBound(whole.plan.resident));
  for (let from = 0; from < 1;) {
    const ns = balancer.next((1 - from + later / length) * whole.ns, setUp, whole.ns / threads * LONGER_PART);
    const wanted = from + Math.max(1 / whole.plan.planes, ns / whole.ns);
    const to = (1 - wanted) * whole.ns < setUp ? 1 : wanted;
    yield { ...part, plans, planes: { from, to } };
    from = to;
  }
  return true;
}

/** The units of `interval`, in order. Each is planned only when it is asked for, since there may be no end to them. */
export function* cutParts<Spec>(task: Task<Spec>, interval: Interval, limits: PartLimits): Generator<Part, void, void> {
  const { stop } = interval;
  const { threads } = limits;
  const alignment = task.job.alignment ?? 1n;
  const balancer = new Balancer(threads);
  let cap = limits.ramp ? RAMP_START * Number(requestsOf(task)[0].selection.modulus) : Infinity;
  let usual: Estimate | undefined;
  let pace: Pace | undefined;
  let validUpTo = -1;
  for (let { start } = interval; start <= stop;) {
    const roundEnd = Math.min(Number(stop), Number(start) + (usual?.length ?? 0) * threads);
    if (!usual || roundEnd > validUpTo || !estimate(task, usual.length, roundEnd)) {
      const capped = cap * threads < stop - start ? start + BigInt(cap * threads) - 1n : stop;
      usual = choosePart(task, { start, stop: capped }, limits);
      pace = undefined;
      cap *= RAMP_FACTOR;
      validUpTo = capped < stop ? -1 : 2 * (Number(start) + usual.length * threads);
    }
    if (threads > 1 && task.job.additive && !usual.plan.table) {
      const round = { start, stop: min(stop, start + BigInt(usual.length) * BigInt(threads) - 1n) };
      if (yield* shareByPlanes(task, round, Number(stop - round.stop), limits, balancer)) start = round.stop + 1n;
      if (start > round.stop) continue;
    }
    for (let thread = 0; thread < threads && start <= stop; thread++) {
      let { length } = usual;
      if (threads > 1) {
        const { setUp, rate, longest } = pace ??= paceOf(task, usual, { start, stop }, limits);
        const left = Number(stop - start + 1n);
        const most = left <= threads * length ? longest : length;
        length = Math.min(most, Math.ceil(balancer.next(left * rate, setUp, most * rate) / rate));
      }
      const size = (BigInt(length) + alignment - 1n) / alignment * alignment;
      const part = { start, stop: min(stop, start + size - 1n) };
      yield threads > 1 ? { ...part, plans: plansOf(task, part) } : part;
      start += size;
    }
  }
}
