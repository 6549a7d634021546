/** Reads an invocation's operands and options as checked values. */

import type { Interval } from "../../core/engines/jobs/job.ts";
import { InputError } from "../../core/errors.ts";
import { MAX_NUMBER, MAX_U64 } from "../../core/foundation/arithmetic/integers.ts";
import { typedFactors } from "../../core/foundation/grammar/expression.ts";
import type { Shard } from "../../core/foundation/store/shard.ts";
import { readNumber } from "../../core/surface/api/numbers.ts";
import { notAmong } from "../../core/surface/queries/method_names.ts";
import type { Queries, QueryOptions } from "../../core/surface/queries/query.ts";
import {
  checkClass,
  checkInterval,
  checkSettings,
  MAX_LOG_SEGMENT,
  MAX_PATTERN_WIDTH,
  MAX_SHARDS,
  MAX_THREADS,
  MIN_LOG_SEGMENT,
  quote,
} from "../../core/surface/queries/validate.ts";
import type { Invocation } from "./arguments.ts";
import { doubtOnRounding, parseSize } from "./numbers.ts";
import { joinExpressions } from "./operators.ts";
import { type OptionName, optionOf } from "./options.ts";

/** A timer can wait for at most 2^31 milliseconds. */
const MAX_SECONDS = 2e6;

export function missingOption(option: OptionName, needed: OptionName): InputError {
  return new InputError(`--${option} needs --${needed}: add --${needed}, or leave --${option} out`);
}

export class Inputs {
  readonly #warned = new Set<string>();

  /** `warn` is called with each warning about input that is answered, but may not mean what it seems to. */
  constructor(private readonly invocation: Invocation, private readonly warn: (message: string) => void) {}

  /** Gives a warning, if there is one, unless one of its `kind` has been given before. */
  warnOnce(kind: string, message: string | undefined): void {
    if (message === undefined || this.#warned.has(kind)) return;
    this.#warned.add(kind);
    this.warn(message);
  }

  #numberFrom(...[name, text, ...rest]: Parameters<typeof readNumber>): bigint {
    const value = readNumber(name, text, ...rest);
    this.warnOnce("rounded", doubtOnRounding(text, value));
    return value;
  }

  has(name: OptionName): boolean {
    return this.invocation.options.has(name);
  }

  takes(name: OptionName): boolean {
    return this.invocation.command!.options.includes(name);
  }

  text(name: OptionName): string | undefined {
    return this.invocation.options.get(name);
  }

  get forms(): string[] {
    return this.invocation.forms;
  }

  number(name: OptionName, least: bigint | number, most: bigint | number): bigint | undefined {
    const text = this.text(name);
    return text === undefined ? undefined : this.#numberFrom(`--${name}`, text, least, most);
  }

  usageError(problem: string): InputError {
    const { name, command } = this.invocation;
    return new InputError(`${problem}. Usage: circlesieve ${name} ${command!.operands}`);
  }

  refuseBoth(one: OptionName, other: OptionName): void {
    if (this.has(one) && this.has(other)) throw new InputError(`give either --${one} or --${other}, not both`);
  }

  refuseWithout(option: OptionName, needed: OptionName): void {
    if (this.has(option) && !this.has(needed)) throw missingOption(option, needed);
  }

  /** Throws if there is a checkpoint, unless there is just one number for it. */
  checkOneForCheckpoint(): void {
    if (!this.has("checkpoint") || this.numberOperands(0, Infinity).length === 1) return;
    throw new InputError("--checkpoint is for one number: give exactly one, as an argument");
  }

  /** The operands as numbers' texts: an expression that the shell cut at its spaces is one operand. */
  numberOperands(least: number, most: number): string[] {
    const texts = this.operands(least, most, joinExpressions(this.invocation.operands));
    // In a list such as +1 +2 the signs mean nothing.
    const cut = texts.find((text, i) => !text.startsWith("+") && texts[i + 1]?.startsWith("+"));
    this.warnOnce(
      "spaces",
      cut && `${quote(`${cut} +…`)} is read as several numbers: leave out the space if it is one`,
    );
    return texts;
  }

