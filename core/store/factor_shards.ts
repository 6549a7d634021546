/**
 * Writes and reads the shards of factoring. Each holds the divisors that curves found, which are the same in all, and
 * its own relations from the quadratic sieve. For a number that is too long for that, it holds what its own curves
 * found.
 */

import { InputError } from "../errors.ts";
import type { Factorer } from "../factoring/factorer.ts";
import type { Factorization } from "../factoring/factorization.ts";
import type { Relations } from "../factoring/quadratic/relations.ts";
import type { FactorSettings } from "../factoring/settings.ts";
import { HOST } from "../host/host.ts";
import { crc32 } from "./crc.ts";
import { type Document, type FactorContent, writeDocument } from "./document.ts";
import { FactoringRestorer } from "./factoring_restorer.ts";
import { parseRecord, recordsOf, textOfRelation } from "./relation_list.ts";
import type { Shard } from "./shard.ts";
import { textOf } from "./spill_buffer.ts";

const CHUNK_CHARACTERS = 2 ** 16;
const RELATIONS_AT_ONCE = 4096;

function* listOf(relations: Relations | undefined): Generator<Uint8Array, void, void> {
  const encoder = new TextEncoder();
  let text = "";
  let comma = "";
  for (const relation of relations?.from(0) ?? []) {
    text += comma + textOfRelation(relation);
    comma = ",";
    if (text.length < CHUNK_CHARACTERS) continue;
    yield encoder.encode(text);
    text = "";
  }
  yield encoder.encode(text);
}

/**
 * The text of a shard. The relations are printed twice, first for the checksum, so that their text is never held.
 * `looks` are the options that merge should print with.
 */
export function writeFactorShard(
  factorization: Factorization,
  shard: Shard,
  looks: { json: boolean; exponents: boolean },
): Iterable<Uint8Array> {
  const { n, powers, cofactors } = factorization;
  const siqs = cofactors.at(-1)?.siqs;
  const { n: part = 1n, multiplier = 1, family = 0, relations } = siqs ?? {};
  const list = { buffer: { read: () => listOf(relations) }, begin: 0, end: 0, crc: 0 };
  for (const chunk of listOf(relations)) [list.end, list.crc] = [list.end + chunk.length, crc32(chunk, list.crc)];
  const divisors = [...powers.map(({ prime }) => prime), ...cofactors.map(({ n }) => n)];
  const curves = factorization.hasOwnCurves && { attempts: cofactors.at(-1)?.tried ?? 0 };
  const result = { divisors, part, multiplier, family, ...curves, relations: [] as [] };
  return writeDocument("shard", { job: { command: "factor", n }, shard, ...looks, result }, list);
}

/** Puts all that the shards found into the factorization, which can then be completed as usual. */
export async function restoreFactorShards(
  shards: Document<FactorContent>[],
  factorer: Factorer,
  factorization: Factorization,
  settings: FactorSettings,
): Promise<void> {
  const restorer = new FactoringRestorer(factorer, factorization, settings);
  for (const { name, result, list } of shards) {
    const { divisors, part, multiplier, family } = result!;
    const holds = divisors.every((divisor) => restorer.takeDivisor(divisor)) &&
      await restorer.takeSieve(part, multiplier) && restorer.takeFamily(family);
    if (!holds) throw new InputError(`${name} is damaged: its divisors or its sieve are not those of its number`);
    let number = 0;
    for (const text of recordsOf(list ? textOf(list) : [], "]")) {
      if (text === "") continue;
      if (++number % RELATIONS_AT_ONCE === 0) await HOST.pause().then(() => settings.signal?.throwIfAborted());
      if (restorer.takeRelation(parseRecord(`${text.replace(/^,/, "")}]`) ?? [])) continue;
      throw new InputError(`${name} is damaged: its relation ${number} does not hold`);
    }
  }
  // The series of curves has no holes up to where the slowest shard came.
  const attempts = shards.map(({ result }) => result!.attempts ?? 0);
  const largest = factorization.cofactors.at(-1);
  if (largest && shards.length === shards[0].shard.count) {
    restorer.takeAttempts(largest.n, attempts.reduce((a, b) => Math.min(a, b)));
  }
}
