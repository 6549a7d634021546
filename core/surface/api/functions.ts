/** The library's arithmetic functions. Those of one number factor it, and take the options of `factorize`. */

import {
  type ArithmeticFunction,
  checkDivisorCount,
  checkValueSize,
  listDivisors,
  MAX_POWER,
  valueFrom,
} from "../../engines/factoring/functions/values.ts";
import { InputError } from "../../errors.ts";
import { MAX_NUMBER } from "../../foundation/arithmetic/integers.ts";
import { unreported } from "../../foundation/run/context.ts";
import { finishInSlices } from "../../foundation/run/time_slices.ts";
import { FACTORS } from "../queries/descriptions/numbers.ts";
import { openValues } from "../queries/methods/range_streams.ts";
import type { QueryOptions } from "../queries/query.ts";
import { checkInteger, checkInterval, checkSettings, checkSmall } from "../queries/validate.ts";
import { resultInTurn, settingsFor } from "./calls.ts";
import { checkOptions } from "./known_options.ts";
import type { CheckpointOptions, Integer, RunOptions } from "./options.ts";

async function valueFor(of: ArithmeticFunction, n: Integer, options: CheckpointOptions | number): Promise<bigint> {
  const number = checkInteger("n", n, 1n, MAX_NUMBER);
  checkValueSize(of, number);
  const query = {
    command: "factor" as const,
    n: number,
    until: of.name === "moebius" ? "a square" as const : undefined,
  };
  return valueFrom(
    of,
    await resultInTurn(
      { description: FACTORS, query },
      settingsOf(options, of.name === "sigma" ? "divisorSum" : of.name),
    ),
  )!;
}

/** A number in place of the options is ignored, so that these functions can be given to `map`. */
function settingsOf(options: CheckpointOptions | number, callee: string): QueryOptions {
  return settingsFor(FACTORS, typeof options === "number" ? {} : checkOptions(options, callee));
}

/**
 * The divisors of `n`, ascending. Rejects with `RangeError` for 0, and with their count if there are more than ten
 * million, or fewer for a number of over 50 digits.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { divisors } from "@circlesieve/circlesieve";
 *
 * deepEqual(await divisors(12), [1n, 2n, 3n, 4n, 6n, 12n]);
 * ```
 */
export async function divisors(n: Integer, options: CheckpointOptions | number = {}): Promise<bigint[]> {
  const number = checkInteger("n", n, 1n, MAX_NUMBER);
  const settings = settingsOf(options, "divisors");
  const query = { command: "factor", n: number, until: "too many divisors" } as const;
  const factors = await resultInTurn({ description: FACTORS, query }, settings);
  checkDivisorCount(factors);
  return await finishInSlices(listDivisors(factors.powers), unreported(settings));
}

/**
 * Euler's φ: how many of the numbers from 1 to `n` are coprime to it. Rejects with `RangeError` for 0.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { totient } from "@circlesieve/circlesieve";
 *
 * equal(await totient(12), 4n);
 * ```
 */
export function totient(n: Integer, options: CheckpointOptions | number = {}): Promise<bigint> {
  return valueFor({ name: "totient" }, n, options);
}

/**
 * Möbius's μ: 0 if a square divides `n`, and otherwise −1 to the number of its primes. Rejects with `RangeError` for 0.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { moebius } from "@circlesieve/circlesieve";
 *
 * deepEqual(await Promise.all([6, 12, 30].map(moebius)), [1, 0, -1]);
 * ```
 */
export async function moebius(n: Integer, options: CheckpointOptions | number = {}): Promise<-1 | 0 | 1> {
  return Number(await valueFor({ name: "moebius" }, n, options)) as -1 | 0 | 1;
}

/**
 * σ: the sum of the divisors of `n`, each raised to `power`. A power of 0 counts them. Rejects with `RangeError` for
 * an `n` of 0, and for a sum of more than 2^24 bits.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { divisorSum } from "@circlesieve/circlesieve";
 *
 * deepEqual([await divisorSum(12), await divisorSum(12, 0)], [28n, 6n]);
 * ```
 */
export async function divisorSum(n: Integer, power: Integer = 1, options: CheckpointOptions = {}): Promise<bigint> {
  return await valueFor({ name: "sigma", power: checkSmall("power", power, 0, MAX_POWER) }, n, options);
}

function valueArray<Values extends Int8Array | Float64Array>(
  name: "moebius" | "totient",
  create: (length: number) => Values,
  [start, stop]: Integer[],
  options: RunOptions,
): Values {
  const most = BigInt(Number.MAX_SAFE_INTEGER);
  const interval = checkInterval(checkInteger("start", start, 1n, most), stop, most);
  const query = { command: "values", of: { name }, format: "array", ...interval } as const;
  const stream = openValues(query, { ...checkSettings(checkOptions(options, `${name}Array`)), threads: 1 });
  const length = Number(interval.stop - interval.start) + 1;
  let values;
  try {
    values = create(length);
  } catch (cause) {
    throw new InputError(`an array of ${length} values cannot be allocated: ask for a shorter interval`, { cause });
  }
  const bytes = new Uint8Array(values.buffer);
  let filled = 0;
  for (const piece of stream.piecesSync()) {
    bytes.set(piece, filled);
    filled += piece.length;
  }
  return values;
}

/**
 * μ of every number in [start, stop], from 1 to below 2^53, by a sieve on the calling thread. Element 0 is for `start`.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { moebiusArray } from "@circlesieve/circlesieve";
 *
 * deepEqual([...moebiusArray(1, 6)], [1, -1, -1, 0, -1, 1]);
 * ```
 */
export function moebiusArray(start: Integer, stop: Integer, options: RunOptions = {}): Int8Array {
  return valueArray("moebius", (length) => new Int8Array(length), [start, stop], options);
}

/**
 * φ of every number in [start, stop], in the same way as `moebiusArray`.
 *
 * ```ts
 * import { deepEqual } from "node:assert/strict";
 * import { totientArray } from "@circlesieve/circlesieve";
 *
 * deepEqual([...totientArray(9, 12)], [6, 4, 10, 4]);
 * ```
 */
export function totientArray(start: Integer, stop: Integer, options: RunOptions = {}): Float64Array {
  return valueArray("totient", (length) => new Float64Array(length), [start, stop], options);
}
