/**
 * The one place that picks the method for a query with one result. The answer and `--explain` both start here, so they
 * cannot differ.
 */

import type { Description, MethodOf } from "./description.ts";
import { methodsNamed } from "./method_names.ts";
import type { Query, QueryOptions } from "./query.ts";

export async function chooseMethod<Q extends Query>(
  description: Description<Q>,
  query: Q,
  options: QueryOptions,
): Promise<MethodOf<Q>> {
  const method = await cheapest(methodsNamed(await description.methods(), options.method), query, options);
  const wantsProofs = "prove" in query && query.prove;
  return wantsProofs && description.withProofs ? await description.withProofs(method) : method;
}

/** Of the methods that accept the query: the first if it has no cost, and otherwise the cheapest. */
async function cheapest<Q extends Query>(
  methods: MethodOf<Q>[],
  query: Q,
  options: QueryOptions,
): Promise<MethodOf<Q>> {
  const candidates = methods.filter((method) => method.accepts?.(query, options) ?? true);
  let [best] = candidates;
  if (candidates.length === 1 || !best.cost) return best;
  let least = Infinity;
  for (const method of candidates) {
    const cost = await method.cost?.(query, options, least) ?? 0;
    if (cost > least) continue;
    best = method;
    least = cost;
  }
  return best;
}
