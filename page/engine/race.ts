/** Follows the race between the classes of a modulus through every line of a listing, and plots it. */

import type { Interval, TupleSpec } from "../../core/engines/jobs/job.ts";
import { gcd } from "../../core/foundation/arithmetic/integers.ts";
import type { Plot, Series } from "../messages.ts";
import { overInterval, PLOT_STEPS } from "./axis.ts";
import { Cells, type Member } from "./census.ts";
import { describeTuples, shortened } from "./wording.ts";

/** A race is followed up to this modulus. */
export const MOST_RACING_CLASSES = 1000;
/** Of more classes than this, only those that end first and last are drawn. */
const MOST_BANDS = 6;

/** A class that can hold any number of primes or tuples. */
interface Runner {
  residue: number;
  /** Its least and its greatest lead in each step. */
  least: number[];
  greatest: number[];
  firstLed?: Member;
}

export class Race {
  /** The count of each class. */
  readonly counts: number[];
  readonly #runners: Runner[];
  readonly #byResidue: (Runner | undefined)[] = [];
  readonly #cells: Cells;
  /** The count of all the runners together. */
  #total = 0;

  constructor(private readonly spec: Interval & TupleSpec, private readonly modulus: number) {
    const isRunning = (residue: number): boolean =>
      spec.patterns.some((pattern) => pattern.every((offset) => gcd(BigInt(residue + offset), BigInt(modulus)) === 1n));
    this.counts = Array(modulus).fill(0);
    this.#runners = [...this.counts.keys()].filter(isRunning).map((residue) => ({
      residue,
      least: [0],
      greatest: [0],
    }));
    for (const runner of this.#runners) this.#byResidue[runner.residue] = runner;
    this.#cells = new Cells(spec, PLOT_STEPS);
  }

  /** Notes a runner's lead over the mean, times the number of runners. Of two, that is its lead over the other. */
  #note(runner: Runner, step: number = this.#cells.current): void {
    const lead = this.#runners.length * this.counts[runner.residue] - this.#total;
    runner.least[step] = Math.min(runner.least[step] ?? lead, lead);
    runner.greatest[step] = Math.max(runner.greatest[step] ?? lead, lead);
  }

  #noteAll(step: number): void {
    for (const runner of this.#runners) this.#note(runner, step);
  }

  /** Ends each step before that of a member, and begins the next. */
  #reach(member: Member): void {
    while (this.#cells.stepTowards(member)) {
      this.#noteAll(this.#cells.current - 1);
      this.#noteAll(this.#cells.current);
    }
  }

  add(member: Member): void {
    this.#reach(member);
    const residue = typeof member === "number" ? member % this.modulus : Number(member % BigInt(this.modulus));
    const runner = this.#byResidue[residue];
    // A lead only falls between two members of its class, so its extremes lie beside those and at the ends of steps.
    if (runner) this.#note(runner);
    this.counts[residue]++;
    if (!runner) return;
    this.#total++;
    this.#note(runner);
    if (runner.greatest.at(-1)! > 0) runner.firstLed ??= member;
  }

  #band({ least, greatest }: Runner, divisor: number): Series {
    const { count } = this.#cells;
    function across(lead: number, step: number): Series["points"] {
      return [[step / count, lead / divisor], [(step + 1) / count, lead / divisor]];
    }
    return { kind: "band", points: [...greatest.flatMap(across), ...least.flatMap(across).reverse()] };
  }

  /** Call this after the last line. */
  plots(): Plot[] {
    const { spec, counts } = this;
    if (this.#runners.length < 2 || this.#total === 0) return [];
    this.#reach(spec.stop);
    this.#noteAll(this.#cells.current);
    const title = `The race of the ${describeTuples(spec)} modulo ${this.modulus}`;
    const ranked = this.#runners.toSorted((a, b) => counts[b.residue] - counts[a.residue]);
    if (ranked.length === 2) {
      const [winner, { residue, firstLed }] = ranked;
      const caption =
        `The least and the greatest lead of class ${winner.residue} over class ${residue} in each step. ` +
        `Class ${residue} ${firstLed === undefined ? "never led" : `first led at ${shortened(BigInt(firstLed))}`}.`;
      return [overInterval(spec, { title, caption, series: [this.#band(winner, 1)] })];
    }
    const drawn = ranked.filter((_, rank) => rank < MOST_BANDS / 2 || rank >= ranked.length - MOST_BANDS / 2);
    const which = drawn.length < ranked.length ? "the classes that end first and last" : "each class";
    return [overInterval(spec, {
      title,
      caption: `The least and the greatest lead of ${which} over the mean of all, in each step.`,
      series: drawn.map((runner) => ({ ...this.#band(runner, ranked.length), name: `${runner.residue}` })),
    })];
  }
}
