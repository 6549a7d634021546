/**
 * Sizes units so that threads end together, though they start one after another and may run at different speeds. It
 * follows the threads by the estimated costs of their units, and reads no clock.
 */

import { startTimes } from "./policy.ts";
import { FIRST_SHARE, LAST_UNIT_SET_UPS } from "./tuning.ts";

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

export class Balancer {
  /** When each thread is expected to ask for its next unit, in ascending order. */
  readonly #free: number[];

  constructor(threads: number) {
    this.#free = startTimes(threads).sort((a, b) => a - b);
  }

  /**
   * The nanoseconds of the next unit, out of the `left` that are not yet handed out. Each unit costs a `setUp` more. A
   * thread takes a share of the time that it has until the end, and all of it once a further unit would not pay.
   */
  next(left: number, setUp: number, longest: number = Infinity): number {
    const free = this.#free;
    const room = commonEnd(free, left) - free[0];
    const isLast = room < LAST_UNIT_SET_UPS * setUp;
    const wanted = Math.min(longest, isLast ? room : FIRST_SHARE * room);
    // Errors of rounding must not leave a sliver.
    const ns = left - wanted < setUp && left <= longest ? left : wanted;
    free[0] += ns + (isLast ? 0 : setUp);
    free.sort((a, b) => a - b);
    return ns;
  }
}
