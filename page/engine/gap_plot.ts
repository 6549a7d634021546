/** Plots how often each gap occurs. */

import type { TupleSpec } from "../../core/engines/jobs/job.ts";
import { gcd } from "../../core/foundation/arithmetic/integers.ts";
import type { Plot } from "../messages.ts";
import { describeTuples, grouped } from "./wording.ts";

const MOST_BARS = 60;
const MOST_MARKS = 6;

/** The plot of the `counts` of each gap between a spec's primes or tuples, if there are any. */
export function gapPlot(spec: TupleSpec, counts: Map<number, number>): Plot[] {
  if (counts.size === 0) return [];
  let [largest, total, length] = [0, 0, 0];
  for (const [gap, count] of counts) {
    largest = Math.max(largest, gap);
    total = total + count;
    length = length + gap * count;
  }
  if (!Number.isSafeInteger(largest)) return [];
  const multipleOf = (n: bigint): number => Number(n * spec.modulus / gcd(n, spec.modulus));
  // Multiples of 6 are the commonest gaps, so a bar that stands for several has as many of them as any other.
  const [least, grain] = [multipleOf(2n), multipleOf(6n)];
  const span = largest <= least * MOST_BARS ? least : grain * Math.ceil(largest / grain / MOST_BARS);
  const shares = Array<number>(Math.ceil(largest / span)).fill(0);
  for (const [gap, count] of counts) shares[Math.ceil(gap / span) - 1] += count / total;
  const middleOf = (bar: number): number => (bar + 0.5) / shares.length;
  const stride = Math.ceil(shares.length / (largest < 1e4 ? MOST_MARKS : MOST_MARKS / 2));
  return [{
    title: `Gaps between the ${describeTuples(spec)}`,
    caption: `The share of gaps of each size${span > 2 ? `, in steps of ${grouped(span)}` : ""}. ` +
      `The mean is ${grouped(Number((length / total).toFixed(1)))}, ` +
      `and the largest ${grouped(largest)}.`,
    series: [{ kind: "bars", points: shares.map((share, bar) => [middleOf(bar), share]) }],
    marks: shares.flatMap((_, bar): Plot["marks"] =>
      bar % stride > 0 ? [] : [[middleOf(bar), grouped((bar + 1) * span)]]
    ),
    isShare: true,
  }];
}
