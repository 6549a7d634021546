/** The arguments that the library's functions share. */

/**
 * A `bigint`, or a `number` that is a safe integer.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { type Integer, isPrime } from "@circlesieve/circlesieve";
 *
 * const values: Integer[] = [7, 2n ** 61n - 1n];
 * equal(values.every((n) => isPrime(n)), true);
 * ```
 */
export type Integer = bigint | number;

/**
 * How a long call runs. No option changes its result.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { countPrimes, type RunOptions } from "@circlesieve/circlesieve";
 *
 * let done = 0;
 * const options: RunOptions = { threads: 1, memory: 2 ** 26, onProgress: (fraction) => done = fraction };
 * equal(await countPrimes(0, 1e7, options), 664579n);
 * equal(done, 1);
 * ```
 */
export interface RunOptions {
  /**
   * "auto", the default, is the quickest way. "sieve" visits every number. "circles" is the paper's algorithm, with
   * the whole base in memory, up to 2^64. "combinatorial" visits no number, and reaches 10^22. It is for counts and for
   * `nthPrime`, in a class too, for the sum of the primes, and for `mertens`. A method that cannot do the job throws
   * `RangeError`.
   */
  method?: "auto" | "sieve" | "circles" | "combinatorial";
  /** At most this many threads. The default is all cores, or fewer for a small job. Workers need read permission. */
  threads?: Integer;
  /** The total budget in bytes, at least 8 MiB. The default is 256 MiB a thread. */
  memory?: Integer;
  /** Stops the call and its workers, and makes it throw the signal's reason. */
  signal?: AbortSignal;
  /** Is called with the fraction that is done, from 0 to 1, up to many times a second. */
  onProgress?: (fraction: number) => void;
}

/**
 * For answers that check themselves.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { countPrimes, type VerifyOptions } from "@circlesieve/circlesieve";
 *
 * const options: VerifyOptions = { verify: true };
 * equal(await countPrimes(0, 1e10, options), 455052511n);
 * ```
 */
export interface VerifyOptions {
  /** Finds the answer twice, by routes that share as little as is affordable, and rejects if they differ. */
  verify?: boolean;
}

/**
 * For answers that would otherwise rest on probable primes.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { nthPrime, type ProveOptions } from "@circlesieve/circlesieve";
 *
 * const options: ProveOptions = { prove: true };
 * equal(await nthPrime(1, { after: 10n ** 30n, ...options }), 10n ** 30n + 57n);
 * ```
 */
export interface ProveOptions {
  /** Resolves only once every prime is proven. Rejects with `RangeError` if one is too long to prove. */
  prove?: boolean;
}

/**
 * For calls that can go on after a crash.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { type CheckpointOptions, countPrimes } from "@circlesieve/circlesieve";
 *
 * const folder = await Deno.makeTempDir();
 * const options: CheckpointOptions = { checkpoint: `${folder}/count.json` };
 * equal(await countPrimes(0, 100, options), 25n);
 * await Deno.remove(folder, { recursive: true });
 * ```
 */
export interface CheckpointOptions extends RunOptions {
  /** Saves progress in this file, and resumes from it if it exists. Needs read and write permission for its folder. */
  checkpoint?: string;
}

/**
 * Restricts primes, or the first members of tuples, to one residue class. Give both or neither.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { countPrimes, type ResidueOptions } from "@circlesieve/circlesieve";
 *
 * const options: ResidueOptions = { modulus: 4, residue: 1 };
 * equal(await countPrimes(0, 100, options), 11n);
 * ```
 */
export interface ResidueOptions {
  /** From 1 to 2^64 − 1. */
  modulus?: Integer;
  /** Below the modulus. */
  residue?: Integer;
}

/**
 * Looks for tuples of primes that lie wholly in the interval. Give a tuplet or a pattern, not both.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { countPrimes, type PatternOptions } from "@circlesieve/circlesieve";
 *
 * const twins: PatternOptions = { pattern: [0, 2] };
 * equal(await countPrimes(0, 100, twins), await countPrimes(0, 100, { tuplet: 2 }));
 * ```
 */
export interface PatternOptions extends ResidueOptions {
  /** All the densest admissible patterns of this many primes, from 2 to 12. */
  tuplet?: Integer;
  /** Up to 64 offsets that ascend from 0 to at most 10^9. */
  pattern?: readonly Integer[];
}
