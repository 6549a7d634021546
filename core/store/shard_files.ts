/**
 * Writes the result of a shard as a line, finds such lines again in any text, and checks that they make up one whole
 * job.
 */

import { InputError } from "../errors.ts";
import { type AnyDocument, canonical, type Content, ranOwnCurves, writeDocument } from "./document.ts";
import { DocumentScanner } from "./document_scanner.ts";
import { describeJob } from "./job_record.ts";
import type { SpillBuffer, SpilledText } from "./spill_buffer.ts";

/** The text of a shard. `json` records that its command had `--json`, so that merge prints JSON too. */
export function writeShard({ job, shard, result }: Content, json: boolean, list?: SpilledText): Iterable<Uint8Array> {
  return writeDocument("shard", { job, shard, json, result }, list);
}

/** A message lists at most this many ranges of missing shards. */
const LISTED = 12;

/** All the shards in a stream, which messages call `name`. Throws if there is none. */
export async function findShards(
  name: string,
  chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
  buffer: SpillBuffer,
): Promise<AnyDocument[]> {
  const scanner = new DocumentScanner("shard", name, buffer);
  for await (const chunk of chunks) scanner.push(chunk);
  const found = scanner.end();
  if (found.length === 0) throw new InputError(`${name} holds no shard: its task may not have finished`);
  return found;
}

function describe({ job, shard }: AnyDocument): string {
  return `"${describeJob(job)}" in ${shard.count} shards`;
}

/** Throws if the shards belong to more than one job, and blames one of the minority. */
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

/** Throws if any of the sorted shards is repeated or missing. Of shards that ran their own curves, any one will do. */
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
  if (missing.length === 0 || shards.some(ranOwnCurves)) return;
  const listed = missing.slice(0, LISTED).join(", ") + (missing.length > LISTED ? ", …" : "");
  throw new InputError(
    count - shards.length === 1 ? `shard ${listed}/${count} is missing` : `shards ${listed} of ${count} are missing`,
  );
}

/** The shards in order. Throws unless they are exactly those of one job. */
export function orderShards(found: AnyDocument[]): AnyDocument[] {
  const shards = found.toSorted((a, b) => a.shard.index - b.shard.index);
  if (shards.length === 0) throw new InputError("there are no shards to merge");
  checkOneJob(shards);
  checkComplete(shards);
  return shards;
}
