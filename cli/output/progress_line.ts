/** The line on a terminal that shows how much of a job is done, and how long the rest will take. */

import type { Progress } from "../../core/foundation/run/context.ts";
import type { System } from "../process/contract.ts";
import { writeError } from "../process/streams.ts";
import { describeDuration, figure } from "./durations.ts";

/** The line appears after this long, and is then redrawn every EVERY_MS. */
const FIRST_MS = 500;
const EVERY_MS = 200;

export class ProgressLine {
  #first?: { fraction: number; at: number };
  #due = performance.now() + FIRST_MS;
  #width = 0;

  /** The job covers this many `numbers`, if that is known. */
  constructor(private readonly system: System, private readonly numbers?: number) {}

  /** Without `secondsLeft`, the rate so far gives the estimate. */
  show({ activity, fraction, secondsLeft }: Progress): void {
    const now = performance.now();
    // A resumed job does not start at 0, so the rate counts from the first report.
    this.#first = fraction === undefined ? undefined : this.#first ?? { fraction, at: now };
    if (now < this.#due) return;
    this.#due = now + EVERY_MS;
    const fields = activity ? [activity] : [];
    if (fraction !== undefined) {
      const rate = (fraction - this.#first!.fraction) / (now - this.#first!.at) * 1000;
      fields.push(`${(Math.floor(1000 * fraction) / 10).toFixed(1)}%`);
      if (rate > 0 && this.numbers) fields.push(`${figure(rate * this.numbers)} numbers/s`);
      const seconds = secondsLeft ?? (rate > 0 ? (1 - fraction) / rate : undefined);
      if (seconds !== undefined) fields.push(`${describeDuration(seconds)} left`);
    }
    this.#draw(fields.join("  "));
  }

  clear(): void {
    if (this.#width > 0) this.#draw("");
  }

  /** Erases the old line with spaces, which works on any terminal and needs no escape sequence. */
  #draw(line: string): void {
    writeError(this.system, `\r${line.padEnd(this.#width)}\r`);
    this.#width = line.length;
  }
}
