/** A shard is one of several equal parts of a job, each of which can run in a process of its own. */

/** Part `index`, from 1, of `count`. */
export interface Shard {
  index: number;
  count: number;
}

export const WHOLE_JOB: Shard = { index: 1, count: 1 };

/** The shard's part of an interval, which may be empty. Stored shards rely on this cut, so it must never change. */
export function sliceOf(
  { start, stop }: { start: bigint; stop: bigint },
  { index, count }: Shard = WHOLE_JOB,
): { start: bigint; stop: bigint } {
  const edge = (i: number): bigint => start + (stop - start + 1n) * BigInt(i) / BigInt(count);
  return { start: edge(index - 1), stop: edge(index) - 1n };
}
