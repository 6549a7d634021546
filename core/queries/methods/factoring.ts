/** Factors one number, whole or as a shard, with or without a checkpoint. */

import { lazily, type Method } from "../method.ts";
import type { FactorResult, Queries } from "../query.ts";

const loadFactoring = lazily(() => import("./factoring_runs.ts"));

export const FACTORING: Method<Queries["factor"], FactorResult> = {
  plan: async (query, options) => await (await loadFactoring()).planFactoring(query, options),
  answer: async (query, options) => await (await loadFactoring()).factorNumber(query, options),
  share: async (query, options) => await (await loadFactoring()).factorShard(query, options),
  merge: async (query, options, shards) => await (await loadFactoring()).factorNumber(query, options, shards),
};
