/** A listing with `prove`. */

import { PROVEN_BELOW } from "../../arithmetic/primality.ts";
import { punctuation, writeTuples } from "../../jobs/printer.ts";
import type { Stream, SyncMethod } from "../method.ts";
import type { QueryOptions, StreamQueries } from "../query.ts";
import { loadProofSteps } from "./proving.ts";

/** The method that proves each prime of a listing before it prints the line. It is read asynchronously alone. */
export function provenList(
  open: (query: StreamQueries["list"], options: QueryOptions) => Stream,
): SyncMethod<StreamQueries["list"]> {
  return {
    accepts: ({ prove, stop }) => prove === true && stop >= PROVEN_BELOW,
    answer: (query, options) => ({
      plan: () => open({ ...query, prove: false }, options).plan(),
      async *pieces() {
        const members = query.patterns[0].length;
        const plain = punctuation(query.format, members);
        const marked = query.format === "json" ? punctuation("probable-json", members, "proven") : plain;
        for await (const tuples of (await loadProofSteps()).proveListing(query, options)) {
          yield writeTuples(plain, tuples.filter((tuple) => tuple.at(-1)! < PROVEN_BELOW));
          yield writeTuples(marked, tuples.filter((tuple) => tuple.at(-1)! >= PROVEN_BELOW));
        }
      },
      piecesSync(): never {
        throw new Error("Internal fault: proofs cannot be read synchronously");
      },
    }),
  };
}
