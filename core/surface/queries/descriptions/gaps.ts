/** The gaps between the primes of an interval: the records, all from a least size on, or their histogram. */

import { GAPS_CODEC, HISTOGRAM_CODEC } from "../../../engines/jobs/codecs.ts";
import { merit, pairsOf } from "../../../engines/jobs/gap_list.ts";
import { MAX_U128 } from "../../../foundation/arithmetic/integers.ts";
import { primalityOf } from "../../../foundation/arithmetic/primality.ts";
import type { Description } from "../description.ts";
import { lazily } from "../method.ts";
import { bySieve } from "../method_names.ts";
import { FLAG, integer, intervalUpTo } from "../parameters.ts";
import type { Queries } from "../query.ts";
import { checkLongInterval } from "../validate.ts";

type GapEntry = { prime: bigint; gap: number; merit: number };

export const GAPS: Description<Queries["gaps"], GapEntry[], GapEntry> = {
  name: "gaps",
  command: "gaps",
  parameters: { ...intervalUpTo(), min: integer(1n, MAX_U128) },
  read: ({ start, stop, min = null }) => ({ command: "gaps", ...checkLongInterval(start, stop), min }),
  methods: lazily(async () => bySieve((await import("../methods/sieved_gaps.ts")).SIEVED_GAPS)),
  primality: ({ stop }) => primalityOf(stop),
  codec: GAPS_CODEC,
  mergedAs: () => "gaps",
  entriesOf: (_query, batch) => pairsOf(batch).map(([prime, gap]) => ({ prime, gap, merit: merit(prime, gap) })),
  present: (_query, _result, gaps) => gaps,
};

export const HISTOGRAM: Description<Queries["histogram"], { gap: number; count: bigint; prime: bigint }[]> = {
  name: "histogram",
  command: "gaps",
  pickedBy: { name: "histogram", test: ({ histogram }) => histogram !== false },
  parameters: { ...intervalUpTo(), histogram: FLAG },
  read: ({ start, stop }) => ({ command: "histogram", ...checkLongInterval(start, stop) }),
  methods: lazily(async () => bySieve((await import("../methods/segmented_sieve.ts")).SIEVED_HISTOGRAM)),
  primality: ({ stop }) => primalityOf(stop),
  codec: HISTOGRAM_CODEC,
  mergedAs: () => "histogram",
  present: (_query, { sizes }) => sizes.map(([gap, count, prime]) => ({ gap, count, prime })),
};
