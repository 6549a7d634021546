/** The library's calls about one number. */

import { testPrime } from "../arithmetic/primality.ts";
import { InputError } from "../errors.ts";
import { walkToPrime } from "../queries/methods/walk.ts";
import type { Direction } from "../queries/query.ts";
import type { Integer, ResidueOptions, RunOptions, VerifyOptions } from "./options.ts";
import { answerInTurn, checkVerify } from "./to_query.ts";
import { checkClass, checkInteger, checkSettings } from "./validate.ts";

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

function adjacentPrime(x: Integer, direction: Direction, options: unknown): bigint {
  const residueClass = checkClass(typeof options === "object" && options !== null ? options : {});
  return walkToPrime({ command: "nth", n: 1n, from: checkInteger("x", x), direction, ...residueClass });
}

/**
 * The least prime above `x`. Throws `RangeError` if there is none below 2^128. A number in place of the options is
 * ignored, so it can be given to `map`.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { nextPrime } from "@circlesieve/circlesieve";
 *
 * equal(nextPrime(2n ** 64n), 2n ** 64n + 13n);
 * equal(nextPrime(100, { modulus: 10, residue: 9 }), 109n);
 * ```
 */
export function nextPrime(x: Integer, options?: ResidueOptions | number): bigint {
  return adjacentPrime(x, 1n, options);
}

/**
 * The greatest prime below `x`, with the options of `nextPrime`. Throws `RangeError` if there is none.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { prevPrime } from "@circlesieve/circlesieve";
 *
 * equal(prevPrime(2n ** 64n), 2n ** 64n - 59n);
 * ```
 */
export function prevPrime(x: Integer, options?: ResidueOptions | number): bigint {
  return adjacentPrime(x, -1n, options);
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
  options: { after?: Integer; before?: Integer } & ResidueOptions & RunOptions & VerifyOptions = {},
): Promise<bigint> {
  const settings = { ...checkSettings(options), ...checkVerify(options) };
  const { after, before } = options;
  const search = { command: "nth" as const, n: checkInteger("n", n, 1n), ...checkClass(options) };
  if (before === undefined) {
    return await answerInTurn({ ...search, from: checkInteger("after", after ?? 0n), direction: 1n }, settings);
  }
  if (after !== undefined) throw new InputError("give either after or before, not both");
  return await answerInTurn({ ...search, from: checkInteger("before", before), direction: -1n }, settings);
}
