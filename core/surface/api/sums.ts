/** The library's calls that add something up over the primes of an interval, and its estimates. */

import { estimateCount, estimateNth } from "../../engines/counting/riemann.ts";
import { MAX_MERTENS } from "../../engines/mertens/segments.ts";
import { InputError } from "../../errors.ts";
import { MAX_NUMBER } from "../../foundation/arithmetic/integers.ts";
import { HISTOGRAM } from "../queries/descriptions/gaps.ts";
import { MERTENS, MERTENS_TABLE } from "../queries/descriptions/mertens.ts";
import { COUNT_TABLE, POWER_SUM, REAL_SUM, RESIDUES, type TallyDescription } from "../queries/descriptions/tallies.ts";
import type { Unchecked } from "../queries/parameters.ts";
import { checkInteger, checkInterval } from "../queries/validate.ts";
import { answerCall, readCall, settingsFor } from "./calls.ts";
import { checkOptions, optionsAmong } from "./known_options.ts";
import type { CheckpointOptions, Integer, PatternOptions, VerifyOptions } from "./options.ts";
import { takenRows } from "./taken_items.ts";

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

/**
 * What can be added up, each with the type of its total: the count, the counts by residue, the sums of `sumPrimes`,
 * `sumReciprocals` and `sumLogs`, and the sum of μ(n) over all numbers.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { sumLogs, type Totals } from "@circlesieve/circlesieve";
 *
 * const theta: Totals["log"] = await sumLogs(0, 1);
 * equal(theta, 0);
 * ```
 */
export interface Totals {
  /** As `countPrimes` gives it. */
  count: bigint;
  /** As `countByResidue` gives them. */
  residues: Map<number, bigint>;
  /** As `sumPrimes` gives it. */
  sum: bigint;
  /** As `sumReciprocals` gives it. */
  reciprocal: number;
  /** As `sumLogs` gives it. */
  log: number;
  /** As `mertens` gives it. */
  moebius: bigint;
}

const TABLES: { [Of in keyof Totals]: TallyDescription<Totals[Of]> } = {
  count: COUNT_TABLE,
  residues: RESIDUES,
  sum: POWER_SUM,
  reciprocal: REAL_SUM,
  log: REAL_SUM,
  moebius: MERTENS_TABLE,
};

/** One total, with no table. */
async function totalOf<Of extends keyof Totals>(
  of: Of,
  callee: string,
  fixed: Unchecked,
  options: SumOptions,
): Promise<Totals[Of]> {
  return await answerCall(TABLES[of], callee, { ...fixed, of, step: undefined }, options) as Totals[Of];
}

/**
 * A table of totals from `start` up to each positive multiple of `step` in [start, stop], and up to `stop`. The rows
 * come as they are known. `of` names the total, and is "count" by default. "residues" needs a `modulus`.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { runningTotals } from "@circlesieve/circlesieve";
 *
 * const rows = await Array.fromAsync(runningTotals(0, 15, 10, { of: "sum" }));
 * deepEqual(rows, [{ stop: 10n, total: 17n }, { stop: 15n, total: 41n }]);
 * ```
 */
export function runningTotals<Of extends keyof Totals = "count">(
  start: Integer,
  stop: Integer,
  step: Integer,
  options: { of?: Of; power?: Integer } & SumOptions = {},
): AsyncGenerator<{ stop: bigint; total: Totals[Of] }, void, undefined> {
  const of = options?.of ?? "count" as Of;
  if (!Object.hasOwn(TABLES, of)) throw new InputError(`of must be one of ${Object.keys(TABLES).join(", ")}`);
  const description = TABLES[of];
  // A table of Mertens's function is asked by its end alone, but here it may start anywhere.
  const interval = checkInterval(start, stop, of === "moebius" ? MAX_MERTENS : MAX_NUMBER);
  const fixed = { ...interval, x: stop, of, step: checkInteger("step", step, 1n, MAX_NUMBER) };
  const query = { ...readCall(description, { callee: "runningTotals", fixed, options }), ...interval };
  return takenRows(description, query, settingsFor(description, options));
}

/**
 * The number of primes in [start, stop] in each class of a `modulus` up to 10^6, or of tuples by their first member.
 * The map has each residue that is coprime to the modulus or has a count, in ascending order.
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
  return await totalOf("residues", "countByResidue", { start, stop, modulus }, options);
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
  return await totalOf("sum", "sumPrimes", { start, stop }, options);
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
  return await totalOf("reciprocal", "sumReciprocals", { start, stop }, options);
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
  return await totalOf("log", "sumLogs", { start, stop }, options);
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
  return await answerCall(MERTENS, "mertens", { x }, optionsAmong(options));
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
  return await answerCall(HISTOGRAM, "gapHistogram", { start, stop, histogram: true }, options);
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

/**
 * An estimate of the `n`-th prime: the integer nearest to the x with R(x) = n.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { estimateNthPrime } from "@circlesieve/circlesieve";
 *
 * equal(estimateNthPrime(1e6), 15484040n);
 * ```
 */
export function estimateNthPrime(n: Integer, options?: object | number): bigint {
  checkOptions(optionsAmong(options), "estimateNthPrime");
  return estimateNth(checkInteger("n", n, 1n, MAX_NUMBER));
}
