/** The number of primes or tuples in an interval. */

import { COUNT_CODEC } from "../../../engines/counting/codec.ts";
import { primalityOf } from "../../../foundation/arithmetic/primality.ts";
import { sliceOf } from "../../../foundation/store/shard.ts";
import type { Description } from "../description.ts";
import { lazily } from "../method.ts";
import { asInPaper } from "../method_names.ts";
import { CLASS_PARAMETERS, intervalUpTo, type ParameterList, PATTERN_PARAMETERS } from "../parameters.ts";
import type { Queries } from "../query.ts";
import { checkTuplesIn } from "../validate.ts";
import type { Claim } from "../verify.ts";

type Count = Queries["count"];

export const TUPLE_PARAMETERS: ParameterList = { ...intervalUpTo(), ...PATTERN_PARAMETERS, ...CLASS_PARAMETERS };

export function claimOfCount(query: Count, count: bigint): Claim<Count> {
  return { description: COUNT, query, interval: query, totals: [count], totalsIn: ({ count }) => [count] };
}

export const COUNT: Description<Count, bigint> = {
  name: "count",
  command: "count",
  parameters: TUPLE_PARAMETERS,
  read: (given) => ({ command: "count", ...checkTuplesIn(given) }),
  methods: lazily(async () => {
    const [{ SMALL_SIEVE }, formula, { SIEVED_COUNT }] = await Promise.all([
      import("../methods/small_sieve.ts"),
      import("../methods/combinatorial.ts"),
      import("../methods/segmented_sieve.ts"),
    ]);
    return {
      auto: [SMALL_SIEVE, formula.SMALL_COMBINATORIAL, formula.COMBINATORIAL, SIEVED_COUNT],
      sieve: [SMALL_SIEVE, SIEVED_COUNT],
      circles: [asInPaper(SIEVED_COUNT)],
      combinatorial: [formula.workShard(([count]) => ({ count })), formula.NAMED_COMBINATORIAL],
    };
  }),
  async verify(method, query, options) {
    const { verifyClaim } = await import("../verify.ts");
    const slice = { ...query, ...sliceOf(query, options.shard) };
    return await verifyClaim(method, query, options, ({ count }) => claimOfCount(slice, count));
  },
  primality: ({ stop }) => primalityOf(stop),
  codec: COUNT_CODEC,
  mergedAs: () => "count",
  present: (_query, { count }) => count,
};
