/** Checks arguments, for the library and the command line alike. */

import type { Interval, TupleSpec } from "../../engines/jobs/job.ts";
import { densestPatterns, MAX_TUPLET } from "../../engines/jobs/tuples.ts";
import type { Draw } from "../../engines/random/draw.ts";
import { InputError } from "../../errors.ts";
import {
  abridged,
  bitLength,
  isMersenne,
  MAX_DIGITS,
  MAX_NUMBER,
  MAX_U128,
  MAX_U64,
} from "../../foundation/arithmetic/integers.ts";
import type { Progress } from "../../foundation/run/context.ts";
import { MIN_MEMORY } from "../../foundation/run/tuning.ts";
import { METHOD_NAMES, type MethodName } from "./method_names.ts";
import type { QueryOptions } from "./query.ts";

export const MAX_THREADS = 4096;
export const MAX_PATTERN_LENGTH = 64;
export const MAX_PATTERN_WIDTH = 1e9;
export const MAX_SHARDS = 1e9;
export const MIN_LOG_SEGMENT = 4;
export const MAX_LOG_SEGMENT = 30;

/** Quotes the user's text in a message. The text may hold control characters, or be very long. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}

/** A limit for a message: as 2^k-1 if it has that form and is long. */
export function describeLimit(limit: bigint | number): string {
  const n = BigInt(limit);
  return n > 0xffffn && isMersenne(n) ? `2^${bitLength(n)}-1` : abridged(limit);
}

/** An integer of any sign and size. */
export function checkWhole(name: string, value: unknown): bigint {
  if (typeof value !== "bigint" && typeof value !== "number") {
    throw new TypeError(`${name} must be a bigint or a safe integer, not ${value === null ? "null" : typeof value}`);
  }
  if (typeof value === "number" && !Number.isSafeInteger(value)) {
    throw new InputError(`${name} must be a bigint or a safe integer, not ${value}`);
  }
  return BigInt(value);
}

export function checkInteger(
  name: string,
  value: unknown,
  least: bigint | number = 0n,
  most: bigint | number = MAX_U128,
): bigint {
  const whole = checkWhole(name, value);
  if (whole >= least && whole <= most) return whole;
  throw new InputError(`${name} must be from ${least} to ${describeLimit(most)}, not ${abridged(whole)}`);
}

/** Like `checkInteger`, for a value that fits a number. */
export function checkSmall(name: string, value: unknown, least: number, most: number): number {
  // The general sieve checks millions of values here, so a good one must not cost a bigint.
  if (typeof value === "number" && Number.isSafeInteger(value) && value >= least && value <= most) return value;
  return Number(checkInteger(name, value, least, most));
}

export function checkInterval(start: unknown, stop: unknown, most: bigint = MAX_U128): Interval {
  const interval = { start: checkInteger("start", start, 0n, most), stop: checkInteger("stop", stop, 0n, most) };
  if (interval.start > interval.stop) {
    throw new InputError(
      `start ${abridged(interval.start)} is above stop ${abridged(interval.stop)}: give the lower end first`,
    );
  }
  return interval;
}

/** An interval to be gone through, which may pass 2^128 if it is less than 2^64 wide. */
export function checkLongInterval(start: unknown, stop: unknown): Interval {
  const interval = checkInterval(start, stop, MAX_NUMBER);
  if (interval.stop <= MAX_U128 || interval.stop - interval.start <= MAX_U64) return interval;
  throw new InputError(
    `the interval up to ${
      abridged(interval.stop)
    } is too wide: beyond 2^128-1, stop may exceed start by at most 2^64-1`,
  );
}

/** The interval of a listing. If only its first `count` lines are wanted, it may be of any width. */
export function checkListed({ start, stop, count }: Interval & { count?: bigint }): Interval & { count?: number } {
  return count ? { ...checkInterval(start, stop, MAX_NUMBER), count: Number(count) } : checkLongInterval(start, stop);
}

