/** The library's calls about one number. */

import { testPrime } from "../arithmetic/primality.ts";
import { InputError } from "../errors.ts";
import { adjacentPrime, findNthPrime } from "../queries/nth.ts";
import type { Integer, RunOptions } from "./options.ts";
import { checkInteger, checkSettings } from "./validate.ts";

/**
 * Whether `n`, from 0 to 2^128 − 1, is prime. From `PROVEN_BELOW` up, true means a probable prime.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { isPrime } from "@circlesieve/circlesieve";
 *
 * equal(isPrime(2n ** 127n - 1n), true);
 * equal(isPrime(561), false);
 * ```
 */
export function isPrime(n: Integer): boolean {
  return testPrime(checkInteger("n", n));
}

/**
 * The least prime above `x`. Throws `RangeError` if there is none below 2^128.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { nextPrime } from "@circlesieve/circlesieve";
 *
 * equal(nextPrime(2n ** 64n), 2n ** 64n + 13n);
 * ```
 */
export function nextPrime(x: Integer): bigint {
  return adjacentPrime(checkInteger("x", x), 1n);
}

/**
 * The greatest prime below `x`. Throws `RangeError` if there is none.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { prevPrime } from "@circlesieve/circlesieve";
 *
 * equal(prevPrime(2n ** 64n), 2n ** 64n - 59n);
 * ```
 */
export function prevPrime(x: Integer): bigint {
  return adjacentPrime(checkInteger("x", x), -1n);
}

/**
 * The `n`-th prime, from 1; or the `n`-th strictly `after` or `before` a number. Rejects with `RangeError` if
 * there is none.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { nthPrime } from "@circlesieve/circlesieve";
 *
 * equal(await nthPrime(1e6), 15485863n);
 * equal(await nthPrime(2, { before: 97 }), 83n);
 * ```
 */
export async function nthPrime(
  n: Integer,
  options: { after?: Integer; before?: Integer } & RunOptions = {},
): Promise<bigint> {
  const settings = checkSettings(options), { after, before } = options, index = checkInteger("n", n, 1n);
  if (before === undefined) return await findNthPrime(index, checkInteger("after", after ?? 0n), 1n, settings);
  if (after !== undefined) throw new InputError("give either after or before, not both");
  return await findNthPrime(index, checkInteger("before", before), -1n, settings);
}
