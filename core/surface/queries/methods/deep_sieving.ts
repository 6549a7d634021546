/** What the two sieves of `candidates` share: that of an interval, and that of a file. */

import { InputError } from "../../../errors.ts";
import type { JobRecord } from "../../../foundation/store/codec.ts";
import type { QueryOptions } from "../query.ts";

/** The words for how far a sieve has come. A hunter stops once a candidate takes longer to fall than to test. */
export function describeFall(left: number | bigint, depth: bigint, seconds: number | undefined): string {
  const rate = seconds === undefined ? "" : `, where a factor takes about ${Number(seconds.toPrecision(2))} s`;
  return `${left} left at depth ${depth}${rate}`;
}

/** The options of a sieve whose reports of progress say what its `activity` is at the time. */
export function withActivity(options: QueryOptions, activity: () => string | undefined): QueryOptions {
  const { report } = options;
  return { ...options, report: report && ((progress) => report({ ...progress, activity: activity() })) };
}

/** Without its depth, a checkpoint's job is that of every deeper run. But the depth says what a shard's primes are. */
export function checkpointJob(sieve: JobRecord & { algebraic?: boolean }, { shard }: QueryOptions): JobRecord {
  const { algebraic: _, ...job } = sieve;
  return (shard?.count ?? 1) > 1 ? job : Object.assign(job, { depth: undefined });
}

export function refuseIfDeeper(saved: bigint | undefined, depth: bigint): void {
  if (saved === undefined || saved <= depth) return;
  throw new InputError(`the checkpoint has been sieved to ${saved}: give at least that depth`);
}

/**
 * Identities are applied to drop candidates, or for a note, which a quiet caller and one with no remarks never sees.
 */
export function needsIdentities({ algebraic }: { algebraic?: boolean }, { remark, report }: QueryOptions): boolean {
  return !!algebraic || !!(remark && report);
}
