/** The library's calls that add something up over the primes of an interval, and its estimates. */

import { estimateCount, estimateNth } from "../../engines/counting/riemann.ts";
import {
  countsByResidue,
  describeTotal,
  MAX_SUMMED_POWER,
  type Measure,
  type Tally,
} from "../../engines/jobs/tally/measure.ts";
import { MAX_CLASSES } from "../../engines/jobs/tuples.ts";
import { MAX_MERTENS } from "../../engines/mertens/segments.ts";
import { InputError } from "../../errors.ts";
import { MAX_NUMBER } from "../../foundation/arithmetic/integers.ts";
import type { Queries } from "../queries/query.ts";
import { checkOptions, optionsAmong, TUPLE_OPTIONS } from "./known_options.ts";
import type { CheckpointOptions, Integer, PatternOptions, VerifyOptions } from "./options.ts";
import { takenRows } from "./taken_items.ts";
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

type TallyOptions = SumOptions & { power?: Integer };

/** The options that each total takes. */
const TAKEN: Record<keyof Totals, readonly string[]> = {
  count: TUPLE_OPTIONS,
  residues: ["tuplet", "pattern", "modulus"],
  sum: ["power", ...TUPLE_OPTIONS],
  reciprocal: TUPLE_OPTIONS,
  log: TUPLE_OPTIONS,
  moebius: [],
};

function measureOf(of: keyof Totals, { modulus, power }: TallyOptions): Measure {
  if (of === "residues") return { of: "count", classes: checkSmall("modulus", modulus, 1, MAX_CLASSES) };
  if (of === "sum") return { of: "power", classes: 1, power: checkSmall("power", power ?? 1, 0, MAX_SUMMED_POWER) };
  return { of, classes: 1 };
}

function tallyQuery(start: Integer, stop: Integer, of: keyof Totals, options: TallyOptions): Queries["tally"] {
  if (of === "moebius") checkInteger("stop", stop, 0n, MAX_MERTENS);
  const tuples = countQuery(start, stop, of === "residues" ? { ...options, modulus: undefined } : options);
  return { ...tuples, command: "tally", ...measureOf(of, options), step: null };
}

function publicTotal<Of extends keyof Totals>(of: Of, query: Queries["tally"], totals: Tally["totals"]): Totals[Of] {
  if (of === "residues") return new Map(countsByResidue(totals, query.classes)) as Totals[Of];
  const [total = 0n] = totals;
  return (of === "reciprocal" || of === "log" ? Number(describeTotal(query, total)) : total) as Totals[Of];
}

async function tally<Of extends keyof Totals>(
  start: Integer,
  stop: Integer,
  of: Of,
  options: TallyOptions,
): Promise<Totals[Of]> {
  const query = tallyQuery(start, stop, of, options);
  const { totals } = await answerInTurn(query, { ...checkResumable(options), ...checkVerify(options) });
  return publicTotal(of, query, totals);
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
  if (!Object.hasOwn(TAKEN, of)) throw new InputError(`of must be one of ${Object.keys(TAKEN).join(", ")}`);
  checkOptions(options, "runningTotals", ["of", ...TAKEN[of]]);
  const query = { ...tallyQuery(start, stop, of, options), step: checkInteger("step", step, 1n, MAX_NUMBER) };
  const settings = { ...checkResumable(options), ...checkVerify(options) };
  return takenRows(query, settings, ({ stop, totals }) => ({ stop, total: publicTotal(of, query, totals) }));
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
  checkOptions(options, "countByResidue", ["tuplet", "pattern"]);
  return await tally(start, stop, "residues", { ...options, modulus });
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
  return await tally(start, stop, "sum", checkOptions(options, "sumPrimes", TAKEN.sum));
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
  return await tally(start, stop, "reciprocal", checkOptions(options, "sumReciprocals", TAKEN.reciprocal));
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
  return await tally(start, stop, "log", checkOptions(options, "sumLogs", TAKEN.log));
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
