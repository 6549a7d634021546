/** Cuts an interval into the units that threads take: parts of it, or shares of the planes of one long part. */

import { min } from "../../foundation/arithmetic/integers.ts";
import { primeCountBound } from "../../foundation/arithmetic/small_primes.ts";
import { Cutter } from "../../foundation/run/cutter.ts";
import { FIRST_UNIT_NS } from "../../foundation/run/tuning.ts";
import { COST, HORIZON, LONGER_PART, PLANES_PER_THREAD, RAMP_START } from "../../foundation/sieve/tuning.ts";
import { type Interval, lengthOf } from "../jobs/job.ts";
import { choosePart, estimate, type PartEstimate, type PartLimits } from "./parts.ts";
import { type Part, plansOf, requestsOf, type Task } from "./task.ts";

/**
 * What the cutter must know of parts: the nanoseconds of one's set-up and of each number, and the most numbers that
 * one of the last parts may have.
 */
interface Pace {
  setUp: number;
  rate: number;
  longest: number;
}

/** However dear its set-up seems, at least this share of a part's time is taken to grow with its length. */
const LEAST_SIEVING_SHARE = 1 / 8;

function paceOf<Spec>(task: Task<Spec>, { length, ns }: PartEstimate, left: Interval, limits: PartLimits): Pace {
  // One thread has nothing to balance, so it is spared the estimates.
  if (limits.threads === 1) return { setUp: 0, rate: 0, longest: length };
  const top = Math.min(Number(left.stop), Number(left.start) + Math.max(length, HORIZON));
  const [half, whole, longer] = [0.5, 1, LONGER_PART].map((scale) => estimate(task, Math.ceil(scale * length), top));
  // The set-up is what cutting a part in two would cost.
  const setUp = Math.max(COST.block, half && whole ? 2 * half.ns - whole.ns : 0);
  const mayGrow = longer && !limits.ramp && longer.outputBytes <= limits.outputBytes;
  return {
    setUp,
    rate: Math.max(LEAST_SIEVING_SHARE * ns, ns - setUp) / length,
    longest: mayGrow ? longer.length : length,
  };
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
  cutter: Cutter,
): Generator<Part, boolean, void> {
  const length = lengthOf(part);
  const whole = estimate(task, length, Number(part.stop));
  const plans = whole && plansOf(task, part);
  if (!plans || plans.some(({ table, planes }) => table || planes < PLANES_PER_THREAD * threads)) return false;
  const setUpNs = plans.length * (COST.block + COST.residentPrime * primeCountBound(whole.plan.resident));
  const all = BigInt(whole.plan.planes);
  const nsOf = (planes: bigint): number => whole.ns * Number(planes) / Number(all);
  const laterNs = whole.ns * later / length;
  const longestNs = LONGER_PART * whole.ns / threads;
  for (let done = 0n; done < all;) {
    const left = all - done;
    const wanted = cutter.cut(left, { nsOf, setUpNs, leftNs: nsOf(left) + laterNs, longestNs });
    const end = nsOf(left - wanted) < setUpNs ? all : done + wanted;
    yield { ...part, plans, planes: { from: Number(done) / Number(all), to: Number(end) / Number(all) } };
    done = end;
  }
  return true;
}

/** The units of `interval`, in order. Each is planned only when it is asked for, since there may be no end to them. */
export function* cutParts<Spec>(task: Task<Spec>, interval: Interval, limits: PartLimits): Generator<Part, void, void> {
  const { stop } = interval;
  const { threads } = limits;
  const alignment = task.job.alignment ?? 1n;
  const cutter = new Cutter(threads, limits.ramp ? FIRST_UNIT_NS : Infinity);
  const firstLength = RAMP_START * Number(requestsOf(task)[0].selection.modulus);
  let usual: PartEstimate | undefined;
  let pace: Pace | undefined;
  /** The usual part suits the numbers up to here. */
  let validUpTo = -1;
  for (let { start } = interval; start <= stop;) {
    const roundEnd = Math.min(Number(stop), Number(start) + (usual?.length ?? 0) * threads);
    if (!usual || roundEnd > validUpTo || !estimate(task, usual.length, roundEnd)) {
      // A short part has a plan of its own, so the planner is shown no more than the ramp allows.
      const shown = threads * Math.round(firstLength * cutter.rampNs / FIRST_UNIT_NS);
      const isRamping = shown < stop - start;
      usual = choosePart(task, { start, stop: isRamping ? start + BigInt(shown) - 1n : stop }, limits);
      pace = undefined;
      validUpTo = isRamping ? -1 : 2 * (Number(start) + usual.length * threads);
    }
    if (threads > 1 && task.job.additive && !usual.plan.table) {
      const round = { start, stop: min(stop, start + BigInt(usual.length) * BigInt(threads) - 1n) };
      const isShared = yield* shareByPlanes(task, round, Number(stop - round.stop), limits, cutter);
      if (isShared) {
        start = round.stop + 1n;
        continue;
      }
    }
    pace ??= paceOf(task, usual, { start, stop }, limits);
    const { setUp, rate, longest } = pace;
    const nsOf = (length: bigint): number => rate * Number(length);
    for (let thread = 0; thread < threads && start <= stop; thread++) {
      const left = stop - start + 1n;
      const isLastRound = left <= threads * usual.length;
      const most = min(left, BigInt(isLastRound ? longest : usual.length));
      const length = cutter.cut(most, { nsOf, setUpNs: setUp, leftNs: nsOf(left) });
      const size = (length + alignment - 1n) / alignment * alignment;
      const part = { start, stop: min(stop, start + size - 1n) };
      yield threads > 1 ? { ...part, plans: plansOf(task, part) } : part;
      start += size;
    }
  }
}
