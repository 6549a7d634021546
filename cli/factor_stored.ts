/** Factoring with a checkpoint, as a shard, and from shards. */

import { Factorer } from "../core/factoring/factorer.ts";
import { Factorization } from "../core/factoring/factorization.ts";
import type { LineFormat } from "../core/factoring/lines.ts";
import { factorWith } from "../core/queries/factor.ts";
import type { Document, FactorContent } from "../core/store/document.ts";
import { restoreSieved, writeSieved } from "../core/store/sieved.ts";
import { soleNumber, watchedFactoring } from "./factoring.ts";
import type { Output } from "./output.ts";
import type { Session } from "./session.ts";

/** One number, with --checkpoint or --shard. A shard whose time runs out prints the relations that it has. */
export async function factorStored(session: Session, format: LineFormat): Promise<number> {
  const { inputs } = session;
  const shard = inputs.shard();
  const checkpoint = session.checkpoint();
  const factorer = new Factorer();
  const factorization = new Factorization(factorer.machine, soleNumber(session));
  const watched = watchedFactoring(session, format);
  const output = await session.open();
  let isDone = false;
  const { line, fails } = await watched(factorization, async (settings) => {
    await factorWith(factorer, factorization, { ...settings, checkpoint, shard });
    isDone = true;
  });
  if (!shard) return await session.finish(output, line).then(() => Number(fails));
  const looks = { json: inputs.has("json"), exponents: inputs.has("exponents") };
  session.clearProgress();
  for (const chunk of writeSieved(factorization, shard, looks)) await output.write(chunk);
  await session.finish(output);
  return Number(!isDone);
}

/** Finishes what the shards began, and prints its line. */
export async function mergeFactoring(
  session: Session,
  output: Output,
  shards: Document<FactorContent>[],
  json: boolean,
): Promise<void> {
  const exponents = session.inputs.has("exponents") || shards.every((shard) => shard.exponents === true);
  const factorer = new Factorer();
  const factorization = new Factorization(factorer.machine, shards[0].job.n);
  const watched = watchedFactoring(session, json ? "json" : exponents ? "exponents" : "text");
  const { line } = await watched(factorization, async (settings) => {
    await restoreSieved(shards, factorer, factorization, settings);
    await factorer.complete(factorization, settings);
  });
  await session.finish(output, line);
}
