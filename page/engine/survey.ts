/**
 * Surveys the primes of an interval, for the plots. The interval is cut into stretches, and each round reads four times
 * as far into every stretch as the last. So a short interval is read whole, and a long one is sampled evenly.
 */

import { primes } from "../../core/api/sequences.ts";
import { bitLength, logOf, max, min } from "../../core/arithmetic/integers.ts";
import type { Interval } from "../../core/jobs/job.ts";
import type { Survey } from "../messages.ts";

/** No round starts after this long. */
const SURVEY_MS = 700;
/** The first round looks for this many primes in a stretch, over the square of their length in bits. */
const FIRST_EFFORT = 4e6;
const MOST_STRETCHES = 48;
/** 1 / ln x is drawn in this many steps. */
const CURVE_STEPS = 200;

/** The numbers from `start` up to before `end`, which have been read up to before `next`. */
interface Stretch {
  start: bigint;
  next: bigint;
  end: bigint;
  count: number;
  first?: bigint;
  last?: bigint;
}

/** A number in a few characters. */
function labelOf(n: bigint): string {
  const digits = String(n);
  if (digits.length <= 6) return n.toLocaleString("en");
  const lead = Number(`${digits[0]}.${digits.slice(1, 3)}`);
  return `${/^.{3}0*$/.test(digits) ? "" : "≈"}${lead}e${digits.length - 1}`;
}

/** `show` is called with the survey after each round that has found primes. */
export function survey({ start, stop }: Interval, show: (survey: Survey) => void): void {
  const length = stop - start + 1n;
  const pointAt = (step: number, steps: number): bigint => start + length * BigInt(step) / BigInt(steps);
  const meanGap = logOf(max(stop, 3n));
  const count = Math.min(MOST_STRETCHES, Math.ceil(Math.sqrt(Number(length) / meanGap)));
  const stretches = Array.from({ length: count }, (_, at): Stretch => (
    { start: pointAt(at, count), next: pointAt(at, count), end: pointAt(at + 1, count), count: 0 }
  ));
  const expected = Array.from({ length: CURVE_STEPS + 1 }, (_, at) => 1 / logOf(max(2n, pointAt(at, CURVE_STEPS))));
  const ends: Survey["ends"] = [labelOf(start), length < start ? `+${labelOf(stop - start)}` : labelOf(stop)];
  const gaps = new Map<number, number>();
  const noteGap = (gap: bigint): void => void gaps.set(Number(gap), (gaps.get(Number(gap)) ?? 0) + 1);

  function read(stretch: Stretch, reach: bigint): void {
    const end = min(stretch.end, stretch.next + reach);
    for (const prime of end > stretch.next ? primes(stretch.next, end - 1n, { threads: 1 }) : []) {
      if (stretch.last !== undefined) noteGap(prime - stretch.last);
      stretch.first ??= prime;
      stretch.last = prime;
      stretch.count++;
    }
    stretch.next = end;
  }

  const begun = performance.now();
  let reach = BigInt(Math.ceil(meanGap * Math.max(1, FIRST_EFFORT / bitLength(max(stop, 3n)) ** 2)));
  for (let isWhole = false; !isWhole && performance.now() < begun + SURVEY_MS; reach *= 4n) {
    for (const stretch of stretches) read(stretch, reach);
    isWhole = stretches.every(({ next, end }) => next === end);
    const filled = stretches.filter(({ count }) => count > 0);
    if (isWhole) filled.slice(1).forEach(({ first }, at) => noteGap(first! - filled[at].last!));
    const densities = stretches.map((stretch) => ({
      position: Number(stretch.start + stretch.next - 2n * start) / 2 / Number(length),
      density: stretch.count / Number(stretch.next - stretch.start),
    }));
    const found = filled.reduce((sum, { count }) => sum + count, 0);
    if (found > 0) {
      show({
        ends,
        densities,
        expected,
        gaps: [...gaps].sort(([a], [b]) => a - b),
        primes: found,
        isWhole,
      });
    }
  }
}
