/**
 * Answers the numbers on standard input. A kernel reads, factors and prints plain numbers below 2^64, and stops at any
 * other text.
 */

import { FactoringMachine } from "../../../core/factoring/kernels.ts";
import type { LineFormat } from "../../../core/factoring/lines.ts";
import { LineBuffer } from "../../../core/factoring/words/line_buffer.ts";
import { HOST } from "../../../core/host/host.ts";
import { openSlice, type Slice } from "../../../core/run/time_slices.ts";
import type { Address } from "../../../core/wasm/machine.ts";
import { asUtf8, Token } from "../../input/tokens.ts";
import { EXIT } from "../../process/exit_codes.ts";
import { readChunks } from "../../process/streams.ts";
import type { NumberLines } from "./number_lines.ts";

/** The bytes of input that the kernel is given at once. */
const INPUT_BYTES = 2 ** 16;

export class NumberStream {
  readonly #machine = new FactoringMachine();
  readonly #lines: LineBuffer;
  readonly #input: Address;
  readonly #token = new Token();

  constructor(private readonly answers: NumberLines, format: LineFormat) {
    this.#lines = new LineBuffer(this.#machine, format);
    this.#input = this.#machine.allocate(INPUT_BYTES + 1);
  }

  async run(): Promise<void> {
    const slice = openSlice();
    for await (const chunk of asUtf8(readChunks("-"))) {
      for (let at = 0; at < chunk.length; at += INPUT_BYTES) {
        await this.#answerText(chunk.subarray(at, at + INPUT_BYTES), slice);
      }
      // Whoever is writing may be waiting for these.
      await this.#flush();
    }
  }

  async #answerText(text: Uint8Array, slice: Slice): Promise<void> {
    const lines = this.#lines;
    const begin = this.#input;
    const machine = this.#machine;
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
        at = stop - begin;
        lines.end = end;
        if (failed) this.answers.code = Math.max(this.answers.code, EXIT.failed);
        if (lines.end > lines.full) await this.#flush();
        if (moved) continue;
      }
      const taken = this.#token.take(text.subarray(at));
      if (taken === undefined) return;
      at += taken;
      await this.#flush();
      await this.answers.answerOne(() => this.#token.close());
    }
  }

  #flush(): Promise<void> {
    return this.answers.output.write(this.#lines.take());
  }
}
