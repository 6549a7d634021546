/** The library's calls about one number. */

import { MAX_NUMBER, MAX_U128 } from "../../foundation/arithmetic/integers.ts";
import { testAnyPrime } from "../../foundation/arithmetic/long/baillie_psw.ts";
import { testPrime } from "../../foundation/arithmetic/primality.ts";
import { finishSteps } from "../../foundation/wasm/machine.ts";
import { findAdjacent } from "../queries/choose_sync.ts";
import { adjacentTo, findGapAround } from "../queries/gap_around.ts";
import type { Direction } from "../queries/query.ts";
import { checkOptions, CLASS_OPTIONS, optionsAmong, SEARCH_OPTIONS } from "./known_options.ts";
import type { Integer, ProveOptions, ResidueOptions, RunOptions, VerifyOptions } from "./options.ts";
import type { Gap } from "./results.ts";
import { answerInTurn, checkSearch, checkVerify, inItsTurn } from "./to_query.ts";
import { checkClass, checkInteger, checkSettings } from "./validate.ts";

/**
 * Whether `n`, from 0 to 2^65536 − 1, is prime. From `PROVEN_BELOW` up, true means a probable prime. It holds the
 * thread meanwhile: about a millisecond for a prime of 1000 bits, and a second for one of 10,000.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { isPrime } from "@circlesieve/circlesieve";
 *
 * equal(isPrime(2n ** 127n - 1n), true);
 * equal(isPrime(561), false);
 * ```
 */
export function isPrime(n: Integer, options?: unknown): boolean {
  if (typeof options === "object") checkOptions(options ?? {}, "isPrime");
  const number = checkInteger("n", n, 0n, MAX_NUMBER);
  return number <= MAX_U128 ? testPrime(number) : finishSteps(testAnyPrime(number));
}

function adjacentPrime(x: Integer, direction: Direction, options: ResidueOptions | number | undefined): bigint {
  const given = checkOptions(optionsAmong(options), direction > 0n ? "nextPrime" : "prevPrime", CLASS_OPTIONS);
  const residueClass = checkClass(given);
  return findAdjacent({ ...adjacentTo(checkInteger("x", x, 0n, MAX_NUMBER), direction), ...residueClass });
}

/**
 * The least prime above `x`. Throws `RangeError` if there is none below 2^65536. A number in place of the options is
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
  options: { after?: Integer; before?: Integer } & ProveOptions & ResidueOptions & RunOptions & VerifyOptions = {},
): Promise<bigint> {
  checkOptions(options, "nthPrime", SEARCH_OPTIONS);
  const settings = { ...checkSettings(options), ...checkVerify(options) };
  return await answerInTurn({ command: "nth", ...checkSearch(n, options, 0n) }, settings);
}

/**
 * The gap in which `x` lies: prime ≤ x < prime + gap. Rejects with `RangeError` for an `x` below 2.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { gapAround } from "@circlesieve/circlesieve";
 *
 * equal((await gapAround(120)).prime, 113n);
 * ```
 */
export async function gapAround(x: Integer, options: RunOptions = {}): Promise<Gap> {
  const settings = checkSettings(checkOptions(options, "gapAround"));
  const around = checkInteger("x", x, 0n, MAX_NUMBER);
  return await inItsTurn(settings, (options) => findGapAround(around, options));
}
