/**
 * The one way to cut work into units. An engine says what a unit of any length would cost, and the cutter picks the
 * length. Units start short if the reader may stop early. They shrink again toward the end, so that threads end
 * together, though they start one after another. The cutter follows the threads by those costs, and reads no clock.
 */

import { startTimes } from "./policy.ts";
import { FIRST_SHARE, LAST_UNIT_SET_UPS, RAMP_GROWTH, RAMP_SET_UPS } from "./tuning.ts";

/** What the next unit would take, from where the last one ended. All times are in nanoseconds. */
export interface Cost {
  nsOf(length: bigint): number;
  /** What cutting one more unit adds to the whole. */
  setUpNs: number;
  /** The time of all the work that is not yet handed out, if the next unit cannot have all of that. */
  leftNs?: number;
  shortestNs?: number;
  longestNs?: number;
  /** The load of a unit, if it has other limits than time. `byTime` is its time over the time that it should take. */
  loadOf?(length: bigint, byTime: number): number;
}

/** A load in this range is as good as 1. The upper end allows for rounding, which must not leave a sliver. */
const FULL_LOAD = { least: 0.97, most: 1.001 };
/** So many lengths are guessed as if the load were in proportion to the length. Further guesses halve the range. */
const PROPORTIONAL_GUESSES = 2;

/** The greatest length up to `most`, to within some percent, whose load is at most 1. It is at least 1. */
export function longestFitting(most: bigint, loadOf: (length: bigint) => number): bigint {
  let length = Number(most);
  let load = loadOf(most);
  if (load <= FULL_LOAD.most) return most;
  let fitting = 1;
  let tooLong = length;
  for (let guesses = 0; tooLong - fitting > 1 && fitting < FULL_LOAD.least * tooLong; guesses++) {
    const inProportion = Math.ceil(length / load);
    const isPlausible = guesses < PROPORTIONAL_GUESSES && inProportion > fitting && inProportion < tooLong;
    length = isPlausible ? inProportion : Math.ceil(Math.sqrt(fitting * (tooLong - 1)) + 0.01);
    load = loadOf(BigInt(length));
    if (load > FULL_LOAD.most) tooLong = length;
    else fitting = length;
    if (fitting === length && load >= FULL_LOAD.least) break;
  }
  return BigInt(fitting);
}

/** When threads end together if they share work of `ns`, from the ascending times at which each is `free`. */
function commonEnd(free: number[], ns: number): number {
  let sum = ns;
  for (const [count, time] of free.entries()) {
    if (count > 0 && sum / count <= time) return sum / count;
    sum += time;
  }
  return sum / free.length;
}

/** Each thread's portion of work of `ns`, where each can take only one unit. The calling thread's is first. */
export function singlePortions(threads: number, ns: number): { from: number; to: number }[] {
  const times = startTimes(threads);
  const end = commonEnd(times.toSorted((a, b) => a - b), ns);
  // Every thread gets something, in case its time has been misjudged.
  const ends = [0];
  for (const time of times) ends.push(ends.at(-1)! + Math.max(end - time, ns / threads / 4));
  return times.map((_, index) => ({ from: ends[index] / ends[threads], to: ends[index + 1] / ends[threads] }));
}

export class Cutter {
  /** When each thread is expected to ask for its next unit, in ascending order. */
  readonly #free: number[];

  /** `rampNs` is the most time that the next unit may take. It grows with each round of units. */
  constructor(private readonly threads: number, public rampNs: number = Infinity) {
    this.#free = startTimes(threads).sort((a, b) => a - b);
  }

  /** The length of the next unit, from 1 to `most`. */
  cut(most: bigint, cost: Cost): bigint {
    const { nsOf, setUpNs, shortestNs = 0, longestNs = Infinity, loadOf = (_length, byTime) => byTime } = cost;
    const mostNs = nsOf(most);
    const limitNs = Math.min(mostNs, longestNs, Math.max(this.rampNs, RAMP_SET_UPS * setUpNs));
    const balancedNs = this.threads > 1 ? this.#balance(cost.leftNs ?? mostNs, setUpNs, limitNs) : limitNs;
    const ns = Math.max(1, shortestNs, balancedNs);
    this.rampNs *= RAMP_GROWTH ** (1 / this.threads);
    return longestFitting(most, (length) => loadOf(length, nsOf(length) / ns));
  }

  /**
   * A thread takes a share of the time that it has until the end, and all of that once a further unit would not pay.
   */
  #balance(leftNs: number, setUpNs: number, limitNs: number): number {
    const free = this.#free;
    const roomNs = commonEnd(free, leftNs) - free[0];
    const isLast = roomNs < LAST_UNIT_SET_UPS * setUpNs;
    const wantedNs = Math.min(limitNs, isLast ? roomNs : FIRST_SHARE * roomNs);
    const leavesSliver = leftNs - wantedNs < setUpNs && leftNs <= limitNs;
    const ns = leavesSliver ? leftNs : wantedNs;
    free[0] += ns + (isLast ? 0 : setUpNs);
    free.sort((a, b) => a - b);
    return ns;
  }
}
