/** Finds the certificate of one prime, with or without a checkpoint. */

import { MAX_U64 } from "../../arithmetic/integers.ts";
import { hasSmallFactor } from "../../arithmetic/long/baillie_psw.ts";
import { type CertificateFormat, WRITERS } from "../../proving/checking/formats.ts";
import { isSmallPrime, type Step } from "../../proving/checking/ecpp_checker.ts";
import { certify, explainCurves, type Stage } from "../../proving/ecpp/ecpp.ts";
import { admitToCurves, beyondCurves, isBeyondCurves } from "../../proving/routes.ts";
import { type Explanation, withoutSieve } from "../../run/explanation.ts";
import { finishInSlices } from "../../run/time_slices.ts";
import { readChain, withSavedChain } from "../../store/proof_checkpoint.ts";
import type { QueryOptions } from "../query.ts";

const NO_CERTIFICATE = "only they give a certificate. A quick proof may still be found by isprime --prove";

export function explainCertificate(n: bigint, options: QueryOptions): Explanation {
  if (n <= MAX_U64 || hasSmallFactor(n)) return withoutSieve("a primality test");
  if (isBeyondCurves(n)) throw beyondCurves(n, NO_CERTIFICATE);
  const { checkpoint } = options;
  return explainCurves(n, options, checkpoint === undefined ? [] : readChain(checkpoint, n));
}

/** The certificate's text, or null if n is not prime. */
export async function findCertificate(
  n: bigint,
  format: CertificateFormat,
  options: QueryOptions,
): Promise<string | null> {
  const { checkpoint, signal, onProgress } = options;
  let text: string | null = null;
  if (n <= MAX_U64) {
    if (isSmallPrime(n)) text = WRITERS[format](n, []);
  } else if (await finishInSlices(admitToCurves(n, NO_CERTIFICATE), () => signal?.throwIfAborted())) {
    const prove = (chain?: Stage[], onChange?: () => void): Promise<Step[]> =>
      certify(n, { ...options, chain, onChange });
    text = WRITERS[format](
      n,
      await (checkpoint === undefined ? prove() : withSavedChain(checkpoint, n, options, prove)),
    );
  }
  onProgress?.(1);
  return text;
}
