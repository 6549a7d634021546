/** The results of shards: written one a line, found again in whatever text they were kept in, and joined. */

import { InputError } from "../errors.ts";
import { type AnyDocument, canonical, type Content, type Document, writeDocument } from "./document.ts";
import { withGaps } from "./gap_list.ts";
import type { Excerpt, Ledger } from "./ledger.ts";
import { describeQuery, type Query, type ResultOf, summaryOf } from "./query.ts";
import { Scanner } from "./scanner.ts";

/** `json` records that the command had `--json`, which the merged answer then has too. */
export function writeShard({ job, shard, result }: Content, json: boolean, list?: Excerpt): Iterable<Uint8Array> {
  return writeDocument("shard", { job, shard, json, result }, list);
}

/** Missing shards that a message lists, as ranges. */
const LISTED = 12;

export async function findShards(
  name: string,
  chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
  ledger: Ledger,
): Promise<AnyDocument[]> {
  const scanner = new Scanner("shard", name, ledger);
  for await (const chunk of chunks) scanner.push(chunk);
  const found = scanner.end();
  if (found.length === 0) throw new InputError(`${name} holds no shard: its task may not have finished`);
  return found;
}

function describe({ job, shard }: AnyDocument): string {
  return `"${describeQuery(job)}" in ${shard.count} shards`;
}

/** Refuses any shard that is not of the job that most of them are of. */
function checkOneJob(shards: AnyDocument[]): void {
  const jobs = new Map<string, AnyDocument[]>();
  for (const found of shards) {
    const key = canonical([found.job, found.shard.count]);
    (jobs.get(key) ?? jobs.set(key, []).get(key)!).push(found);
  }
  const [[usual], foreign] = [...jobs.values()].sort((a, b) => b.length - a.length);
  if (!foreign) return;
  throw new InputError(
    `${foreign[0].name} belongs to another job: ${describe(foreign[0])}, while ${usual.name} is of ${describe(usual)}`,
  );
}

/** Refuses repeated and missing shards. They must be sorted. */
function checkComplete(shards: AnyDocument[]): void {
  const { count } = shards[0].shard;
  const missing: string[] = [];
  [...shards.map(({ shard }) => shard.index), count + 1].forEach((index, i, indexes) => {
    const expected = (indexes[i - 1] ?? 0) + 1;
    if (index < expected) {
      throw new InputError(`shard ${index}/${count} is repeated: in ${shards[i - 1].name} and in ${shards[i].name}`);
    }
    if (index > expected) missing.push(index > expected + 1 ? `${expected}-${index - 1}` : `${expected}`);
  });
  if (missing.length === 0) return;
  const listed = missing.slice(0, LISTED).join(", ") + (missing.length > LISTED ? ", …" : "");
  throw new InputError(
    count - shards.length === 1 ? `shard ${listed}/${count} is missing` : `shards ${listed} of ${count} are missing`,
  );
}

/** All the shards of one job, in order. Anything else is refused. */
export function orderShards(found: AnyDocument[]): AnyDocument[] {
  const shards = found.toSorted((a, b) => a.shard.index - b.shard.index);
  if (shards.length === 0) throw new InputError("there are no shards to merge");
  checkOneJob(shards);
  checkComplete(shards);
  return shards;
}

/** The whole job's result, from its ordered shards. */
export async function joinShards(shards: Document[]): Promise<ResultOf<Query>> {
  const [{ job }] = shards;
  if (job.command === "count" && job.method) return { count: await joinWork(job, shards) };
  const summary = await summaryOf(job);
  return shards.map(({ result, list }) => withGaps(result as ResultOf<Query>, list)).reduce((a, b) =>
    summary.join(job, a, b)
  );
}

async function joinWork(job: Query, shards: Document[]): Promise<bigint> {
  const { joinPartialCounts, pointsOf, primesByCounts } = await import("../counting/partial_sums.ts");
  const wholes = pointsOf(job).map((x) => {
    const parts = shards.flatMap(({ result }) =>
      "reckonings" in result ? result.reckonings.filter((one) => one.x === x) : []
    );
    const whole = parts.length === shards.length ? joinPartialCounts(parts) : undefined;
    if (whole) return whole;
    throw new InputError(`the shards do not cut the count up to ${x} alike: make them all with one release`);
  });
  return primesByCounts(job, wholes);
}
