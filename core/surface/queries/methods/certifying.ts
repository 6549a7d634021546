/** Finds the certificate of one prime, with or without a checkpoint. */

import { isSmallPrime, type Step } from "../../../engines/proving/checking/ecpp_checker.ts";
import { WRITERS } from "../../../engines/proving/checking/formats.ts";
import { writePocklington } from "../../../engines/proving/checking/pari.ts";
import { type ProofRecord, type StoredDescent, storeDescent } from "../../../engines/proving/codec.ts";
import type { Descent } from "../../../engines/proving/ecpp/descent.ts";
import { certify, explainCurves, type Stage } from "../../../engines/proving/ecpp/ecpp.ts";
import { isLink, nextOf } from "../../../engines/proving/ecpp/orders.ts";
import { explainProof } from "../../../engines/proving/proofs.ts";
import { type Neighbour, smoothNeighbour } from "../../../engines/proving/quick/smooth_neighbours.ts";
import { admitToCurves, beyondCurves, isBeyondCurves, routeByNeighbour } from "../../../engines/proving/routes.ts";
import { InputError } from "../../../errors.ts";
import { MAX_U64 } from "../../../foundation/arithmetic/integers.ts";
import { hasSmallFactor } from "../../../foundation/arithmetic/long/baillie_psw.ts";
import { unreported } from "../../../foundation/run/context.ts";
import { type QueryPlan, withoutSieve } from "../../../foundation/run/query_plan.ts";
import { finishInSlices } from "../../../foundation/run/time_slices.ts";
import type { JobRecord } from "../../../foundation/store/codec.ts";
import type { Document } from "../../../foundation/store/document.ts";
import type { Method } from "../method.ts";
import type { Queries, QueryOptions } from "../query.ts";
import { peek, resumably } from "../resuming.ts";

const NO_CERTIFICATE =
  "beyond them a certificate needs PARI's format and a smooth N-1. A proof may still be found by #";

/** For a number beyond the curves: the smooth part of N − 1, if it is enough for a certificate in the format. */
async function neighbourFor(
  { n, format = "pari" }: Queries["prove"],
  options: QueryOptions,
): Promise<Neighbour | undefined> {
  if (!isBeyondCurves(n) || format !== "pari" || hasSmallFactor(n)) return undefined;
  return await finishInSlices(smoothNeighbour(n, [1n]), unreported(options));
}

/** The descent for n that a checkpoint holds. Throws if a link of its chain is wrong. */
function restoreDescent(n: bigint, saved?: Document<JobRecord, StoredDescent>): Descent<Stage> {
  const chain: Stage[] = [];
  for (const { discriminant, t, s, point } of saved?.chain ?? []) {
    const stage = { n: chain.length > 0 ? nextOf(chain.at(-1)!) : n, discriminant, t, s, point };
    if (!isLink(stage)) throw new InputError(`${saved!.name} is damaged: its step ${chain.length + 1} is wrong`);
    chain.push(stage);
  }
  return { chain, stalled: saved?.stalled ?? [] };
}

async function planCertificate(query: Queries["prove"], options: QueryOptions): Promise<QueryPlan> {
  const { n } = query;
  if (await neighbourFor(query, options)) return await explainProof(n, options);
  if (n <= MAX_U64 || hasSmallFactor(n)) return withoutSieve("a primality test");
  if (isBeyondCurves(n)) throw beyondCurves(n, NO_CERTIFICATE);
  const job: ProofRecord = { command: "prove", n };
  return explainCurves(n, options, restoreDescent(n, await peek<StoredDescent>(job, options)).chain);
}

/** The certificate's text, or null if n is not prime. */
async function findCertificate(
  query: Queries["prove"],
  options: QueryOptions,
): Promise<string | null> {
  const { n, format = "pari" } = query;
  const neighbour = await neighbourFor(query, options);
  const verdict = neighbour &&
    await finishInSlices(routeByNeighbour(n, neighbour).test(), options);
  if (verdict !== undefined) return verdict ? writePocklington(n, neighbour!.primes) : null;
  if (n <= MAX_U64) return isSmallPrime(n) ? WRITERS[format](n, []) : null;
  if (!await finishInSlices(admitToCurves(n, NO_CERTIFICATE), unreported(options))) return null;
  const job: ProofRecord = { command: "prove", n };
  const steps = await resumably<StoredDescent, Step[]>(job, {
    fresh: { chain: [] },
    run(saved, reach) {
      const descent = restoreDescent(n, saved);
      return certify(n, options, descent, reach && (() => reach(storeDescent(descent))));
    },
  }, options);
  return WRITERS[format](n, steps);
}

export const CERTIFYING: Method<Queries["prove"], string | null> = { plan: planCertificate, answer: findCertificate };
