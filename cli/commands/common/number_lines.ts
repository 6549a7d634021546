/** What factor and isprime share: numbers from the arguments or from standard input, each answered with one line. */

import { InputError } from "../../../core/errors.ts";
import type { Output } from "../../output/output.ts";
import { EXIT } from "../../process/exit_codes.ts";
import type { CommandContext } from "./context.ts";

/** Gives the line for a number of any size, and whether that line calls for exit code 1. */
export type Answer = (n: bigint) => Promise<{ line: string; fails: boolean }>;

export class NumberLines {
  /** The exit code that the numbers so far call for. */
  code = 0;

  constructor(readonly context: CommandContext, readonly output: Output, private readonly answer: Answer) {}

  /** Answers the number that `read` gives, if it gives one. A number that it refuses is reported, and passed over. */
  async answerOne(read: () => bigint | undefined): Promise<void> {
    let n;
    try {
      n = read();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.context.note(error.message);
      this.code = EXIT.badInput;
    }
    if (n === undefined) return;
    const { line, fails } = await this.answer(n);
    this.context.clearProgress();
    await this.output.write(line);
    if (fails) this.code = Math.max(this.code, EXIT.failed);
  }
}
