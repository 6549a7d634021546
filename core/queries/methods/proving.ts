/** Proves primes: each by its quickest route, or one by elliptic curves, for a certificate. */

import { type Chooser, handOver, lazily, type Method } from "../method.ts";
import type { Queries, QueryOptions, ResultOf } from "../query.ts";

export const loadProofs = lazily(() => import("../../proving/proofs.ts"));
const loadCertifying = () => import("./certifying.ts");

export const QUICKEST_PROOFS: Method<Queries["isprime"], boolean[]> = {
  accepts: ({ prove }) => prove === true,
  plan: async ({ numbers: [n] }, options) => await (await loadProofs()).explainProof(n, options),
  answer: async ({ numbers }, options) => await handOver((await loadProofs()).findProofs(numbers, options), options),
};

export const CERTIFICATE: Method<Queries["prove"], string | null> = {
  plan: async ({ n }, options) => await (await loadCertifying()).explainCertificate(n, options),
  answer: async (query, options) => await (await loadCertifying()).findCertificate(query, options),
};

/** The method that answers a query without its proofs, by another method, and has `prove` add them. */
function withProofs<Q extends Queries["nth" | "random"]>(
  choose: Chooser,
  prove: (method: Method<Q, ResultOf<Q>>, query: Q, options: QueryOptions) => Promise<ResultOf<Q>>,
): Method<Q, ResultOf<Q>> {
  const chooseFor = (query: Q, options: QueryOptions) => choose<Q>({ ...query, prove: false }, options);
  return {
    accepts: ({ prove }) => prove === true,
    plan: async (query, options) => await (await chooseFor(query, options)).plan(query, options),
    answer: async (query, options) => await prove(await chooseFor(query, options), query, options),
  };
}

export const loadProofSteps = lazily(() => import("./proof_steps.ts"));

export function provenSearch(choose: Chooser): Method<Queries["nth"], bigint> {
  return withProofs<Queries["nth"]>(choose, async (...args) => await (await loadProofSteps()).searchAndProve(...args));
}

export function provenDraws(choose: Chooser): Method<Queries["random"], bigint[]> {
  return withProofs<Queries["random"]>(choose, async (...args) => await (await loadProofSteps()).drawAndProve(...args));
}
