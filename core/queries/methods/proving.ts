/** Proves primes: each by its quickest route, or one by elliptic curves, for a certificate. */

import type { Method } from "../method.ts";
import type { Queries } from "../query.ts";

const loadProofs = () => import("../../proving/proofs.ts");

export const QUICKEST_PROOFS: Method<Queries["isprime"], void> = {
  accepts: ({ prove }) => prove === true,
  explain: async ({ numbers: [n] }, options) => await (await loadProofs()).explainProof(n, options),
  async answer({ numbers, take }, options) {
    for await (const verdicts of (await loadProofs()).findProofs(numbers, options)) await take(verdicts);
  },
};

export const CERTIFICATE: Method<Queries["prove"], string | null> = {
  accepts: () => true,
  explain: async ({ n }, options) => (await import("./certifying.ts")).explainCertificate(n, options),
  answer: async ({ n, format = "pari" }, options) =>
    await (await import("./certifying.ts")).findCertificate(n, format, options),
};
