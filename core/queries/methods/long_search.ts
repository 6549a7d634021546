/** Finds the n-th prime among long numbers, by sieving and testing all the way to it. */

import { gcd, MAX_NUMBER, MAX_U128 } from "../../arithmetic/integers.ts";
import { InputError } from "../../errors.ts";
import type { Method } from "../method.ts";
import type { Queries } from "../query.ts";
import { foundOrThrown } from "./walk.ts";

type Search = Queries["nth"];

/** No known gap between primes near 2^128 is a tenth of this. */
const AMPLE_GAP = 2n ** 16n;

/** A search for more primes than this would pass an interval that is 2^64 wide. */
const MOST_LONG_PRIMES = 2n ** 56n;

/** Whether the search starts among long numbers or may reach them, in a class that has more than one prime. */
export function isLongSearch({ n, from, direction, modulus, residue }: Search): boolean {
  if (from <= MAX_U128 >> 1n || gcd(modulus, residue) > 1n) return false;
  return from > MAX_U128 || (direction > 0n && n <= MOST_LONG_PRIMES && from + n * modulus * AMPLE_GAP > MAX_U128);
}

function loadSearch({ n }: Search): Promise<typeof import("../../long_numbers/search.ts")> {
  if (n > MOST_LONG_PRIMES) throw new InputError(`beyond 2^128, N may be at most 2^56, not ${n}`);
  return import("../../long_numbers/search.ts");
}

export const LONG_SEARCH: Method<Search, bigint> = {
  accepts: isLongSearch,
  plan: async (search, options) => (await loadSearch(search)).explainSearch(search, options),
  answer: async (search, options) =>
    foundOrThrown(search, await (await loadSearch(search)).searchLong(search, options), MAX_NUMBER),
};
