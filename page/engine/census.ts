/** Follows every line of a listing, for the exact plots of its density and its gaps. */

import type { Interval, TupleSpec } from "../../core/engines/jobs/job.ts";
import { isPlain } from "../../core/engines/jobs/tuples.ts";
import type { Plot, Series } from "../messages.ts";
import { overInterval } from "./axis.ts";
import { gapPlot } from "./gap_plot.ts";
import { describeTuples, grouped } from "./wording.ts";

/** A prime, or the first member of a tuple. It is a bigint only where a double cannot hold it. */
export type Member = number | bigint;

const ZERO = 48;
const LINE_FEED = 10;
/** The density has a dot for each of this many steps at most. */
const MOST_DOTS = 48;
/** The lines are counted in this many cells at most, and a step is some neighbouring cells. */
const MOST_CELLS = 4800;

/** Calls `visit` with the first number of each line of a text. */
export function eachFirstMember(text: Uint8Array, visit: (member: Member) => void): void {
  const decoder = new TextDecoder();
  for (let at = 0; at < text.length; at++) {
    const begin = at;
    let value = 0;
    for (; text[at] >= ZERO; at++) value = 10 * value + (text[at] - ZERO);
    visit(Number.isSafeInteger(value) ? value : BigInt(decoder.decode(text.subarray(begin, at))));
    while (text[at] !== LINE_FEED) at++;
  }
}

/** Cuts an interval into at most `most` cells of one width, of which the last may be shorter. */
export class Cells {
  readonly count: number;
  readonly #width: bigint;
  /** Where the cell `current` ends, as a bigint and as a double. The double is exact wherever a Member is a double. */
  #end: bigint;
  #roundedEnd: number;
  current = 0;

  constructor(private readonly interval: Interval, most: number) {
    const length = interval.stop - interval.start + 1n;
    this.#width = (length - 1n) / BigInt(most) + 1n;
    this.count = Number((length - 1n) / this.#width) + 1;
    this.#end = this.startOf(1);
    this.#roundedEnd = Number(this.#end);
  }

  startOf(cell: number): bigint {
    const start = this.interval.start + BigInt(cell) * this.#width;
    return start > this.interval.stop ? this.interval.stop + 1n : start;
  }

  /** Goes on to the next cell if a member lies beyond the current one, and says whether it did. */
  stepTowards(member: Member): boolean {
    if (typeof member === "number" ? member < this.#roundedEnd : member < this.#end) return false;
    this.current++;
    this.#end = this.startOf(this.current + 1);
    this.#roundedEnd = Number(this.#end);
    return true;
  }
}

export class Census {
  count = 0;
  readonly #cells: Cells;
  readonly #counts: number[] = [0];
  /** How often each gap between first members occurs. */
  readonly #gaps = new Map<number, number>();
  #last?: Member;

  constructor(private readonly spec: Interval & TupleSpec) {
    this.#cells = new Cells(spec, MOST_CELLS);
  }

  add(member: Member): void {
    while (this.#cells.stepTowards(member)) this.#counts.push(0);
    this.#counts[this.#cells.current]++;
    this.count++;
    const last = this.#last;
    this.#last = member;
    if (last === undefined) return;
    const gap = typeof member === "number" ? member - Number(last) : Number(member - BigInt(last));
    this.#gaps.set(gap, (this.#gaps.get(gap) ?? 0) + 1);
  }

  gapPlots(): Plot[] {
    return gapPlot(this.spec, this.#gaps);
  }

  densityPlots(): Plot[] {
    if (this.count === 0) return [];
    const { spec } = this;
    const cells = this.#cells;
    const cellsPerStep = Math.ceil(cells.count / Math.min(MOST_DOTS, Math.ceil(Math.sqrt(this.count))));
    const points: Series["points"] = [];
    for (let from = 0; from < cells.count; from += cellsPerStep) {
      const to = Math.min(cells.count, from + cellsPerStep);
      const found = this.#counts.slice(from, to).reduce((sum, count) => sum + count, 0);
      points.push([(from + to) / 2 / cells.count, found / Number(cells.startOf(to) - cells.startOf(from))]);
    }
    const [share, noun] = spec.patterns[0].length > 1 ? ["start one", "of them"] : ["are such a prime", "primes"];
    return [overInterval(spec, {
      title: `Density of the ${describeTuples(spec)}`,
      caption: `The share of the numbers in each step that ${isPlain(spec) ? "are prime" : share}, ` +
        `from all ${grouped(this.count)} ${noun}.`,
      series: [{ kind: "dots", points }],
      isShare: true,
    })];
  }
}