/** The first lines of a listing lie in no known interval, so they have no checkpoint and no shards. */
export function refuseToStoreFirst(query: { command: string; count?: number }, options: QueryOptions): void {
  if (query.command === "random" || !query.count || (options.checkpoint ?? options.shard) === undefined) return;
  throw new InputError("count cannot have a checkpoint or shards: give a stop in its place", {
    forCommand: "--count cannot have a checkpoint or shards: give a STOP in its place",
  });
}

export function checkFlag(name: string, value: unknown = false): boolean {
  if (typeof value !== "boolean") throw new TypeError(`${name} must be true or false`);
  return value;
}

export function checkSettings(options: {
  method?: unknown;
  threads?: unknown;
  memory?: unknown;
  signal?: AbortSignal;
  onProgress?: (fraction: number) => void;
}): QueryOptions {
  const { method, threads, memory, signal, onProgress } = options;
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
  const report = onProgress && reporterFor(onProgress);
  return { method: method as MethodName | undefined, threads: count, memory: bytes, signal, report };
}

/** Turns reports into calls of the library's `onProgress`, whose fraction is never missing and never goes down. */
function reporterFor(onProgress: (fraction: number) => void): (progress: Progress) => void {
  let done = 0;
  return ({ fraction, activity }) => {
    if (fraction === undefined && activity === undefined) return;
    done = Math.max(done, fraction ?? 0);
    onProgress(done);
  };
}

/** The interval of the paper's table of `n` segments of 2^`l` bits, from segment `f` on. */
export function checkTable(l: unknown, f: unknown, n: unknown): Interval {
  const shift = checkInteger("l", l, MIN_LOG_SEGMENT, MAX_LOG_SEGMENT) + 1n;
  const first = checkInteger("f", f);
  const stop = (first + checkInteger("n", n, 1n) << shift) - 1n;
  if (stop > MAX_U128) throw new InputError(`the table would end at ${stop}: it may reach 2^128-1 at most`);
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
  if ((options.modulus === undefined) !== (options.residue === undefined)) {
    throw new InputError("a modulus and a residue go together: give both of them, or leave both out");
  }
  const modulus = checkInteger("modulus", options.modulus ?? 1n, 1n, MAX_U64);
  return { modulus, residue: checkInteger("residue", options.residue ?? 0n, 0n, modulus - 1n) };
}

export function checkTuples(
  stop: bigint,
  options: { tuplet?: unknown; pattern?: unknown; modulus?: unknown; residue?: unknown },
): TupleSpec {
  const { tuplet, pattern } = options;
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

/** The tuples of an interval that may pass 2^128. */
export function checkTuplesIn(
  given: { start: unknown; stop: unknown } & Parameters<typeof checkTuples>[1],
): Interval & TupleSpec {
  const { start, stop } = checkLongInterval(given.start, given.stop);
  return { start, ...checkTuples(stop, given) };
}

/** The numbers of a draw: those of a length in `bits` or `digits`, or those from `start` to `stop`. */
function checkDrawnRange({ bits, digits, start, stop }: Record<string, unknown>): Interval {
  if ([bits, digits, stop ?? start].filter((given) => given !== undefined).length !== 1) {
    throw new InputError("give exactly one size for the prime: its bits, its digits, or a range");
  }
  if (bits === undefined && digits === undefined) return checkInterval(start ?? 0n, stop, MAX_NUMBER);
  const [radix, length] = bits === undefined
    ? [10n, checkInteger("digits", digits, 1, MAX_DIGITS - 1)]
    : [2n, checkInteger("bits", bits, 1, bitLength(MAX_NUMBER))];
  return { start: radix ** (length - 1n), stop: radix ** length - 1n };
}

export function checkDraw(options: object): Draw {
  const { safe, seed } = options as Record<string, unknown>;
  if (!["undefined", "string", "number", "bigint"].includes(typeof seed)) throw new TypeError("seed must be a string");
  return {
    ...checkDrawnRange({ ...options }),
    ...checkClass(options),
    safe: checkFlag("safe", safe),
    seed: seed?.toString(),
  };
}
