/** The methods that a caller may ask for. */

import { InputError } from "../errors.ts";

export const METHODS = ["auto", "sieve", "circles", "combinatorial"] as const;
export type Method = typeof METHODS[number];

export function onlyCounts(): InputError {
  return new InputError(
    "the method combinatorial only counts primes and finds the n-th: use the method auto, sieve or circles",
  );
}
