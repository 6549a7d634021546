/** Joins the shards of factoring. */

import type { Document, FactorContent } from "../store/document.ts";
import { restoreFactorShards } from "../store/factor_shards.ts";
import { answer } from "./answer.ts";
import type { Queries, QueryOptions } from "./query.ts";

/** Puts all that the shards found into the factorization, and completes it. */
export async function joinFactorShards(
  shards: Document<FactorContent>[],
  { factorer, factorization }: Omit<Queries["factor"], "command">,
  options: QueryOptions,
): Promise<void> {
  await restoreFactorShards(shards, factorer, factorization, options);
  await answer({ command: "factor", factorer, factorization }, options);
}
