/** Goldbach's conjecture in an interval: with the records of the least prime, or the verdict alone. */

import { MAX_WITNESSES } from "../../../engines/goldbach/witnesses.ts";
import { GOLDBACH_CODEC, VERDICT_CODEC } from "../../../engines/jobs/codecs.ts";
import { MAX_U128 } from "../../../foundation/arithmetic/integers.ts";
import { primalityOf } from "../../../foundation/arithmetic/primality.ts";
import type { Description } from "../description.ts";
import { lazily } from "../method.ts";
import { bySieve } from "../method_names.ts";
import { FLAG, integer, intervalUpTo } from "../parameters.ts";
import type { Queries } from "../query.ts";
import { checkInterval } from "../validate.ts";

/** What both queries give, in the library's terms. */
export interface Verdict {
  checked: bigint;
  records: { n: bigint; p: number }[];
  witnesses?: { n: bigint; p: number; q: bigint }[];
  counterexample: bigint | null;
}

const PARAMETERS = { ...intervalUpTo(MAX_U128), records: FLAG };

const loadVerdict = lazily(() => import("../methods/goldbach_verdict.ts"));

export const GOLDBACH: Description<Queries["goldbach"], Verdict> = {
  name: "goldbach",
  command: "goldbach",
  parameters: PARAMETERS,
  read: ({ start, stop }) => ({ command: "goldbach", ...checkInterval(start, stop) }),
  methods: lazily(async () => bySieve((await import("../methods/segmented_sieve.ts")).SIEVED_GOLDBACH)),
  primality: ({ stop }) => primalityOf(stop),
  codec: GOLDBACH_CODEC,
  mergedAs: () => "goldbach",
  present: (_query, { checked, records, counterexample }) => (
    { checked, records: records.map(([n, p]) => ({ n, p })), counterexample }
  ),
};

export const GOLDBACH_VERDICT: Description<Queries["goldbach-verdict"], Verdict> = {
  name: "goldbach-verdict",
  command: "goldbach",
  pickedBy: { name: "records", test: ({ records }) => records === false },
  parameters: { ...PARAMETERS, witnesses: integer(0, MAX_WITNESSES) },
  read: ({ start, stop, witnesses = 0n }) => (
    { command: "goldbach-verdict", ...checkInterval(start, stop), witnesses: Number(witnesses) }
  ),
  methods: lazily(async () => bySieve((await loadVerdict()).COVERED_GOLDBACH)),
  verify: async (method, query, options) => await (await loadVerdict()).coverTwice(method, query, options),
  primality: ({ stop }) => primalityOf(stop),
  codec: VERDICT_CODEC,
  mergedAs: () => "goldbach",
  present(query, { checked, witnesses, counterexample }) {
    const partitions = witnesses.map(([n, p]) => ({ n, p, q: n - BigInt(p) }));
    return { checked, records: [], ...query.witnesses > 0 && { witnesses: partitions }, counterexample };
  },
};
