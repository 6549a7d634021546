/** The results of shards: written one a line, found again in whatever text they were kept in, and joined. */

import { InputError } from "../errors.ts";
import type { Summary } from "../jobs/job.ts";
import { canonical, type Content, parseJson, readDocument, writeDocument } from "./document.ts";
import { type Answer, describeQuery, type Query } from "./query.ts";

/** `json` records that the command had `--json`, which the merged answer then has too. */
export function writeShard(content: Content & { json: boolean }): string {
  return writeDocument("shard", content);
}

const SUMMARIES = {
  count: async () => (await import("../jobs/count.ts")).COUNT,
  gaps: async () => (await import("../jobs/gaps.ts")).GAPS,
  goldbach: async () => (await import("../jobs/goldbach.ts")).GOLDBACH,
};

export async function summaryOf({ command }: Query): Promise<Summary<Query, Content["result"]>> {
  return await SUMMARIES[command]() as unknown as Summary<Query, Content["result"]>;
}

export interface NamedText {
  name: string;
  text: string;
}

type Found = Content & { name: string; json: boolean };

/** Missing shards that a message lists, as ranges. */
const LISTED = 12;

/** The shards in a text: JSON objects side by side, or in arrays. No string in a shard holds a brace. */
function findShards({ name: file, text }: NamedText): Found[] {
  const found: Found[] = [];
  let depth = 0, begin = 0, line = 1, name = file;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === "\n") line++;
    if (depth === 0) {
      if (/[\s[\],]/.test(character)) continue;
      [begin, name] = [at, line > 1 || found.length > 0 ? `${file}, line ${line},` : file];
      if (character !== "{") {
        throw new InputError(
          `${name} is not a shard: it reads ${JSON.stringify(text.slice(at, at + 40).split(/[\r\n]/)[0])}`,
        );
      }
    }
    if (character === "{") depth++;
    if (character === "}" && --depth === 0) {
      const { job, shard, result, json } = readDocument("shard", name, parseJson(text.slice(begin, at + 1)));
      found.push({ job, shard, result, json: json === true, name: name.replace(/,$/, "") });
    }
  }
  if (depth > 0) throw new InputError(`${name} is damaged: it ends in the middle of a shard`);
  if (found.length === 0) throw new InputError(`${file} holds no shard: its task may not have finished`);
  return found;
}

function describe({ job, shard }: Content): string {
  return `"${describeQuery(job)}" in ${shard.count} shards`;
}

/** Refuses any shard that is not of the job that most of them are of. */
function checkOneJob(shards: Found[]): void {
  const jobs = new Map<string, Found[]>();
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
function checkComplete(shards: Found[]): void {
  const { count } = shards[0].shard, missing: string[] = [];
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

/** The whole job's answer, and whether every shard was asked for JSON. */
export async function joinShards(texts: NamedText[]): Promise<Answer & { json: boolean }> {
  const shards = texts.flatMap(findShards).sort((a, b) => a.shard.index - b.shard.index);
  if (shards.length === 0) throw new InputError("there are no shards to merge");
  checkOneJob(shards);
  checkComplete(shards);
  const query = shards[0].job;
  const summary = await summaryOf(query);
  const result = shards.map((shard) => shard.result).reduce((a, b) => summary.join(query, a, b));
  return { query, result, json: shards.every((shard) => shard.json) } as Answer & { json: boolean };
}
