/**
 * Answers the numbers on standard input. A kernel reads, factors and prints plain numbers below 2^64. It stops at any
 * other text, which the splitter and the grammar then read.
 */

import { FactoringMachine } from "../../../core/engines/factoring/kernels.ts";
import { LineBuffer, WORD_FORMATS } from "../../../core/engines/factoring/words/line_buffer.ts";
import { InputError } from "../../../core/errors.ts";
import { MAX_U64 } from "../../../core/foundation/arithmetic/integers.ts";
import type { Address } from "../../../core/foundation/wasm/machine.ts";
import { quote } from "../../../core/surface/queries/validate.ts";
import { ColumnSplitter } from "../../input/column_splitter.ts";
import { decodeChunks } from "../../input/encodings.ts";
import { type Item, NumberSplitter, type Supply } from "../../input/number_splitter.ts";
import { EXIT } from "../../process/exit_codes.ts";
import { readChunks } from "../../process/streams.ts";
import type { NumberLines } from "./number_lines.ts";

/** The most characters that the kernel is given at once, and the bytes that it may read past them. */
const INPUT_BYTES = 2 ** 18;
const PADDING = 16;
/** A number that only a blank follows is answered once nothing more has come for this long. */
const STALL_MS = 1000;
/** The lines that a sieve's file may have before its header. */
const COMMENTS = /^(?:\s*\/\/.*[\r\n])*\s*/;
/** What may yet become a comment or the header of such a file, before its line has ended. */
const MAY_BE_HEADER = /^(?:\d{0,30}|\d+:.{0,99}|AB?|CC?|p(?:m(?:in?)?)?|\/|(?:ABC|CC |pmin=|\/\/).{0,16384})$/;
const MOST_BEFORE_HEADER = 2 ** 16;

export class NumberStream {
  readonly #machine = new FactoringMachine();
  readonly #encoder = new TextEncoder();
  readonly #splitter: NumberSplitter | ColumnSplitter;
  readonly #byLines: boolean;
  /** Whether the kernel may read the text itself, as decimal digits. */
  readonly #isDecimal: boolean;
  readonly #lines: LineBuffer;
  /** The splitter's text as ASCII, and room for the digits of one more number. */
  readonly #input: Address;
  readonly #digits: Address;

  /** A `column` of 0 stands for all the numbers of each line. */
  constructor(private readonly answers: NumberLines, column: number) {
    this.#byLines = answers.context.inputs.has("lines");
    this.#isDecimal = !answers.context.inputs.has("hex");
    const isNumber = (text: string): boolean => typeof answers.read(answers.textsIn(text)[0]) === "bigint";
    this.#splitter = column > 0 ? new ColumnSplitter(column, isNumber) : new NumberSplitter(this.#byLines);
    this.#lines = new LineBuffer(this.#machine, WORD_FORMATS[answers.answerer.format ?? "text"]);
    this.#input = this.#machine.allocate(INPUT_BYTES + PADDING);
    this.#digits = this.#machine.allocate(24 + PADDING);
  }

  async run(): Promise<void> {
    const chunks = decodeChunks(readChunks(this.answers.context.system, "-"));
    if (this.answers.answerer.relabel && this.#isDecimal && this.#splitter instanceof NumberSplitter) {
      let start = "";
      // Only what may yet become a header is waited for.
      while (start.length < MOST_BEFORE_HEADER && MAY_BE_HEADER.test(start.replace(COMMENTS, ""))) {
        const chunk = await chunks.next();
        if (chunk.done) break;
        start += chunk.value;
      }
      const [first] = start.replace(COMMENTS, "").split(/[\r\n]/, 1);
      const files = /^(?:[A-Za-z]|\d+:)/.test(first) ? await import("./candidate_file.ts") : undefined;
      if (files?.isHeader(first)) return await files.answerCandidateFile(this.answers, start, chunks);
      await this.#answerChunk(start, "flowing");
    }
    while (true) {
      const coming = chunks.next();
      if (this.#splitter.isWaiting && await stalls(coming)) await this.#answerChunk("", "stalled");
      const { done, value = "" } = await coming as IteratorResult<string, undefined>;
      await this.#answerChunk(value, done ? "ended" : "flowing");
      if (done) return;
    }
  }

  async #answerChunk(chunk: string, supply: Supply): Promise<void> {
    const splitter = this.#splitter;
    const { slice } = this.answers.context;
    splitter.push(chunk, supply);
    this.#storeInput(splitter.text);
    while (true) {
      if (this.#lines.end > this.#lines.full) await this.#flush();
      if (slice.isOver) {
        await this.#flush();
        await slice.pause();
      }
      const isPlain = this.#isDecimal && splitter instanceof NumberSplitter && splitter.isIdle;
      if (isPlain && this.answers.answerer.format && splitter.at < INPUT_BYTES) {
        const from = this.#input + splitter.at;
        const stop = this.#answerWords(from);
        splitter.advance(stop - this.#input);
        if (stop > from) continue;
      }
      const item = splitter.next();
      if (!item) break;
      for (const text of item.fault ? [item.text] : this.answers.textsIn(item.text)) {
        const n = this.#read({ ...item, text });
        if (n === undefined) continue;
        if (this.#lines.end > this.#lines.begin) await this.#flush();
        await this.answers.answer(n, text);
      }
    }
    // Whoever is writing may be waiting for these.
    await this.#flush();
  }

  /** Copies the text's whole tokens for the kernel, with a byte for each character. */
  #storeInput(text: string): void {
    const room = this.#machine.u8.subarray(this.#input, this.#input + INPUT_BYTES);
    let copied = this.#encoder.encodeInto(text, room);
    if (copied.read !== copied.written) copied = this.#encoder.encodeInto(text.replace(/[^\t-~]/g, "?"), room);
    let { written } = copied;
    while (written > 0 && room[written - 1] > 32) written--;
    this.#machine.u8.fill(0, this.#input + written, this.#input + Math.min(INPUT_BYTES, text.length) + PADDING);
  }

  /** Returns the address at which the kernel stopped. */
  #answerWords(from: Address): Address {
    const lines = this.#lines;
    const { answerWords } = this.#machine.factoring;
    const [stop, end, failed] = answerWords(from, lines.end, lines.full, lines.format, Number(this.#byLines));
    lines.end = end;
    if (failed) this.answers.code = Math.max(this.answers.code, EXIT.failed);
    return stop;
  }

  /** Hands an item below 2^64 to the kernel. Returns any other number, or the reason why the item is refused. */
  #read({ text, fault, doubt }: Item): bigint | InputError | undefined {
    if (doubt) this.answers.context.inputs.warnOnce("spaces", doubt);
    if (fault) return new InputError(`N ${quote(text)} ${fault}`);
    if (text.trim() === "") return undefined;
    const n = this.answers.read(text);
    if (typeof n !== "bigint" || n > MAX_U64 || !this.answers.answerer.format) return n;
    const digits = `${n}\n\0`;
    for (let i = 0; i < digits.length; i++) this.#machine.u8[this.#digits + i] = digits.charCodeAt(i);
    this.#answerWords(this.#digits);
  }

  /** Any numbers that are held came before the kernel's lines. */
  async #flush(): Promise<void> {
    await this.answers.flush();
    await this.answers.printWords(this.#lines.take());
  }
}

/** Whether STALL_MS pass before the promise settles. */
async function stalls(coming: Promise<unknown>): Promise<boolean> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const late = new Promise<boolean>((resolve) => timer = setTimeout(resolve, STALL_MS, true));
  const hasStalled = await Promise.race([late, coming.then(() => false, () => false)]);
  clearTimeout(timer);
  return hasStalled;
}
