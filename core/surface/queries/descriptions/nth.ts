/** The n-th prime from a number on, upwards or downwards. The next prime and the previous one are the first. */

import { InputError } from "../../../errors.ts";
import { max, MAX_NUMBER, MAX_U128 } from "../../../foundation/arithmetic/integers.ts";
import { primalityOf } from "../../../foundation/arithmetic/primality.ts";
import { chooseMethod } from "../choose.ts";
import type { Description } from "../description.ts";
import { lazily } from "../method.ts";
import { CLASS_PARAMETERS, FLAG, type Given, integer, type ParameterList, requiredInteger } from "../parameters.ts";
import type { Queries, QueryOptions } from "../query.ts";
import { checkClass } from "../validate.ts";
import { claimOfCount, COUNT } from "./count.ts";

type NthQuery = Queries["nth"];

export const NTH_PARAMETERS: ParameterList = {
  n: requiredInteger(1n, MAX_U128),
  after: integer(0n, MAX_NUMBER),
  before: integer(0n, MAX_NUMBER),
  ...CLASS_PARAMETERS,
  prove: FLAG,
};

/** A search for the n-th of something. Without `after` or `before`, it looks upwards from `bottom`. */
export function readNth(given: Given, bottom: bigint): Omit<NthQuery, "command"> {
  const { n, after, before, prove = false } = given;
  if (after !== undefined && before !== undefined) {
    const forCommand = "give either --after or --before, not both";
    throw new InputError("give either after or before, not both", { forCommand });
  }
  return {
    n,
    from: before ?? after ?? bottom,
    direction: before === undefined ? 1n : -1n,
    ...checkClass(given),
    prove,
  };
}

export const NTH: Description<NthQuery, bigint> = {
  name: "nth",
  command: "nth",
  parameters: NTH_PARAMETERS,
  read: (given) => ({ command: "nth", ...readNth(given, 0n) }),
  methods: lazily(async () => {
    const [{ LONG_SEARCH, WALK }, { checkCirclesReach, checkFormulaReach, countAndWalk }] = await Promise.all([
      import("../methods/walk.ts"),
      import("../methods/count_and_walk.ts"),
    ]);
    const choose = (query: Queries["count"], options: QueryOptions) => chooseMethod(COUNT, query, options);
    return {
      auto: [LONG_SEARCH, WALK, countAndWalk(choose, "auto")],
      sieve: [LONG_SEARCH, WALK, countAndWalk(choose, "sieve")],
      circles: [countAndWalk(choose, "circles", checkCirclesReach)],
      // Only the first count is long enough to gain from the formula.
      combinatorial: [countAndWalk(choose, "auto", checkFormulaReach)],
    };
  }),
  withProofs: async (method) => (await import("../methods/proof_steps.ts")).provenSearch(method),
  async verify(method, query, options) {
    const { verifyClaim } = await import("../verify.ts");
    const { n, from, direction, modulus, residue } = query;
    return await verifyClaim(method, query, options, (prime) => {
      const interval = direction > 0n ? { start: from + 1n, stop: prime } : { start: prime, stop: from - 1n };
      return claimOfCount({ command: "count", ...interval, patterns: [[0]], modulus, residue }, n);
    });
  },
  // The answer also rests on the primes that were counted on the way down to it.
  primality: ({ n, from, prove }, prime = MAX_NUMBER) => primalityOf(n > 1n ? max(prime, from - 1n) : prime, prove),
  present: (_query, prime) => prime,
};
