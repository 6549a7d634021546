/** What factor and isprime share: numbers from the arguments or from standard input, each answered in turn. */

import { MAX_FACTORED } from "../../../core/arithmetic/integers.ts";
import { InputError } from "../../../core/errors.ts";
import type { FactoringMachine } from "../../../core/factoring/kernels.ts";
import type { LineFormat } from "../../../core/factoring/lines.ts";
import { LineBuffer } from "../../../core/factoring/words/line_buffer.ts";
import { HOST } from "../../../core/host/host.ts";
import { openSlice, type Slice } from "../../../core/run/time_slices.ts";
import type { Address } from "../../../core/wasm/machine.ts";
import { parseNumber } from "../../input/numbers.ts";
import { asUtf8, Token } from "../../input/tokens.ts";
import type { Output } from "../../output/output.ts";
import { EXIT } from "../../process/exit_codes.ts";
import { readChunks } from "../../process/streams.ts";
import type { CommandContext } from "./context.ts";

/** The bytes of input that the kernel is given at once. */
const INPUT_BYTES = 2 ** 16;

/** Gives the line for a number of any size, and whether that line calls for exit code 1. */
export type Answer = (n: bigint) => Promise<{ line: string; fails: boolean }>;

export class NumberStream {
  #code = 0;
  readonly #lines: LineBuffer;
  readonly #input: Address;
  readonly #token = new Token();

  constructor(
    private readonly context: CommandContext,
    private readonly output: Output,
    private readonly machine: FactoringMachine,
    format: LineFormat,
    private readonly answer: Answer,
  ) {
    this.#lines = new LineBuffer(machine, format);
    this.#input = machine.allocate(INPUT_BYTES + 1);
  }

  /** Returns the exit code. */
  async run(operands: string[]): Promise<number> {
    for (const text of operands) await this.#answerParsed(() => parseNumber("N", text, 0n, MAX_FACTORED));
    if (operands.length === 0) {
      const slice = openSlice();
      for await (const chunk of asUtf8(readChunks("-"))) {
        for (let at = 0; at < chunk.length; at += INPUT_BYTES) {
          await this.#answerText(chunk.subarray(at, at + INPUT_BYTES), slice);
        }
        // Whoever is writing may be waiting for these.
        await this.#flush();
      }
    }
    await this.context.finish(this.output);
    return this.#code;
  }

  /** The kernel answers plain words, and stops at anything else. */
  async #answerText(text: Uint8Array, slice: Slice): Promise<void> {
    const lines = this.#lines;
    const begin = this.#input;
    const { machine } = this;
    machine.u8.set(text, begin);
    machine.u8[begin + text.length] = 0;
    for (let at = 0; at < text.length;) {
      if (performance.now() > slice.end) {
        await this.#flush();
        await HOST.pause();
        slice.end = performance.now() + slice.ms;
      }
      if (!this.#token.isOpen) {
        const [stop, end, failed] = machine.factoring.answerWords(begin + at, lines.end, lines.full, lines.format);
        const moved = stop - begin > at;
        [at, lines.end, this.#code] = [stop - begin, end, Math.max(this.#code, failed * EXIT.failed)];
        if (lines.end > lines.full) await this.#flush();
        if (moved) continue;
      }
      const taken = this.#token.take(text.subarray(at));
      if (taken === undefined) return;
      at += taken;
      await this.#answerParsed(() => this.#token.close());
    }
  }

  async #answerParsed(parse: () => bigint | undefined): Promise<void> {
    await this.#flush();
    let n;
    try {
      n = parse();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.context.note(error.message);
      this.#code = EXIT.badInput;
    }
    if (n === undefined) return;
    const { line, fails } = await this.answer(n);
    this.context.clearProgress();
    await this.output.write(line);
    if (fails) this.#code = Math.max(this.#code, EXIT.failed);
  }

  #flush(): Promise<void> {
    return this.output.write(this.#lines.take());
  }
}
