/** Joins the results of a job's shards into the result of the whole job. */

import { InputError } from "../errors.ts";
import type { Interval } from "../jobs/job.ts";
import type { Document, WorkShare } from "../store/document.ts";
import { withGaps } from "../store/gap_list.ts";
import { type IntervalQuery, loadJob, type ResultOf } from "./query.ts";

/** The shards must be all those of one job, in order. */
export async function joinShards(shards: Document[]): Promise<ResultOf<IntervalQuery>> {
  const [{ job: query }] = shards;
  if (query.command === "count" && query.method) return { count: await joinWorkShares(query, shards) };
  const job = await loadJob(query);
  const results = shards.map(({ result, list }) => withGaps(result as ResultOf<IntervalQuery>, list));
  return results.reduce((earlier, later) => job.join(query, earlier, later));
}

async function joinWorkShares(interval: Interval, shards: Document[]): Promise<bigint> {
  const { joinPartialCounts, pointsOf, primesByCounts } = await import("../counting/partial_sums.ts");
  const shares = shards.flatMap(({ result }) => (result as Partial<WorkShare>).reckonings ?? []);
  const wholes = pointsOf(interval).map((x) => {
    const parts = shares.filter((share) => share.x === x);
    const whole = parts.length === shards.length ? joinPartialCounts(parts) : undefined;
    if (whole) return whole;
    throw new InputError(`the shards do not cut the count up to ${x} alike: make them all with one release`);
  });
  return primesByCounts(interval, wholes);
}
