/** The library's call that draws a random prime. */

import { RANDOM } from "../queries/descriptions/numbers.ts";
import { answerCall } from "./calls.ts";
import type { Integer, ProveOptions, ResidueOptions, RunOptions } from "./options.ts";

/**
 * Which primes to draw from. Give `bits`, or `digits`, or `stop` with any `start`.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { type RandomOptions, randomPrime } from "@circlesieve/circlesieve";
 *
 * const options: RandomOptions = { start: 24, stop: 50, safe: true };
 * equal(await randomPrime(options), 47n);
 * ```
 */
export interface RandomOptions extends ProveOptions, ResidueOptions, RunOptions {
  /** Primes of exactly this many binary digits, up to 65536. */
  bits?: Integer;
  /** Primes of exactly this many decimal digits. */
  digits?: Integer;
  /** The least number of the range. The default is 0. */
  start?: Integer;
  /** The greatest number of the range. */
  stop?: Integer;
  /** Only primes p for which (p − 1) / 2 is prime too. */
  safe?: boolean;
  /** Makes the prime depend on this text alone, so it is repeatable, and no secret. */
  seed?: string;
}

/**
 * A random prime, from the system's secure source. Below 2^128 each prime of the range is equally likely, and beyond
 * nearly so. Rejects with `RangeError` if the range has none. The arithmetic does not run in constant time.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { isPrime, randomPrime } from "@circlesieve/circlesieve";
 *
 * const p = await randomPrime({ bits: 512 });
 * equal(isPrime(p) && p.toString(2).length, 512);
 * ```
 */
export async function randomPrime(options: RandomOptions): Promise<bigint> {
  return await answerCall(RANDOM, "randomPrime", {}, options);
}
