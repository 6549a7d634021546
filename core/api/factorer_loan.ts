/** Lends a factorer to each of the library's calls that factor a large number. */

import { bitLength } from "../arithmetic/integers.ts";
import { Factorer } from "../factoring/factorer.ts";
import type { FactoringStatus } from "../factoring/settings.ts";
import { REUSED_BITS } from "../factoring/tuning.ts";
import type { QueryOptions } from "../queries/query.ts";
import { inTurn } from "../run/rations.ts";

/** A factorer that has finished a short number, kept for the next call to take. */
let idleFactorer: Factorer | undefined;

/** Runs a job on n in its turn, with a factorer of its own, and with settings that report to any `onProgress`. */
export function withFactorer<Result>(
  n: bigint,
  settings: QueryOptions,
  job: (factorer: Factorer, watched: QueryOptions) => Promise<Result>,
): Promise<Result> {
  const { signal, onProgress } = settings;
  let done = 0;
  // The last percent is for the moment when all is done.
  const onStatus = onProgress &&
    (({ whole }: FactoringStatus) => onProgress(done = whole ? 0.99 * whole.fraction : done));
  return inTurn(signal, async () => {
    const factorer = idleFactorer ?? new Factorer();
    idleFactorer = undefined;
    const result = await job(factorer, { ...settings, onStatus });
    if (bitLength(n) <= REUSED_BITS) idleFactorer = factorer;
    onProgress?.(1);
    return result;
  });
}
