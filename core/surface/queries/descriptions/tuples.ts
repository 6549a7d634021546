/**
 * The primes or tuples of an interval. A whole listing is a stream of text, which listing.ts opens. This query is what
 * its shards store, and what `merge` answers.
 */

import { TUPLES_CODEC } from "../../../engines/jobs/codecs.ts";
import { primalityOf } from "../../../foundation/arithmetic/primality.ts";
import type { Description } from "../description.ts";
import { lazily } from "../method.ts";
import { FIRST_LINES, FLAG } from "../parameters.ts";
import type { Queries } from "../query.ts";
import { checkListed, checkTuples } from "../validate.ts";
import { TUPLE_PARAMETERS } from "./count.ts";

function isSingle({ patterns }: Queries["tuples"]): boolean {
  return patterns[0].length === 1;
}

export const TUPLES: Description<Queries["tuples"], (bigint | bigint[])[], bigint | bigint[]> = {
  name: "tuples",
  command: "list",
  parameters: { ...TUPLE_PARAMETERS, count: FIRST_LINES, prove: FLAG },
  read: (given) => ({
    command: "tuples",
    ...checkListed(given),
    ...checkTuples(given.stop, given),
    prove: given.prove ?? false,
  }),
  methods: lazily(async () => [(await import("../methods/listed_tuples.ts")).LISTED_TUPLES]),
  primality: ({ stop, prove }) => primalityOf(stop, prove),
  codec: TUPLES_CODEC,
  mergedAs: (query) => isSingle(query) ? "list" : "tuples",
  entriesOf: (query, tuple) => isSingle(query) ? tuple : [tuple],
  present: (_query, _result, entries) => entries,
};
