/** The values of a variable at which some forms are prime, and those at which they have no small factor. */

import type { Interval } from "../../../engines/jobs/job.ts";
import { asBigInts } from "../../../engines/jobs/value_text.ts";
import { CANDIDATES_CODEC, FORM_CODEC, FORM_NTH_CODEC, SIEVE_FILE_CODEC } from "../../../engines/search/codecs.ts";
import { formsOf, type FormSpec } from "../../../engines/search/form.ts";
import { MAX_DEPTH } from "../../../engines/search/layout.ts";
import { areTestsExact } from "../../../engines/search/sizes.ts";
import { max, MAX_NUMBER } from "../../../foundation/arithmetic/integers.ts";
import type { Primality } from "../../../foundation/arithmetic/primality.ts";
import { stretchOf } from "../../../foundation/arithmetic/stretch.ts";
import type { Description } from "../description.ts";
import { checkForms } from "../form_texts.ts";
import { lazily } from "../method.ts";
import { bySieve } from "../method_names.ts";
import {
  CLASS_PARAMETERS,
  FIRST_LINES,
  FLAG,
  type Given,
  intervalUpTo,
  OTHER,
  requiredInteger,
} from "../parameters.ts";
import type { Queries } from "../query.ts";
import { checkClass, checkListed } from "../validate.ts";
import { NTH_PARAMETERS, readNth } from "./nth.ts";

const PARAMETERS = { ...intervalUpTo(), forms: OTHER, ...CLASS_PARAMETERS };

const loadSearches = lazily(() => import("../methods/form_searches.ts"));
const loadNthSearches = lazily(() => import("../methods/nth_solutions.ts"));

function readForms(given: Given): Interval & FormSpec {
  return { ...checkListed(given), forms: checkForms(given.forms), ...checkClass(given) };
}

/** What the solutions in an interval of the variable rest on. */
function primalityIn(query: FormSpec & { prove?: boolean }, interval: Interval): Primality {
  return query.prove || areTestsExact(formsOf(query), stretchOf(query, interval)) ? "proven" : "probable primes";
}

export const FORM_COUNT: Description<Queries["form-count"], bigint> = {
  name: "form-count",
  command: "count",
  pickedBy: { name: "forms" },
  parameters: { ...PARAMETERS, prove: FLAG },
  read: (given) => ({ command: "form-count", ...readForms(given), prove: given.prove ?? false }),
  methods: lazily(async () => bySieve((await loadSearches()).SEARCHED_FORMS)),
  verify: async (...answering) => await (await loadSearches()).searchTwice(...answering, ({ count }) => count),
  primality: (query) => primalityIn(query, query),
  codec: FORM_CODEC,
  mergedAs: () => "count",
  present: (_query, { count }) => count,
};

export const FORM_LIST: Description<Queries["form-list"], bigint[], bigint> = {
  name: "form-list",
  command: "list",
  pickedBy: { name: "forms" },
  parameters: { ...FORM_COUNT.parameters, count: FIRST_LINES },
  read: (given) => ({ command: "form-list", ...readForms(given), prove: given.prove ?? false }),
  methods: lazily(async () => {
    const [{ FIRST_SOLUTIONS }, { SEARCHED_FORMS }] = await Promise.all([loadNthSearches(), loadSearches()]);
    return bySieve(FIRST_SOLUTIONS, SEARCHED_FORMS);
  }),
  // A composite is never left out in error, so the result rests on no prime. Each item rests on its own interval.
  primality: (query, result) => result ? "proven" : primalityIn(query, query),
  codec: FORM_CODEC,
  mergedAs: () => "list",
  entriesOf: (_query, values) => asBigInts(values),
  present: (_query, _result, values) => values,
};

export const FORM_NTH: Description<Queries["form-nth"], bigint> = {
  name: "form-nth",
  command: "nth",
  pickedBy: { name: "forms" },
  parameters: { ...NTH_PARAMETERS, forms: OTHER },
  // A form may be prime where its variable is 0.
  read: (given) => ({ command: "form-nth", ...readNth(given, -1n), forms: checkForms(given.forms) }),
  methods: lazily(async () => bySieve((await loadNthSearches()).SEARCHED_NTH)),
  verify: async (...answering) => await (await loadSearches()).searchTwice(...answering, (x) => x),
  primality(query, x = MAX_NUMBER) {
    // The answer also rests on the solutions that were counted on the way to it.
    const from = query.n > 1n ? max(0n, query.from + query.direction) : x;
    return primalityIn(query, from < x ? { start: from, stop: x } : { start: x, stop: from });
  },
  codec: FORM_NTH_CODEC,
  present: (_query, x) => x,
};

const SIEVING = { depth: requiredInteger(2n, MAX_DEPTH), algebraic: FLAG };

/** A stored job has `algebraic` only if it is true, so that any other is what earlier releases store. */
function readSieving({ depth, algebraic }: Given): { depth: bigint; algebraic?: true } {
  return algebraic ? { depth, algebraic } : { depth };
}

export const SIEVE_FILE: Description<Queries["sieve-file"], string> = {
  name: "sieve-file",
  command: "candidates",
  pickedBy: { name: "from" },
  parameters: { from: OTHER, ...SIEVING },
  read(given) {
    if (typeof given.from !== "string") throw new TypeError("from must be the text of a file");
    return { command: "sieve-file", text: given.from, ...readSieving(given) };
  },
  methods: lazily(async () => bySieve((await import("../methods/sieved_file.ts")).SIEVED_FILE)),
  primality: () => "proven",
  codec: SIEVE_FILE_CODEC,
  mergedAs: () => "file",
  present: (_query, { lines }) => Array.from(lines(), (line) => `${line}\n`).join(""),
};

export const CANDIDATES: Description<Queries["candidates"], bigint[], bigint> = {
  name: "candidates",
  command: "candidates",
  parameters: { ...PARAMETERS, ...SIEVING },
  read: (given) => ({ command: "candidates", ...readForms(given), ...readSieving(given) }),
  methods: lazily(async () => bySieve((await import("../methods/sieved_candidates.ts")).SIEVED_CANDIDATES)),
  primality: () => "proven",
  codec: CANDIDATES_CODEC,
  mergedAs: () => "candidates",
  entriesOf: (_query, values) => asBigInts(values),
  present: (_query, _result, values) => values,
};
