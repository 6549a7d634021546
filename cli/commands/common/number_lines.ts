/**
 * What factor and isprime share: each number gets one line, and a bad one gets a message and does not stop the rest.
 */

import { MAX_NUMBER } from "../../../core/arithmetic/integers.ts";
import { InputError } from "../../../core/errors.ts";
import { numberFrom } from "../../input/numbers.ts";
import type { Output } from "../../output/output.ts";
import { EXIT } from "../../process/exit_codes.ts";
import type { CommandContext } from "./context.ts";

/** Gives the line for a number of any size, and whether that line calls for exit code 1. */
export type Answer = (n: bigint) => Promise<{ line: string; fails: boolean }>;

export class NumberLines {
  /** The exit code that the numbers so far call for. */
  code = 0;

  constructor(readonly context: CommandContext, readonly output: Output, private readonly answerer: Answer) {}

  /** The number in a text, or the reason why it is refused. */
  read(text: string): bigint | InputError {
    try {
      return numberFrom("N", text, 0n, MAX_NUMBER);
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  }

  /** Prints the line for a number, or the message of a refusal. */
  async answer(n: bigint | InputError): Promise<void> {
    if (typeof n !== "bigint") {
      this.context.note(n.message);
      this.code = EXIT.badInput;
      return;
    }
    const { line, fails } = await this.answerer(n);
    this.context.clearProgress();
    await this.output.writeLines(line);
    if (fails) this.code = Math.max(this.code, EXIT.failed);
  }
}
