/** The library's calls that add something up over the primes of an interval, and its estimate of their number. */

import { MAX_NUMBER } from "../arithmetic/integers.ts";
import { estimateCount } from "../counting/riemann.ts";
import { countsByResidue, describeTotal, MAX_SUMMED_POWER, type Measure } from "../jobs/tally/measure.ts";
import { MAX_CLASSES } from "../jobs/tuples.ts";
import { MAX_MERTENS } from "../mertens/segments.ts";
import type { Queries } from "../queries/query.ts";
import { checkOptions, optionsAmong, TUPLE_OPTIONS } from "./known_options.ts";
import type { CheckpointOptions, Integer, PatternOptions, VerifyOptions } from "./options.ts";
import { answerInTurn, checkResumable, checkVerify, countQuery } from "./to_query.ts";
import { checkInteger, checkLongInterval, checkSmall } from "./validate.ts";

/**
 * Which primes a sum is over, and how it runs. With a pattern, every member of each tuple counts.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { type SumOptions, sumPrimes } from "@circlesieve/circlesieve";
 *
 * const twins: SumOptions = { tuplet: 2 };
 * equal(await sumPrimes(0, 10, twins), 3n + 5n + 5n + 7n);
 * ```
 */
export type SumOptions = PatternOptions & CheckpointOptions & VerifyOptions;

async function tally(
  start: Integer,
  stop: Integer,
  measure: Measure,
  options: SumOptions,
): Promise<[Queries["tally"], bigint[]]> {
  const query: Queries["tally"] = { ...countQuery(start, stop, options), command: "tally", ...measure, step: null };
  return [query, (await answerInTurn(query, { ...checkResumable(options), ...checkVerify(options) })).totals];
}

/**
 * The number of primes in [start, stop] in each class of a `modulus` up to 10^6, or of tuples by their first member. The
 * map has each residue that is coprime to the modulus or has a count, in ascending order.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { countByResidue } from "@circlesieve/circlesieve";
 *
 * deepEqual(await countByResidue(0, 100, 4), new Map([[1, 11n], [2, 1n], [3, 13n]]));
 * ```
 */
export async function countByResidue(
  start: Integer,
  stop: Integer,
  modulus: Integer,
  options: Omit<SumOptions, "modulus" | "residue"> = {},
): Promise<Map<number, bigint>> {
  checkOptions(options, "countByResidue", ["tuplet", "pattern"]);
  const classes = checkSmall("modulus", modulus, 1, MAX_CLASSES);
  const [, totals] = await tally(start, stop, { of: "count", classes }, options);
  return new Map(countsByResidue(totals, classes));
}

/**
 * The exact sum of the primes in [start, stop], or of a `power` of each, from 0 to 4.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { sumPrimes } from "@circlesieve/circlesieve";
 *
 * equal(await sumPrimes(0, 2e6), 142913828922n);
 * equal(await sumPrimes(0, 5, { power: 2 }), 38n);
 * ```
 */
export async function sumPrimes(
  start: Integer,
  stop: Integer,
  options: { power?: Integer } & SumOptions = {},
): Promise<bigint> {
  checkOptions(options, "sumPrimes", ["power", ...TUPLE_OPTIONS]);
  const power = checkSmall("power", options.power ?? 1, 0, MAX_SUMMED_POWER);
  const [, [sum = 0n]] = await tally(start, stop, { of: "power", classes: 1, power }, options);
  return sum;
}

async function sumReals(of: "reciprocal" | "log", start: Integer, stop: Integer, options: SumOptions): Promise<number> {
  const [query, [sum = 0n]] = await tally(start, stop, { of, classes: 1 }, options);
  return Number(describeTotal(query, sum));
}

/**
 * The sum of 1 / p over the primes in [start, stop], as 15 significant digits that are right to one unit in the last.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { sumReciprocals } from "@circlesieve/circlesieve";
 *
 * equal(await sumReciprocals(0, 1e6, { tuplet: 2 }), 1.71077693080422);
 * ```
 */
export async function sumReciprocals(start: Integer, stop: Integer, options: SumOptions = {}): Promise<number> {
  return await sumReals("reciprocal", start, stop, checkOptions(options, "sumReciprocals", TUPLE_OPTIONS));
}

/**
 * The sum of ln p over the primes in [start, stop], which from 0 is Chebyshev's θ, as exact as `sumReciprocals`.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { sumLogs } from "@circlesieve/circlesieve";
 *
 * equal(await sumLogs(0, 10), Number(Math.log(210).toPrecision(15)));
 * ```
 */
export async function sumLogs(start: Integer, stop: Integer, options: SumOptions = {}): Promise<number> {
  return await sumReals("log", start, stop, checkOptions(options, "sumLogs", TUPLE_OPTIONS));
}

/**
 * Mertens's function: the sum of μ(n) for n from 1 to `x`, which is below 2^63.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { mertens } from "@circlesieve/circlesieve";
 *
 * equal(await mertens(1e9), -222n);
 * ```
 */
export async function mertens(x: Integer, options: CheckpointOptions & VerifyOptions | number = {}): Promise<bigint> {
  const given = checkOptions(optionsAmong(options), "mertens");
  const query = { command: "mertens" as const, x: checkInteger("x", x, 0n, MAX_MERTENS) };
  return (await answerInTurn(query, { ...checkResumable(given), ...checkVerify(given) })).sum;
}

/**
 * Each size of gap between consecutive primes in [start, stop], ascending: how often it occurs, and the prime at which
 * it first starts.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { gapHistogram } from "@circlesieve/circlesieve";
 *
 * deepEqual(await gapHistogram(3, 13), [{ gap: 2, count: 3n, prime: 3n }, { gap: 4, count: 1n, prime: 7n }]);
 * ```
 */
export async function gapHistogram(
  start: Integer,
  stop: Integer,
  options: CheckpointOptions = {},
): Promise<{ gap: number; count: bigint; prime: bigint }[]> {
  const settings = checkResumable(checkOptions(options, "gapHistogram"));
  const { sizes } = await answerInTurn({ command: "histogram", ...checkLongInterval(start, stop) }, settings);
  return sizes.map(([gap, count, prime]) => ({ gap, count, prime }));
}

/**
 * An estimate of the number of primes up to `x`: the integer nearest to Riemann's R(x).
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { estimatePrimeCount } from "@circlesieve/circlesieve";
 *
 * equal(estimatePrimeCount(1e9), 50847455n);
 * ```
 */
export function estimatePrimeCount(x: Integer, options?: object | number): bigint {
  checkOptions(optionsAmong(options), "estimatePrimeCount");
  return estimateCount(0n, checkInteger("x", x, 0n, MAX_NUMBER));
}
