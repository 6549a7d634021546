/** Draws random primes: by tests alone below 2^128, and by a sieve beyond. */

import { fewPrimesOf } from "../../../engines/random/draw.ts";
import { drawUniformly } from "../../../engines/random/uniform_draws.ts";
import { MAX_U128 } from "../../../foundation/arithmetic/integers.ts";
import { withoutSieve } from "../../../foundation/run/query_plan.ts";
import { runInSlices } from "../../../foundation/run/time_slices.ts";
import type { MethodOf } from "../description.ts";
import { handOver, lazily } from "../method.ts";
import type { Queries } from "../query.ts";

const loadSievedDraws = lazily(() => import("../../../engines/random/sieved_draws.ts"));

export const DRAWS: MethodOf<Queries["random"]>[] = [{
  accepts: (query) => query.stop <= MAX_U128 || fewPrimesOf(query) !== undefined,
  plan: () => Promise.resolve(withoutSieve("tests of random candidates")),
  answer: (query, options) => handOver(runInSlices(drawUniformly(query, query.count), options), options),
}, {
  plan: async (query, options) => (await loadSievedDraws()).explainSievedDraws(query, query.count, options),
  answer: async (query, options) =>
    await handOver((await loadSievedDraws()).drawBySieve(query, query.count, options), options),
}];
