/** The library's test of one number. It stands alone, so that a bundle that uses nothing else stays small. */

import { MAX_TESTED, MAX_U128 } from "../../foundation/arithmetic/integers.ts";
import { testAnyPrime } from "../../foundation/arithmetic/long/baillie_psw.ts";
import { testPrime } from "../../foundation/arithmetic/primality.ts";
import { finishSteps } from "../../foundation/wasm/machine.ts";
import { checkInteger } from "../queries/validate.ts";
import { checkOptions } from "./known_options.ts";
import type { Integer } from "./options.ts";

/**
 * Whether `n`, which has at most 1,000,000 bits, is prime. From `PROVEN_BELOW` up, true means a probable prime. It
 * holds the thread meanwhile: about a millisecond for a prime of 1000 bits, a second for one of 20,000, and minutes for
 * the longest.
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
  const number = checkInteger("n", n, 0n, MAX_TESTED);
  return number <= MAX_U128 ? testPrime(number) : finishSteps(testAnyPrime(number));
}
