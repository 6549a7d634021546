/** Checks arguments, for the library and the command line alike. */

import { MAX_NUMBER, MAX_U64 } from "../arithmetic/integers.ts";
import { InputError } from "../errors.ts";
import type { IntervalSettings } from "../intervals/schedule.ts";
import type { Interval } from "../jobs/job.ts";
import { densestPatterns, MAX_TUPLET, type TupleSpec } from "../jobs/tuples.ts";
import { METHOD_NAMES, type MethodName } from "../run/method_names.ts";
import { MIN_MEMORY } from "../run/tuning.ts";

export const MAX_THREADS = 4096;
export const MAX_PATTERN_LENGTH = 64;
export const MAX_PATTERN_WIDTH = 1e9;
export const MAX_SHARDS = 1e9;
export const MIN_LOG_SEGMENT = 4;
export const MAX_LOG_SEGMENT = 30;

/** A limit for a message: as 2^k-1 if it has that form and is long. */
export function describeLimit(limit: bigint | number): string {
  const bits = BigInt(limit).toString(2);
  return bits.length > 16 && !bits.includes("0") ? `2^${bits.length}-1` : String(limit);
}

export function checkInteger(
  name: string,
  value: unknown,
  least: bigint | number = 0n,
  most: bigint | number = MAX_NUMBER,
): bigint {
  if (typeof value !== "bigint" && typeof value !== "number") {
    throw new TypeError(`${name} must be a bigint or a safe integer, not ${value === null ? "null" : typeof value}`);
  }
  if (typeof value === "number" && !Number.isSafeInteger(value)) {
    throw new InputError(`${name} must be a bigint or a safe integer, not ${value}`);
  }
  if (value < least || value > most) {
    throw new InputError(`${name} must be from ${least} to ${describeLimit(most)}, not ${value}`);
  }
  return BigInt(value);
}

/** Like `checkInteger`, for a value that fits a number. */
export function checkSmall(name: string, value: unknown, least: number, most: number): number {
  // The general sieve checks millions of values here, so a good one must not cost a bigint.
  if (typeof value === "number" && Number.isSafeInteger(value) && value >= least && value <= most) return value;
  return Number(checkInteger(name, value, least, most));
}

export function checkInterval(start: unknown, stop: unknown, most: bigint = MAX_NUMBER): Interval {
  const interval = { start: checkInteger("start", start, 0n, most), stop: checkInteger("stop", stop, 0n, most) };
  if (interval.start > interval.stop) {
    throw new InputError(`start ${start} is above stop ${stop}: it may be at most that`);
  }
  return interval;
}

export function checkOptions<Options>(options: Options): Options {
  if (typeof options !== "object" || options === null) throw new TypeError("options must be an object");
  return options;
}

export function checkSettings(options: {
  method?: unknown;
  threads?: unknown;
  memory?: unknown;
  signal?: AbortSignal;
  onProgress?: (fraction: number) => void;
}): IntervalSettings {
  const { method, threads, memory, signal, onProgress } = checkOptions(options);
  if (method !== undefined && !METHOD_NAMES.includes(method as MethodName)) {
    throw new InputError(`method ${JSON.stringify(String(method))} is unknown: give one of ${METHOD_NAMES.join(", ")}`);
  }
  if (signal !== undefined && !(signal instanceof AbortSignal)) throw new TypeError("signal must be an AbortSignal");
  if (onProgress !== undefined && typeof onProgress !== "function") {
    throw new TypeError("onProgress must be a function");
  }
  const bytes = memory === undefined ? undefined : Number(checkInteger("memory", memory));
  if (bytes !== undefined && bytes < MIN_MEMORY) {
    throw new InputError(
      `memory of ${bytes} bytes is too small: the least that works is ${MIN_MEMORY / 2 ** 20}M (${MIN_MEMORY} bytes)`,
    );
  }
  const count = threads === undefined ? undefined : checkSmall("threads", threads, 1, MAX_THREADS);
  return { method: method as MethodName | undefined, threads: count, memory: bytes, signal, onProgress };
}

/** The interval of the paper's table of `n` segments of 2^`l` bits, from segment `f` on. */
export function checkTable(l: unknown, f: unknown, n: unknown): Interval {
  const shift = checkInteger("l", l, MIN_LOG_SEGMENT, MAX_LOG_SEGMENT) + 1n;
  const first = checkInteger("f", f);
  const stop = (first + checkInteger("n", n, 1n) << shift) - 1n;
  if (stop > MAX_NUMBER) throw new InputError(`the table would end at ${stop}: it may reach 2^128-1 at most`);
  return { start: first << shift, stop };
}

function checkPattern(offsets: unknown): number[] {
  if (!Array.isArray(offsets)) throw new TypeError("pattern must be an array of offsets");
  checkSmall("a pattern's length", offsets.length, 1, MAX_PATTERN_LENGTH);
  const pattern = Array.from(offsets, (d) => checkSmall("a pattern's offset", d, 0, MAX_PATTERN_WIDTH));
  if (pattern[0] !== 0 || pattern.some((d, index) => index > 0 && d <= pattern[index - 1])) {
    throw new InputError(`pattern ${pattern.join(",")} must start with 0 and ascend, like 0,2,6`);
  }
  return pattern;
}

export function checkClass(options: { modulus?: unknown; residue?: unknown }): { modulus: bigint; residue: bigint } {
  if ((checkOptions(options).modulus === undefined) !== (options.residue === undefined)) {
    throw new InputError("a modulus and a residue go together: give both or neither");
  }
  const modulus = checkInteger("modulus", options.modulus ?? 1n, 1n, MAX_U64);
  return { modulus, residue: checkInteger("residue", options.residue ?? 0n, 0n, modulus - 1n) };
}

export function checkTuples(
  stop: bigint,
  options: { tuplet?: unknown; pattern?: unknown; modulus?: unknown; residue?: unknown },
): TupleSpec {
  const { tuplet, pattern } = checkOptions(options);
  if (tuplet !== undefined && pattern !== undefined) {
    throw new InputError("give either a tuplet or a pattern, not both");
  }
  const residueClass = checkClass(options);
  return {
    stop,
    patterns: tuplet === undefined
      ? [checkPattern(pattern ?? [0])]
      : densestPatterns(checkSmall("tuplet", tuplet, 2, MAX_TUPLET)),
    ...residueClass,
  };
}
