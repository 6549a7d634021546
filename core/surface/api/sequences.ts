/** The library's calls that give their answers one after another, in constant memory. */

import type { Interval } from "../../engines/jobs/job.ts";
import { linesOf, readTuples } from "../../engines/jobs/printer.ts";
import { NUMBERS_PER_BYTE } from "../../engines/jobs/table.ts";
import { InputError } from "../../errors.ts";
import { max, MAX_NUMBER, MAX_U128, MAX_U64, min } from "../../foundation/arithmetic/integers.ts";
import { openListing } from "../queries/listing.ts";
import { listAsArray } from "../queries/methods/prime_array.ts";
import { openTable } from "../queries/methods/sieved_streams.ts";
import { CLASS_PARAMETERS, PATTERN_PARAMETERS } from "../queries/parameters.ts";
import type { StreamQueries } from "../queries/query.ts";
import { checkInterval, checkLongInterval, checkSettings, checkTable, checkTuples } from "../queries/validate.ts";
import { checkOptions } from "./known_options.ts";
import type { Integer, PatternOptions, ResidueOptions, RunOptions } from "./options.ts";
import { sequence } from "./stream_sequence.ts";

/**
 * Items that are computed as they are read. `for … of` computes them on the calling thread alone. `for await … of`
 * starts afresh, on all the threads that it may use, and lets the event loop run. Leaving either loop frees everything.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { primes, type Sequence } from "@circlesieve/circlesieve";
 *
 * const small: Sequence<bigint> = primes(0, 10);
 * deepEqual([...small], await Array.fromAsync(small));
 * ```
 */
export type Sequence<T> = Generator<T, void, undefined> & AsyncIterable<T>;

function words(piece: Uint8Array): BigUint64Array {
  return new BigUint64Array(piece.slice().buffer);
}

/** The position after a batch of ascending numbers. */
function afterLast(numbers: ArrayLike<bigint>): bigint {
  return numbers[numbers.length - 1] + 1n;
}

/** An interval that has no end if it has no `stop`. */
function checkOpenInterval(start: Integer, stop: Integer | undefined): Interval {
  return stop === undefined ? checkInterval(start, MAX_NUMBER, MAX_NUMBER) : checkLongInterval(start, stop);
}

/** Checks the options of a function that gives single primes. */
function singleOptions<Options extends PatternOptions>(options: Options, callee: string): Options {
  if (options?.tuplet === undefined && options?.pattern === undefined) {
    return checkOptions(options, callee, Object.keys(CLASS_PARAMETERS));
  }
  throw new TypeError(
    `${callee} takes no option "${options.tuplet === undefined ? "pattern" : "tuplet"}": use primeTuples`,
  );
}

/**
 * The primes in [start, stop], ascending. The first comes in milliseconds.
 *
 * **One argument is a start, and not an end.** `primes(100)` goes on from 100 for ever, so never spread it. The primes
 * up to 100 are `primes(0, 100)`, or `primeArray(0, 100)`.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { primes } from "@circlesieve/circlesieve";
 *
 * deepEqual([...primes(0, 10)], [2n, 3n, 5n, 7n]);
 *
 * const [first, second] = primes(10n ** 18n);
 * deepEqual([first, second], [1000000000000000003n, 1000000000000000009n]);
 * ```
 */
export function primes(
  start: Integer = 0n,
  stop?: Integer,
  options: ResidueOptions & RunOptions = {},
): Sequence<bigint> {
  const whole = checkOpenInterval(start, stop);
  const settings = { ...checkSettings(singleOptions(options, "primes")), ramp: true };
  const spec = checkTuples(whole.stop, options);
  const numbers = (piece: Uint8Array): bigint[] => linesOf(piece).map(BigInt);
  const list = { command: "list" as const, ...spec };
  return sequence<StreamQueries["list"], bigint>(openListing, settings, [
    {
      query: { ...list, start: whole.start, stop: min(whole.stop, MAX_U64), format: "u64" },
      items: words,
      after: afterLast,
    },
    ...[[MAX_U64, MAX_U128], [MAX_U128, MAX_NUMBER]].map(([above, upTo]) => ({
      query: { ...list, start: max(whole.start, above + 1n), stop: min(whole.stop, upTo), format: "text" as const },
      items: numbers,
      after: afterLast,
    })),
  ]);
}

/**
 * The primes in [start, stop], ascending, in arrays that the caller may keep. This is the fast way. `stop` is at
 * most 2^64 − 1.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { primeChunks } from "@circlesieve/circlesieve";
 *
 * let sum = 0n;
 * for (const chunk of primeChunks(0, 2e6)) for (const p of chunk) sum += p;
 * equal(sum, 142913828922n);
 * ```
 */
