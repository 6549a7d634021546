/**
 * Samples the primes or tuples of an interval, and plots their density. The interval is cut into stretches, and each
 * round reads four times as far into every stretch as the last. So a short interval is read whole.
 */

import type { Interval, TupleSpec } from "../../core/engines/jobs/job.ts";
import { isPlain, sievedSelections } from "../../core/engines/jobs/tuples.ts";
import { bitLength, logOf, max, min } from "../../core/foundation/arithmetic/integers.ts";
import { BOOTSTRAP_LIMIT, smallPrimes } from "../../core/foundation/arithmetic/small_primes.ts";
import { classesTaken } from "../../core/foundation/sieve/selection.ts";
import { primeTuples } from "../../core/surface/api/sequences.ts";
import type { Plot, Series } from "../messages.ts";
import { gapPlot } from "./gap_plot.ts";
import { reply } from "./replies.ts";
import { describeTuples, endMarks, grouped } from "./wording.ts";

type Spec = Interval & TupleSpec;

/** No round starts after this long. */
const SAMPLING_MS = 700;
/** The first round reads as far as this many primes of the class in a stretch, over the square of their bits. */
const FIRST_EFFORT = 4e6;
const MOST_STRETCHES = 48;
/** The expected density is drawn in this many steps. */
const CURVE_STEPS = 200;

/** The numbers from `start` up to before `end`, which have been read up to before `next`. */
interface SampledWindow {
  start: bigint;
  next: bigint;
  end: bigint;
  count: number;
  first?: bigint;
  last?: bigint;
}

interface Sample {
  stretches: SampledWindow[];
  /** How often each gap between first members occurs. */
  gaps: Map<number, number>;
  isWhole: boolean;
}

function pointAt({ start, stop }: Interval, step: number, steps: number): bigint {
  return start + (stop - start + 1n) * BigInt(step) / BigInt(steps);
}

/** The share of the numbers near x at which a tuple starts, by Hardy and Littlewood's conjecture. */
function expectedDensity(spec: Spec): (x: bigint) => number {
  const [{ length }] = spec.patterns;
  const constant = sievedSelections(spec).reduce(
    (sum, { pattern }) =>
      sum + smallPrimes(BOOTSTRAP_LIMIT).reduce((product, p) => {
        const free = spec.modulus % BigInt(p) === 0n ? 1 : 1 - classesTaken(pattern, p) / p;
        return product * free / (1 - 1 / p) ** length;
      }, 1 / Number(spec.modulus)),
    0,
  );
  return (x) => constant / logOf(max(x, 2n)) ** length;
}

/** Yields the sample after each round. */
export function* sample(spec: Spec): Generator<Sample, void, void> {
  const { start, stop, patterns: [pattern, ...others], modulus, residue } = spec;
  const expected = Number(stop - start + 1n) * expectedDensity(spec)(stop);
  const count = Math.min(MOST_STRETCHES, Math.ceil(Math.sqrt(expected)), Number(stop - start + 1n));
  const stretches = Array.from({ length: count }, (_, at): SampledWindow => (
    { start: pointAt(spec, at, count), next: pointAt(spec, at, count), end: pointAt(spec, at + 1, count), count: 0 }
  ));
  const options = { ...others.length > 0 ? { tuplet: pattern.length } : { pattern }, modulus, residue, threads: 1 };
  const gaps = new Map<number, number>();
  const noteGap = (gap: bigint): void => void gaps.set(Number(gap), (gaps.get(Number(gap)) ?? 0) + 1);

  function read(stretch: SampledWindow, reach: bigint): void {
    const end = min(stretch.end, stretch.next + reach);
    const lastMember = min(stop, end - 1n + BigInt(pattern.at(-1)!));
    for (const [first] of end > stretch.next ? primeTuples(stretch.next, lastMember, options) : []) {
      if (stretch.last !== undefined) noteGap(first - stretch.last);
      stretch.first ??= first;
      stretch.last = first;
      stretch.count++;
    }
    stretch.next = end;
  }

  const begun = performance.now();
  const height = max(stop, 3n);
  let reach = modulus * BigInt(Math.ceil(logOf(height) * Math.max(1, FIRST_EFFORT / bitLength(height) ** 2)));
  for (let isWhole = false; !isWhole && performance.now() < begun + SAMPLING_MS; reach *= 4n) {
    for (const stretch of stretches) read(stretch, reach);
    isWhole = stretches.every(({ next, end }) => next === end);
    const filled = stretches.filter(({ count }) => count > 0);
    if (isWhole) filled.slice(1).forEach(({ first }, at) => noteGap(first! - filled[at].last!));
    if (filled.length > 0) yield { stretches, gaps, isWhole };
  }
}

function densityPlot(spec: Spec, { stretches, isWhole }: Sample): Plot {
  const dots: Series["points"] = stretches.map(({ start, next, count }) => [
    Number(start + next - 2n * spec.start) / 2 / Number(spec.stop - spec.start + 1n),
    count / Number(next - start),
  ]);
  const density = expectedDensity(spec);
  const curve: Series["points"] = Array.from(
    { length: CURVE_STEPS + 1 },
    (_, at) => [at / CURVE_STEPS, density(pointAt(spec, at, CURVE_STEPS))],
  );
  // Near 0 the density soars, and must not flatten the rest.
  const later = dots.filter(([x]) => isWhole || x > 0.01).map(([, y]) => y);
  const found = grouped(stretches.reduce((sum, { count }) => sum + count, 0));
  const [share, noun] = spec.patterns[0].length > 1 ? ["start one", "of them"] : ["are such a prime", "primes"];
  return {
    title: `Density of the ${describeTuples(spec)}`,
    caption: `Dots: the share of numbers that ${isPlain(spec) ? "are prime" : share}, from ` +
      `${isWhole ? "all" : "even samples, with"} ${found} ${noun}. ` +
      `Line: ${isPlain(spec) ? "1 / ln x" : "the share that Hardy and Littlewood's formula expects"}.`,
    series: [{ kind: "expected", points: curve }, { kind: "dots", points: dots }],
    marks: endMarks(spec),
    isShare: true,
    top: Math.min(1, 1.05 * Math.max(curve[CURVE_STEPS >> 3][1], ...later)),
  };
}

export function surveyDensity(spec: Interval & TupleSpec): void {
  for (const found of sample(spec)) {
    reply({ plots: [densityPlot(spec, found), ...gapPlot(spec, found.gaps, found.isWhole)] });
  }
}
