/**
 * Writes and reads the shards of factoring. Each holds the divisors that curves found, which are the same in all, and
 * its own relations from the quadratic sieve. For a number that is too long for that, it holds what its own curves
 * found.
 */

import { InputError } from "../../../errors.ts";
import { crc32 } from "../../../foundation/store/crc.ts";
import type { Document, List } from "../../../foundation/store/document.ts";
import { textOf } from "../../../foundation/store/spill_buffer.ts";
import type { FactorContext } from "../context.ts";
import type { Factorer } from "../factorer.ts";
import type { Factorization } from "../factorization.ts";
import type { Relations } from "../quadratic/relations.ts";
import { isTooLongToSieve } from "../quadratic/sizes.ts";
import type { FactorRecord, FactorShare } from "./codec.ts";
import { parseRecord, recordsOf, textOfRelation } from "./relation_list.ts";
import { FactoringRestorer, RECORDS_AT_ONCE } from "./restorer.ts";

const CHUNK_CHARACTERS = 2 ** 16;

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

/** What a shard's file holds. The relations are printed twice, first for the checksum, so their text is never held. */
export function shareOfFactoring(factorization: Factorization): { stored: FactorShare; list: List } {
  const { powers, cofactors } = factorization;
  const siqs = cofactors.at(-1)?.siqs;
  const { n: part = 1n, multiplier = 1, family = 0, relations } = siqs ?? {};
  const list = { buffer: { read: () => listOf(relations) }, begin: 0, end: 0, crc: 0 };
  for (const chunk of listOf(relations)) [list.end, list.crc] = [list.end + chunk.length, crc32(chunk, list.crc)];
  const divisors = [...powers.map(({ prime }) => prime), ...cofactors.map(({ n }) => n)];
  const last = cofactors.at(-1);
  const curves = (factorization.hasOwnCurves || (last && isTooLongToSieve(last.n))) && { attempts: last?.tried ?? 0 };
  return { stored: { divisors, part, multiplier, family, ...curves, relations: [] }, list };
}

/** Puts all that the shards found into the factorization, which can then be completed as usual. */
export async function restoreFactorShards(
  shards: Document<FactorRecord, { result: FactorShare }>[],
  factorer: Factorer,
  factorization: Factorization,
  context: FactorContext,
): Promise<void> {
  const restorer = new FactoringRestorer(factorer, factorization, context);
  for (const { name, result, list } of shards) {
    const { divisors, part, multiplier, family } = result;
    const holds = divisors.every((divisor) => restorer.takeDivisor(divisor)) &&
      await restorer.takeSieve(part, multiplier) && restorer.takeFamily(family);
    if (!holds) throw new InputError(`${name} is damaged: its divisors or its sieve are not those of its number`);
    let number = 0;
    for (const text of recordsOf(list ? textOf(list) : [], "]")) {
      if (text === "") continue;
      number++;
      if (number % RECORDS_AT_ONCE === 0) await restorer.pause();
      if (restorer.takeRelation(parseRecord(`${text.replace(/^,/, "")}]`) ?? [])) continue;
      throw new InputError(`${name} is damaged: its relation ${number} does not hold`);
    }
  }
  // The series of curves has no holes up to where the slowest shard came.
  const attempts = shards.map(({ result }) => result.attempts ?? 0);
  const largest = factorization.cofactors.at(-1);
  if (largest && shards.length === shards[0].shard.count) {
    restorer.takeEffort(largest.n, attempts.reduce((a, b) => Math.min(a, b)));
  }
}
