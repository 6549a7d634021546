/** Draws random primes: by tests alone below 2^128, and by a sieve beyond. */

import { MAX_U128 } from "../../arithmetic/integers.ts";
import { InputError } from "../../errors.ts";
import { HOST } from "../../host/host.ts";
import { fewPrimesOf, noneToDraw } from "../../random/draw.ts";
import { withoutSieve } from "../../run/explanation.ts";
import { openSlice } from "../../run/time_slices.ts";
import type { Method } from "../method.ts";
import type { Queries, QueryOptions } from "../query.ts";

type Query = Queries["random"];

/** So many short primes are handed over at a time. */
const BATCH = 1024;

function checkAuto({ method = "auto" }: QueryOptions): void {
  if (method === "auto" || method === "sieve") return;
  throw new InputError(`the method ${method} does not draw random primes: use the method auto`);
}

export const UNIFORM_DRAWS: Method<Query, void> = {
  accepts: (query) => query.stop <= MAX_U128 || fewPrimesOf(query) !== undefined,
  explain: () => Promise.resolve(withoutSieve("tests of random candidates")),
  async answer(query, options) {
    checkAuto(options);
    const { drawUniformly } = await import("../../random/uniform_draws.ts");
    const slice = openSlice();
    const batch: bigint[] = [];
    let drawn = 0;
    for (const prime of drawUniformly(query)) {
      if (prime !== undefined) [batch[batch.length], drawn] = [prime, drawn + 1];
      if (drawn === query.count || batch.length === BATCH) await query.take(batch.splice(0));
      if (drawn === query.count) return options.onProgress?.(1);
      if (performance.now() < slice.end) continue;
      await HOST.pause();
      options.signal?.throwIfAborted();
      options.onProgress?.(drawn / query.count);
      slice.end = performance.now() + slice.ms;
    }
    throw noneToDraw(query);
  },
};

export const SIEVED_DRAWS: Method<Query, void> = {
  accepts: () => true,
  async explain(query, options) {
    return (await import("../../random/sieved_draws.ts")).explainSievedDraws(query, query.count, options);
  },
  async answer(query, options) {
    checkAuto(options);
    const { drawBySieve } = await import("../../random/sieved_draws.ts");
    let drawn = 0;
    const watch = (chance: number): void => options.onProgress?.((drawn + chance) / query.count);
    for await (const prime of drawBySieve(query, query.count, options, watch)) {
      await query.take([prime]);
      if (++drawn === query.count) return options.onProgress?.(1);
    }
    throw noneToDraw(query);
  },
};
