/** The work of a search that proves each prime as it finds it. */

import { PROVEN_BELOW } from "../../foundation/arithmetic/primality.ts";
import type { Work } from "../../foundation/run/work.ts";
import { asShare } from "../../foundation/wasm/machine.ts";
import { notPrimeAfterAll } from "../proving/ecpp/square_roots.ts";
import { proveAlone } from "../proving/proofs.ts";
import { type SearchPart, type SearchSetup, searchWork } from "./work.ts";

export const PROVEN_SEARCH: Work<SearchSetup, SearchPart> = searchWork("provenSearch", function* (primes) {
  for (const n of primes) if (n >= PROVEN_BELOW && !(yield* asShare(0, proveAlone(n)))) throw notPrimeAfterAll(n);
});
