/**
 * What the commands share that answer numbers one by one: each number gets one line, and a bad one gets a message and
 * does not stop the rest.
 */

import type { LineFormat } from "../../../core/engines/factoring/lines.ts";
import { InputError } from "../../../core/errors.ts";
import { MAX_NUMBER } from "../../../core/foundation/arithmetic/integers.ts";
import { bothSigns } from "../../../core/foundation/grammar/expression.ts";
import type { Output } from "../../output/output.ts";
import { EXIT } from "../../process/exit_codes.ts";
import type { CommandContext } from "./context.ts";

/** A number's line, and whether it calls for exit code 1. */
export interface Line {
  line: string;
  fails: boolean;
}

/** A number, and the text that it was read from. */
export interface Typed {
  n: bigint;
  text: string;
}

/** Gives the line for a number that was read from `text`. An InputError refuses that number alone. */
export type Answer = (n: bigint, text: string) => Promise<Line>;

export interface Answerer {
  /** The format in which the kernel of the words answers numbers below 2^64, if it can. */
  format?: LineFormat;
  /** Turns that kernel's output into lines. It calls `refuse` with the text of each number that has no answer. */
  rewrite?(piece: Uint8Array, refuse: (text: string) => void): string;
  answer: Answer;
  /**
   * Makes the line of a number that a file of candidates has as an `expression`. Without this, no such file is read.
   */
  relabel?(line: string, expression: string): string;
  /** The least and the greatest number that have an answer. The defaults are 0 and MAX_NUMBER. */
  least?: bigint;
  most?: bigint;
  /** Whether a text with a ± stands for two numbers. */
  takesBothSigns?: boolean;
  /** Takes the place of `answer` for a run of numbers from `least` up, which are quicker to answer together. */
  together?: { least: bigint; answer(numbers: Typed[], print: (lines: Line[]) => Promise<void>): Promise<void> };
}

export class NumberLines {
  /** The exit code that the numbers so far call for. */
  code = 0;
  /** The long numbers that have not been answered yet. */
  readonly #held: Typed[] = [];
  /** In a file of candidates: the expression of each number that has no line yet. */
  readonly #expressions: string[] = [];
  /** In such a file: how often each fault has come again, by its message without the numbers. */
  repeats?: Map<string, number>;

  constructor(readonly context: CommandContext, readonly output: Output, readonly answerer: Answerer) {}

  /** The texts of the numbers that a text stands for. */
  textsIn(text: string): string[] {
    return this.answerer.takesBothSigns ? bothSigns(text) : [text];
  }

  /** The number in a text, or the reason why it is refused. */
  read(text: string): bigint | InputError {
    try {
      return this.context.inputs.read("N", text, this.answerer.least ?? 0n, this.answerer.most ?? MAX_NUMBER);
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  }

  /** Prints the line for a number, or the message of a refusal. A long number may be held until `flush`. */
  async answer(n: bigint | InputError, text: string): Promise<void> {
    if (typeof n === "bigint" && n >= (this.answerer.together?.least ?? Infinity)) {
      return void this.#held.push({ n, text });
    }
    await this.flush();
    try {
      if (typeof n !== "bigint") throw n;
      await this.#print([await this.answerer.answer(n, text)]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.#refuse(error);
    }
  }

  /** Like `answer`, for an expression in a file of candidates, whose `text` is in the grammar of numbers. */
  async answerExpression(expression: string, text: string): Promise<void> {
    const n = this.read(text);
    if (typeof n === "bigint") this.#expressions.push(expression);
    await this.answer(n, text);
  }

  /** Prints the output of the kernel of the words. */
  async printWords(piece: Uint8Array): Promise<void> {
    const refuse = (text: string): void => this.#refuse(this.read(text) as InputError);
    await this.output.writeLines(this.answerer.rewrite?.(piece, refuse) ?? piece);
  }

  #refuse({ message, forCommand }: InputError): void {
    this.code = EXIT.badInput;
    const fault = message.replace(/"[^"]*"|\d+/g, "");
    const count = this.repeats?.get(fault) ?? -1;
    this.repeats?.set(fault, count + 1);
    if (count < 0) this.context.note(forCommand ?? message);
  }

  /** Answers the numbers that are held. An InputError refuses the first that has no line yet. */
  async flush(): Promise<void> {
    const held = this.#held;
    while (held.length > 0) {
      try {
        await this.answerer.together!.answer([...held], (lines) => {
          held.splice(0, lines.length);
          return this.#print(lines);
        });
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        held.shift();
        this.#expressions.shift();
        this.#refuse(error);
      }
    }
  }

  async #print(lines: Line[]): Promise<void> {
    this.context.clearProgress();
    const expressions = this.#expressions.splice(0, lines.length);
    const texts = lines.map(({ line }, i) => expressions[i] ? this.answerer.relabel!(line, expressions[i]) : line);
    await this.output.writeLines(texts.join(""));
    if (lines.some(({ fails }) => fails)) this.code = Math.max(this.code, EXIT.failed);
  }
}
