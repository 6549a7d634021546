/** Factors a number, whole or as a shard, with or without a checkpoint. */

import type { Factorer } from "../factoring/factorer.ts";
import type { Factorization } from "../factoring/factorization.ts";
import type { FactorSettings } from "../factoring/settings.ts";
import { type Shard, WHOLE_JOB } from "../store/query.ts";

export async function factorWith(
  factorer: Factorer,
  factorization: Factorization,
  { checkpoint, shard, ...settings }: FactorSettings & { checkpoint?: string; shard?: Shard },
): Promise<void> {
  const job = (settings: FactorSettings): Promise<void> =>
    shard
      ? factorer.sieveShare(factorization, shard.index, shard.count, settings)
      : factorer.complete(factorization, settings);
  if (checkpoint === undefined) return await job(settings);
  const { withJournal } = await import("../store/journal.ts");
  await withJournal(checkpoint, { factorer, factorization, shard: shard ?? WHOLE_JOB }, settings, job);
}
