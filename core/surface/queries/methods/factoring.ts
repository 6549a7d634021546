/** Runs the factoring of one number, and makes its result. The engines are loaded only for a number that needs them. */

import type { FactorContext, FactoringStatus } from "../../../engines/factoring/context.ts";
import type { Factorer } from "../../../engines/factoring/factorer.ts";
import { Factorization } from "../../../engines/factoring/factorization.ts";
import { hasSquare, hasTooManyDivisors } from "../../../engines/factoring/functions/values.ts";
import { FactoringProgress } from "../../../engines/factoring/progress.ts";
import type { FactorRecord } from "../../../engines/factoring/stored/codec.ts";
import { TimeLimitError } from "../../../errors.ts";
import { unreported } from "../../../foundation/run/context.ts";
import type { QueryPlan } from "../../../foundation/run/query_plan.ts";
import type { Document } from "../../../foundation/store/document.ts";
import { lazily, type Method, type Share } from "../method.ts";
import type { FactorResult, Queries, QueryOptions } from "../query.ts";
import { checkpointOf } from "../resuming.ts";

type FactorQuery = Queries["factor"];
type Work = (factorer: Factorer, context: FactorContext) => Promise<void>;

const loadFactorer = lazily(() => import("../../../engines/factoring/factorer.ts"));
const loadJournal = () => import("../../../engines/factoring/stored/journal.ts");
const loadShards = () => import("../../../engines/factoring/stored/shards.ts");

const ENOUGH = { "a square": hasSquare, "too many divisors": hasTooManyDivisors };

function recordOf({ n }: FactorQuery): FactorRecord {
  return { command: "factor", n };
}

/**
 * Does the `work` on a factorization, with its progress and any checkpoint. A time limit ends it with what was found.
 */
async function advance(
  query: FactorQuery,
  factorization: Factorization,
  options: QueryOptions,
  work: Work,
): Promise<FactorResult> {
  const progress = options.report && new FactoringProgress(factorization, options, options.shard?.count);
  const report = progress && ((status: FactoringStatus) => progress.report(status));
  const context = { ...options, report, isEnough: query.until && ENOUGH[query.until] };
  if (factorization.cofactors.length === 0 && options.checkpoint === undefined) return factorization.factors;
  try {
    await (await loadFactorer()).withFactorer(query.n, async (factorer) => {
      if (options.checkpoint === undefined) return await work(factorer, context);
      const subject = { factorer, factorization, file: checkpointOf(recordOf(query), options) };
      await (await loadJournal()).withJournal(subject, context, (context) => work(factorer, context));
    });
    return factorization.factors;
  } catch (error) {
    if (!(error instanceof TimeLimitError)) throw error;
    return { ...factorization.factors, stoppedBy: error };
  }
}

/** With `shards`, it goes on from what they found, and starts no work whose end cannot be foreseen. */
function factorNumber(query: FactorQuery, options: QueryOptions, shards?: Document[]): Promise<FactorResult> {
  const factorization = new Factorization(query.n, query.hints);
  return advance(query, factorization, options, async (factorer, context) => {
    if (shards) await (await loadShards()).restoreFactorShards(shards as never, factorer, factorization, context);
    await factorer.complete(factorization, { ...context, isBounded: shards !== undefined });
  });
}

/** A shard whose time runs out holds what it has. */
async function factorShard(query: FactorQuery, options: QueryOptions): Promise<Share<FactorResult>> {
  const { index, count } = options.shard!;
  const factorization = new Factorization(query.n, query.hints);
  const work: Work = (factorer, context) => factorer.doShare(factorization, index, count, context);
  const result = await advance(query, factorization, options, work);
  return { result, job: recordOf(query), ...(await loadShards()).shareOfFactoring(factorization) };
}

async function planFactoring(query: FactorQuery, options: QueryOptions): Promise<QueryPlan> {
  const factorization = new Factorization(query.n, query.hints);
  if (options.checkpoint !== undefined) {
    const file = checkpointOf(recordOf(query), options);
    const factorer = new (await loadFactorer()).Factorer();
    await (await loadJournal()).peekJournal({ factorer, factorization, file }, unreported(options));
  }
  const { explainFactoring } = await import("../../../engines/factoring/explain.ts");
  return explainFactoring(factorization, options, options.shard?.count ?? 1);
}

export const FACTORING: Method<FactorQuery, FactorResult> = {
  plan: planFactoring,
  answer: factorNumber,
  share: factorShard,
  merge: factorNumber,
};