  operands(least: number, most: number, operands: string[] = this.invocation.operands): string[] {
    if (operands.length < least) throw this.usageError("an argument is missing");
    if (operands.length > most) throw this.usageError(`argument ${quote(operands[most])} is one too many`);
    return operands;
  }

  /** The only operand, as a number that messages call `name`. */
  operand(name: string, least: bigint, most: bigint): bigint {
    return this.read(name, this.numberOperands(1, 1)[0], least, most);
  }

  /** The number in an operand or on standard input. --hex applies to these, and not to the values of options. */
  read(name: string, text: string, least: bigint, most: bigint): bigint {
    return this.#numberFrom(name, text, least, most, this.has("hex"));
  }

  /** The query that factors the number in a `text`, which may have been typed as a product. */
  factoring(text: string, n: bigint = this.read("N", text, 0n, MAX_NUMBER)): Queries["factor"] {
    return {
      command: "factor",
      n,
      hints: n > MAX_U64 && !this.has("hex") ? typedFactors(text) : [],
      prove: this.has("prove"),
    };
  }

  /** The interval of the operands and --dist, whose ends are at most `most`. */
  bounds(most: bigint): Interval {
    if (this.has("dist")) {
      const start = this.read("START", this.numberOperands(0, 1)[0] ?? "0", 0n, most);
      return { start, stop: start + this.number("dist", 0n, most - start)! };
    }
    const [start, stop] = ["0", ...this.numberOperands(1, 2)].slice(-2);
    return checkInterval(this.read("START", start, 0n, most), this.read("STOP", stop, 0n, most), most);
  }

  /** The offsets of --pattern. */
  pattern(): bigint[] {
    return this.text("pattern")!.split(",").map((d) => this.#numberFrom("--pattern offset", d, 0, MAX_PATTERN_WIDTH));
  }

  residueClass(): { modulus: bigint; residue: bigint } {
    const modulus = this.number("mod", 1n, MAX_U64);
    return checkClass({ modulus, residue: this.number("residue", 0n, (modulus ?? MAX_U64) - 1n) });
  }

  shard(): Shard | undefined {
    const text = this.text("shard");
    if (text === undefined) return undefined;
    const halves = text.split("/");
    if (halves.length !== 2) throw new InputError(`--shard ${quote(text)} is not I/N, with I from 1 to N`);
    const count = this.#numberFrom("--shard's N", halves[1], 1, MAX_SHARDS);
    return { index: Number(this.#numberFrom("--shard's I", halves[0], 1, count)), count: Number(count) };
  }

  /** A time, which unlike other numbers may have a fraction. */
  seconds(name: OptionName): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    const seconds = /^\s*(\d+\.?\d*|\.\d+)(e\d)?s?\s*$/i.test(text) ? parseFloat(text) : 0;
    if (seconds > 0 && seconds <= MAX_SECONDS) return seconds;
    throw new InputError(
      `--${name} ${quote(text)} is not a time: give seconds above 0 and up to ${MAX_SECONDS}, such as 0.5 or 60`,
    );
  }

  logSegment(): number | undefined {
    const l = this.number("log-segment", MIN_LOG_SEGMENT, MAX_LOG_SEGMENT);
    return l === undefined ? undefined : Number(l);
  }

  /** The options that say how to run, apart from those that name a file or a shard. */
  settings(): QueryOptions {
    const memory = this.has("memory") ? parseSize("--memory", this.text("memory")!) : undefined;
    const settings = checkSettings({
      method: this.text("method")?.trim(),
      threads: this.number("threads", 1, MAX_THREADS),
      memory,
    });
    const { choices = [] } = optionOf("method", this.invocation.command);
    if (settings.method && !choices.includes(settings.method)) throw notAmong(settings.method, choices);
    return { ...settings, timeLimit: this.seconds("time-limit"), overrides: { logSegment: this.logSegment() } };
  }
}
