/** The names that `--method` and the library's `method` option take. */

import { InputError } from "../errors.ts";

export const METHOD_NAMES = ["auto", "sieve", "circles", "combinatorial"] as const;
export type MethodName = typeof METHOD_NAMES[number];

/** The refusal of the method combinatorial by a job that is not a count. */
export function onlyCounts(): InputError {
  return new InputError(
    "the method combinatorial only counts primes and finds the n-th: use the method auto, sieve or circles",
  );
}
