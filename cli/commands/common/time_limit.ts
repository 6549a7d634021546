/** `--time-limit`: stops the work on one number. */

export class TimeLimit {
  readonly #controller = new AbortController();
  readonly #timer?: ReturnType<typeof setTimeout>;
  #isDue = false;
  #hasGained: boolean;
  /** Whether the limit has stopped the work, rather than an interruption. */
  hasExpired = false;

  /**
   * With `untilGain`, the work goes on past its time until `gain` has been called. A run with a checkpoint then saves
   * something however long reading the file or one step takes, so a series of short runs ends.
   */
  constructor(seconds: number | undefined, untilGain: boolean) {
    this.#hasGained = !untilGain;
    if (seconds === undefined) return;
    this.#timer = setTimeout(() => {
      this.#isDue = true;
      this.#expire();
    }, 1000 * seconds);
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  gain(): void {
    this.#hasGained = true;
    this.#expire();
  }

  interrupt(): void {
    this.#controller.abort();
  }

  close(): void {
    if (this.#timer !== undefined) clearTimeout(this.#timer);
  }

  #expire(): void {
    if (!this.#isDue || !this.#hasGained) return;
    this.hasExpired = true;
    this.#controller.abort();
  }
}
