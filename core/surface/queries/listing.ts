/** Opens a listing of primes or tuples as a stream. */

import { PROVEN_BELOW } from "../../foundation/arithmetic/primality.ts";
import { answerNow, type Stream } from "./method.ts";
import { bySieve } from "./method_names.ts";
import { LONG_LIST, SIEVED_LIST } from "./methods/sieved_streams.ts";
import { SMALL_LIST } from "./methods/small_sieve.ts";
import type { QueryOptions, StreamQueries } from "./query.ts";

/** A listing with `prove` has its proofs only if it is read by `pieces`. */
export function openListing(query: StreamQueries["list"], options: QueryOptions): Stream {
  const stream = answerNow(bySieve(SMALL_LIST, LONG_LIST, SIEVED_LIST), query, options);
  if (!query.prove || query.stop < PROVEN_BELOW) return stream;
  async function* pieces(): AsyncGenerator<Uint8Array, void, void> {
    yield* (await import("./methods/proof_steps.ts")).provenLines(query, options);
  }
  return { ...stream, pieces };
}
