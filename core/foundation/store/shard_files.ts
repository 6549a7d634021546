/** Finds the documents of shards in any text, and checks that they make up one whole job. */

import { InputError } from "../../errors.ts";
import { Ledger, numbered } from "../run/ledger.ts";
import type { Codec, Codecs } from "./codec.ts";
import { canonical, type Document } from "./document.ts";
import { DocumentScanner } from "./document_scanner.ts";
import type { SpillBuffer } from "./spill_buffer.ts";

/** A message lists at most this many ranges of missing shards. */
const LISTED = 12;

/** All the shards in a stream, which messages call `name`. Throws if there is none. */
export async function findShards(
  codecs: Codecs,
  name: string,
  chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
  buffer: SpillBuffer,
): Promise<Document[]> {
  const scanner = new DocumentScanner("shard", codecs, name, buffer);
  for await (const chunk of chunks) scanner.push(chunk);
  const found = scanner.end();
  if (found.length === 0) throw new InputError(`${name} holds no shard: its task may not have finished`);
  return found;
}

/** Throws if the shards belong to more than one job, and blames one of the minority. */
function checkOneJob(shards: Document[], codecs: Codecs): void {
  const describe = ({ job, shard }: Document): string =>
    `"${codecs[job.command].describe(job)}" in ${shard.count} shards`;
  const jobs = new Map<string, Document[]>();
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

/** Throws if any of the sorted shards is repeated or missing. One that stands alone makes up for the missing ones. */
function checkComplete(shards: Document[], codec: Codec): void {
  const { count } = shards[0].shard;
  const ledger = new Ledger(numbered("shards", 1, count));
  for (const [i, { name, shard: { index } }] of shards.entries()) {
    const before = shards[i - 1];
    if (before?.shard.index === index) {
      throw new InputError(`shard ${index}/${count} is repeated: in ${before.name} and in ${name}`);
    }
    ledger.enter(numbered("shards", index), false);
  }
  const missing = ledger.missing.map(({ start, stop }) => stop > start ? `${start}-${stop}` : `${start}`);
  if (missing.length === 0 || shards.some((shard) => codec.standsAlone?.(shard))) return;
  const listed = missing.slice(0, LISTED).join(", ") + (missing.length > LISTED ? ", …" : "");
  throw new InputError(
    count - shards.length === 1 ? `shard ${listed}/${count} is missing` : `shards ${listed} of ${count} are missing`,
  );
}

/** The shards in order. Throws unless they are exactly those of one job. */
export function orderShards(found: Document[], codecs: Codecs): Document[] {
  const shards = found.toSorted((a, b) => a.shard.index - b.shard.index);
  if (shards.length === 0) throw new InputError("there are no shards to merge");
  checkOneJob(shards, codecs);
  checkComplete(shards, codecs[shards[0].job.command]);
  return shards;
}
