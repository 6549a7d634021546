/** Finds Mertens's function at one point by sieving every number, as a tally of the Möbius function. */

import type { Tally } from "../../../engines/jobs/tally/measure.ts";
import { primesUpTo } from "../../../engines/jobs/tuples.ts";
import { lazily } from "../method.ts";
import type { Queries } from "../query.ts";
import { MERTENS } from "./mertens.ts";

const loadSieve = lazily(async () => (await import("./tallies.ts")).SIEVED_TALLY);

function tallyTo({ x }: Queries["mertens"]): Queries["tally"] {
  return { command: "tally", start: 0n, ...primesUpTo(x), of: "moebius", classes: 1, step: null };
}

function sumOf({ totals: [sum = 0n] }: Tally): { sum: bigint } {
  return { sum };
}

export const SIEVED_MERTENS: typeof MERTENS = {
  plan: async (query, options) => (await loadSieve()).plan(tallyTo(query), options),
  answer: async (query, options) => sumOf(await (await loadSieve()).answer(tallyTo(query), options)),
  async share(query, options) {
    const share = await (await loadSieve()).share!(tallyTo(query), options);
    return { ...share, result: sumOf(share.result) };
  },
  // The sieve's shards are stored as a tally's, so those of a "mertens" job are always the sum's.
  merge: MERTENS.merge,
};