export function primeChunks(
  start: Integer,
  stop: Integer,
  options: ResidueOptions & RunOptions = {},
): Sequence<BigUint64Array> {
  const whole = checkInterval(start, stop, MAX_U64);
  const settings = checkSettings(singleOptions(options, "primeChunks"));
  const spec = checkTuples(whole.stop, options);
  return sequence<StreamQueries["list"], BigUint64Array>(openListing, settings, [{
    query: { command: "list", start: whole.start, ...spec, format: "u64" },
    items: (piece) => piece.length > 0 ? [words(piece)] : [],
    after: (chunks) => afterLast(chunks[0]),
  }]);
}

/**
 * The primes in [start, stop] as one array, at once and on the calling thread. `stop` is below 2^53. Throws
 * `RangeError` if the array is too large to allocate.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { primeArray } from "@circlesieve/circlesieve";
 *
 * deepEqual(primeArray(10, 20), Float64Array.of(11, 13, 17, 19));
 * ```
 */
export function primeArray(start: Integer, stop: Integer, options: ResidueOptions & RunOptions = {}): Float64Array {
  const whole = checkInterval(start, stop, BigInt(Number.MAX_SAFE_INTEGER));
  const settings = checkSettings(singleOptions(options, "primeArray"));
  const spec = checkTuples(whole.stop, options);
  settings.signal?.throwIfAborted();
  return listAsArray({ command: "list", start: whole.start, ...spec, format: "u64" }, settings);
}

/**
 * The tuples of a pattern in [start, stop], each as its members, in ascending order of the first. With a `stop` that is
 * undefined they have no end.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { primeTuples } from "@circlesieve/circlesieve";
 *
 * deepEqual([...primeTuples(0, 13, { tuplet: 2 })], [[3n, 5n], [5n, 7n], [11n, 13n]]);
 * ```
 */
export function primeTuples(
  start: Integer,
  stop: Integer | undefined,
  options: PatternOptions & RunOptions,
): Sequence<bigint[]> {
  const whole = checkOpenInterval(start, stop);
  checkOptions(options, "primeTuples", Object.keys({ ...PATTERN_PARAMETERS, ...CLASS_PARAMETERS }));
  const settings = { ...checkSettings(options), ramp: true };
  if (options.tuplet === undefined && options.pattern === undefined) throw new InputError("give a tuplet or a pattern");
  const spec = checkTuples(whole.stop, options);
  const [{ length }] = spec.patterns;
  const width = BigInt(spec.patterns[0].at(-1)!);
  const list = { command: "list" as const, ...spec };
  const after = (found: ArrayLike<bigint[]>): bigint => found[found.length - 1][0] + 1n;
  function tuplesOf(piece: Uint8Array): bigint[][] {
    const members = words(piece);
    const tuples: bigint[][] = [];
    for (let at = 0; at < members.length;) {
      const tuple = Array<bigint>(length);
      for (let i = 0; i < length; i++) tuple[i] = members[at++];
      tuples.push(tuple);
    }
    return tuples;
  }
  return sequence<StreamQueries["list"], bigint[]>(openListing, settings, [
    { query: { ...list, start: whole.start, stop: min(whole.stop, MAX_U64), format: "u64" }, items: tuplesOf, after },
    ...[[MAX_U64, MAX_U128], [MAX_U128, MAX_NUMBER]].filter(([above]) => whole.stop > above).map(([above, upTo]) => ({
      query: {
        ...list,
        start: max(whole.start, above + 1n - width),
        stop: min(whole.stop, upTo),
        format: "text" as const,
      },
      items: readTuples,
      after,
    })),
  ]);
}

/**
 * The paper's table, in arrays that the caller may keep: `n`·2^`l` bits, least significant first, where bit j is 0
 * exactly when 2(`f`·2^`l` + j) + 1 is prime. `l` is from 4 to 30.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { primeTable } from "@circlesieve/circlesieve";
 *
 * deepEqual([...primeTable(4, 0, 1)], [Uint8Array.of(0b10010001, 0b00110100)]);
 * ```
 */
export function primeTable(l: Integer, f: Integer, n: Integer, options: RunOptions = {}): Sequence<Uint8Array> {
  const interval = checkTable(l, f, n);
  const given = checkSettings(checkOptions(options, "primeTable"));
  const settings = { ...given, overrides: { ...given.overrides, logSegment: Number(l) } };
  return sequence<StreamQueries["table"], Uint8Array>(openTable, settings, [{
    query: { command: "table", ...interval },
    items: (piece) => [piece.slice()],
    after: (tables, start) => start + BigInt(NUMBERS_PER_BYTE * tables[0].length),
  }]);
}
