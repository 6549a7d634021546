/** What a command says of a job that it expects to take very long, and of what would help. */

import type { QueryPlan } from "../../../core/foundation/run/query_plan.ts";
import type { QueryOptions } from "../../../core/surface/queries/query.ts";
import { describeDuration } from "../../output/durations.ts";

/** Plans a command's job, as it would run with some options. */
export type Planner = (options: QueryOptions) => QueryPlan | Promise<QueryPlan>;

const NOTED_SECONDS = 3600;
/** More memory is advised if one of these multiples of what the plan takes would save at least half of the time. */
const MEMORY_FACTORS = [4, 16, 64];
const MiB = 2 ** 20;

async function adviceOnMemory(planner: Planner, options: QueryOptions, plan: QueryPlan): Promise<string | undefined> {
  for (const factor of MEMORY_FACTORS) {
    const mebibytes = 2 ** Math.ceil(Math.log2(factor * Math.max(options.memory ?? 0, plan.bytes, 32 * MiB) / MiB));
    const { seconds } = await planner({ ...options, memory: mebibytes * MiB });
    const size = mebibytes < 1024 ? `${mebibytes}M` : `${mebibytes / 1024}G`;
    if (seconds < plan.seconds / 2) return `with --memory ${size} it would take ${describeDuration(seconds)}`;
  }
}

/** The warning for a job of over an hour. An `alternative` says how the command could answer sooner. */
export async function warningOf(
  planner: Planner,
  options: QueryOptions,
  { mayBeSaved, alternative }: { mayBeSaved: boolean; alternative?: string },
): Promise<string | undefined> {
  const plan = await planner(options);
  if (!(plan.seconds > NOTED_SECONDS && plan.seconds < Infinity)) return undefined;
  return [
    `by the method ${plan.method}, this takes about ${describeDuration(plan.seconds)}`,
    alternative,
    await adviceOnMemory(planner, options, plan),
    mayBeSaved && "--checkpoint FILE would save its progress",
  ].filter(Boolean).join("; ");
}
