/** Factors one number, whole or as a shard, with or without a checkpoint. */

import type { FactorSettings } from "../../factoring/settings.ts";
import { WHOLE_JOB } from "../../store/shard.ts";
import type { Method } from "../method.ts";
import type { Queries } from "../query.ts";

export const FACTORING: Method<Queries["factor"], void> = {
  accepts: () => true,
  async explain({ factorer, factorization }, options) {
    const { checkpoint, shard = WHOLE_JOB } = options;
    if (checkpoint !== undefined) {
      const { peekJournal } = await import("../../store/factor_checkpoint.ts");
      await peekJournal(checkpoint, { factorer, factorization, shard }, options);
    }
    const { explainFactoring } = await import("../../factoring/explain.ts");
    return explainFactoring(factorization, options, shard.count);
  },
  async answer({ factorer, factorization }, { checkpoint, shard, ...settings }) {
    const job = (settings: FactorSettings): Promise<void> =>
      shard
        ? factorer.doShare(factorization, shard.index, shard.count, settings)
        : factorer.complete(factorization, settings);
    if (checkpoint === undefined) return await job(settings);
    const { withJournal } = await import("../../store/factor_checkpoint.ts");
    await withJournal(checkpoint, { factorer, factorization, shard: shard ?? WHOLE_JOB }, settings, job);
  },
};
