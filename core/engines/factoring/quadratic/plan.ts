/** Plans one quadratic sieve: its sizes, its threads and its memory. */

import { budgetOf, workerBytes } from "../../../foundation/run/budget.ts";
import type { RunContext } from "../../../foundation/run/context.ts";
import { threadsFor } from "../../../foundation/run/policy.ts";
import { MEMORY_PER_THREAD, WORKER_START_NS } from "../../../foundation/run/tuning.ts";
import { fixedBytes, type Sizes, sizesFor } from "./sizes.ts";

export interface QuadraticContext extends RunContext {
  /** Replaces some of the sizes that would be chosen, for tests and tuning. */
  sizes?: Partial<Sizes>;
}

export interface QuadraticPlan {
  sizes: Sizes;
  threads: number;
  /** The bytes for partial relations that are not yet in a cycle. */
  room: number;
}

export function planSieve(n: bigint, context: QuadraticContext): QuadraticPlan {
  const ns = 1e9 * sizesFor(n).seconds;
  const threads = threadsFor({ ns }, context);
  // A short sieve fits the usual budget, and asking the host would take a share of its time.
  const isShort = threads === 1 && ns < WORKER_START_NS;
  const memory = isShort ? context.memory ?? MEMORY_PER_THREAD : budgetOf(context, threads) - workerBytes(threads);
  const sizes = { ...sizesFor(n, memory), ...context.sizes };
  return { sizes, threads, room: memory - fixedBytes(sizes, threads) };
}
