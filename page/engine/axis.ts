/** The horizontal axis of a plot over an interval. */

import type { Interval } from "../../core/engines/jobs/job.ts";
import { max } from "../../core/foundation/arithmetic/integers.ts";
import type { Plot, Series } from "../messages.ts";
import { grouped, shortened } from "./wording.ts";

/** A plot follows its interval in this many steps at most. */
export const PLOT_STEPS = 400;
/** The marks cut the axis into this many parts at most. */
const MOST_PARTS = 5n;
/** A mark's label has room for this many significant digits. Higher up, it counts from the interval's start. */
const LABEL_DIGITS = 3n;
/** A place on the axis is exact to this part of its length. */
const RESOLUTION = 2 ** 40;

/** Where `x` lies in an interval, from 0 to 1. */
export function placeOf(x: bigint, { start, stop }: Interval): number {
  return Number((x - start) * BigInt(RESOLUTION) / max(1n, stop - start)) / RESOLUTION;
}

function labelOf(n: bigint): string {
  const digits = String(n);
  if (digits.length <= 5) return grouped(n);
  return `${Number(`${digits[0]}.${digits.slice(1, Number(LABEL_DIGITS))}`)}e${digits.length - 1}`;
}

/** A plot with marks at the round numbers of an interval. */
export function overInterval(interval: Interval, plot: Omit<Plot, "marks">): Plot {
  const { start, stop } = interval;
  const least = max(1n, (stop - start + MOST_PARTS - 1n) / MOST_PARTS);
  const unit = 10n ** BigInt(String(least).length - 1);
  const spacing = unit * [1n, 2n, 5n, 10n].find((factor) => factor * unit >= least)!;
  const origin = stop < unit * 10n ** LABEL_DIGITS ? 0n : start;
  const marks: Plot["marks"] = [];
  for (let x = start + (spacing - (start - origin) % spacing) % spacing; x <= stop; x += spacing) {
    marks.push([placeOf(x, interval), `${origin > 0n ? "+" : ""}${labelOf(x - origin)}`]);
  }
  const caption = origin > 0n ? `${plot.caption} The axis counts from ${shortened(origin)}.` : plot.caption;
  return { ...plot, caption, marks };
}

/** A figure that starts at 0 and rises at some numbers of an interval. */
export class Staircase {
  readonly #points: Series["points"] = [[0, 0]];

  constructor(private readonly interval: Interval) {}

  climb(x: bigint, height: number): void {
    const step = Math.ceil(PLOT_STEPS * placeOf(x, this.interval)) / PLOT_STEPS;
    const last = this.#points.at(-1)!;
    if (step > last[0]) this.#points.push([step, last[1]], [step, height]);
    else last[1] = height;
  }

  plot(title: string, caption: string): Plot {
    return overInterval(this.interval, { title, caption, series: [{ kind: "line", points: this.#points }] });
  }
}
