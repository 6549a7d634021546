/** The library's calls that give one result for an interval. */

import { COUNT } from "../queries/descriptions/count.ts";
import { GAPS } from "../queries/descriptions/gaps.ts";
import { GOLDBACH, GOLDBACH_VERDICT } from "../queries/descriptions/goldbach.ts";
import { answerCall } from "./calls.ts";
import type { CheckpointOptions, Integer, PatternOptions, VerifyOptions } from "./options.ts";

/**
 * The number of primes in [start, stop], or of tuples if the options name a pattern. The event loop keeps running.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { countPrimes } from "@circlesieve/circlesieve";
 *
 * equal(await countPrimes(0, 10n ** 13n), 346065536839n);
 * equal(await countPrimes(0, 1e6, { tuplet: 2 }), 8169n);
 * ```
 */
export async function countPrimes(
  start: Integer,
  stop: Integer,
  options: PatternOptions & CheckpointOptions & VerifyOptions = {},
): Promise<bigint> {
  return await answerCall(COUNT, "countPrimes", { start, stop }, options);
}

/**
 * The distance from one prime to the next.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { type Gap, primeGaps } from "@circlesieve/circlesieve";
 *
 * const [widest]: Gap[] = await primeGaps(0, 200, { min: 14 });
 * equal(widest.merit, 14 / Math.log(113));
 * ```
 */
export interface Gap {
  /** The lower prime. */
  prime: bigint;
  /** The upper prime less the lower. */
  gap: number;
  /** The gap over the natural logarithm of the lower prime. */
  merit: number;
}

/**
 * The gaps in [start, stop] that are larger than all before them there; or, with `min`, all of at least that size.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { primeGaps } from "@circlesieve/circlesieve";
 *
 * const records = await primeGaps(0, 100);
 * deepEqual(records.map(({ prime, gap }) => [prime, gap]), [[2n, 1], [3n, 2], [7n, 4], [23n, 6], [89n, 8]]);
 * ```
 */
export async function primeGaps(
  start: Integer,
  stop: Integer,
  options: { min?: Integer } & CheckpointOptions = {},
): Promise<Gap[]> {
  return await answerCall(GAPS, "primeGaps", { start, stop }, options);
}

/**
 * What a verification of Goldbach's conjecture found.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { type GoldbachResult, verifyGoldbach } from "@circlesieve/circlesieve";
 *
 * const { checked, counterexample }: GoldbachResult = await verifyGoldbach(0, 1000);
 * deepEqual([checked, counterexample], [499n, null]);
 * ```
 */
export interface GoldbachResult {
  /** How many even numbers were checked, as counted by the work done. */
  checked: bigint;
  /** Each n whose least p with n − p prime exceeds that of every earlier n in the interval, if asked for. */
  records: { n: bigint; p: number }[];
  /** With the option `witnesses`: partitions n = p + q that the run has used, spread evenly over the interval. */
  witnesses?: { n: bigint; p: number; q: bigint }[];
  /** The first n that is not a sum of two primes, or null if the conjecture holds in the interval. */
  counterexample: bigint | null;
}

/**
 * Checks that every even n ≥ 4 in [start, stop] is a sum of two primes. With `records: false` it lists no records,
 * which is many times quicker, and then takes a number of `witnesses`, and `verify`, which covers the interval a second
 * time.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { verifyGoldbach } from "@circlesieve/circlesieve";
 *
 * const { records } = await verifyGoldbach(0, 100);
 * deepEqual(records.at(-1), { n: 98n, p: 19 });
 * const { checked } = await verifyGoldbach(10n ** 18n, 10n ** 18n + 10n ** 9n, { records: false });
 * deepEqual(checked, 500000001n);
 * ```
 */
export async function verifyGoldbach(
  start: Integer,
  stop: Integer,
  options: { records?: boolean; witnesses?: Integer } & CheckpointOptions & VerifyOptions = {},
): Promise<GoldbachResult> {
  if (options?.records === false) return await answerCall(GOLDBACH_VERDICT, "verifyGoldbach", { start, stop }, options);
  return await answerCall(GOLDBACH, "verifyGoldbach", { start, stop }, options);
}
