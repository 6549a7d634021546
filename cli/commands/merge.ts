import type { Gaps } from "../../core/jobs/gaps.ts";
import { type AnyDocument, type Document, isOfFactoring } from "../../core/store/document.ts";
import type { Query } from "../../core/store/query.ts";
import { findShards, joinShards, orderShards } from "../../core/store/shards.ts";
import type { Runner } from "../definitions.ts";
import type { Reporter } from "../query.ts";
import { nameOfInput, readChunks } from "../streams.ts";
import { reportCount } from "./count.ts";
import { printListed, reportGaps } from "./gaps.ts";
import { reportGoldbach } from "./goldbach.ts";

const REPORTERS = { count: reportCount, gaps: reportGaps(), goldbach: reportGoldbach };

export const merge: Runner = async (session) => {
  const paths = session.inputs.operands(Deno.stdin.isTerminal() ? 1 : 0, Infinity);
  const found: AnyDocument[][] = [];
  // Bad options are refused before anything is read.
  session.inputs.settings();
  const output = await session.open();
  const ledger = await session.openLedger();
  for (const path of paths.length > 0 ? paths : ["-"]) {
    found.push(await findShards(nameOfInput(path), readChunks(path), ledger));
  }
  const ordered = orderShards(found.flat());
  const json = session.inputs.has("json") || ordered.every((shard) => shard.json === true);
  if (ordered.every(isOfFactoring)) {
    return await (await import("../factor_stored.ts")).mergeFactoring(session, output, ordered, json);
  }
  const shards = ordered as Document[];
  const [{ job: query }] = shards;
  session.noteProbable(query.stop);
  if (query.command === "gaps" && query.min !== null) {
    return await printListed(session, output, query, json, shards as (Document & { result: Gaps })[]);
  }
  const report = (REPORTERS[query.command] as Reporter<Query>)(session, output, query, json);
  const result = await joinShards(shards);
  await report.print(result);
  return report.judge?.(result, query);
};
