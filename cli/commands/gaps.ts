import { primalityOf } from "../../core/arithmetic/primality.ts";
import { runJob } from "../../core/intervals/run_job.ts";
import { checkMethod } from "../../core/intervals/schedule.ts";
import { GAPS, type Gaps } from "../../core/jobs/gaps.ts";
import type { FoldingJob, Interval } from "../../core/jobs/job.ts";
import type { Listing } from "../../core/queries/solve.ts";
import { valuesOf } from "../../core/run/work.ts";
import { batchesOf, type GapBatch } from "../../core/store/gap_list.ts";
import { type Excerpt, extend, openExcerpt } from "../../core/store/ledger.ts";
import type { Queries } from "../../core/store/query.ts";
import type { Runner } from "../definitions.ts";
import { GapText } from "../gap_text.ts";
import type { Output } from "../output.ts";
import { answerQuery, jsonHead, type Reporter } from "../query.ts";
import type { Session } from "../session.ts";

type Query = Queries["gaps"];

/** Moves the result's gaps into the text. */
function drain(result: Gaps, text: GapText): void {
  for (const [prime, gap] of result.gaps.splice(0)) text.add(prime, [0, gap]);
}

/** Some of an answer: gaps that a result holds, and after them any in a batch. */
interface Stretch extends Gaps {
  batch?: GapBatch;
}

function stretchOf(piece: Float64Array, part: Interval): Stretch {
  return { ...GAPS.decode(piece.subarray(0, 2), part), batch: { origin: part.start, values: piece.subarray(2) } };
}

/** Joins the stretch to the result, and leaves the gaps of both in the text. Few pass through the result. */
function spill(query: Query, result: Gaps, stretch: Stretch, text: GapText): Uint8Array {
  drain(GAPS.join(query, result, stretch), text);
  if (stretch.batch) text.add(stretch.batch.origin, stretch.batch.values);
  return text.take();
}

/** Prints gaps as they come. They are all wanted, or are all in the first stretch. */
async function printStretches(
  session: Session,
  output: Output,
  query: Query,
  json: boolean,
  stretches: Iterable<Stretch> | AsyncIterable<Stretch>,
): Promise<void> {
  const result: Gaps = { ends: null, gaps: [] };
  const text = new GapText(json ? "json" : "text");
  if (json) await output.write(`${jsonHead(query)},"gaps":[`);
  for await (const stretch of stretches) await output.write(spill(query, result, stretch, text));
  await session.finish(output, json ? `],"primality":"${primalityOf(query.stop)}"}\n` : "");
}

/** Prints the results of neighbouring intervals, each of which comes after the gaps in its list. */
export function printListed(
  session: Session,
  output: Output,
  query: Query,
  json: boolean,
  parts: { result: Gaps; list?: Excerpt }[],
): Promise<void> {
  function* stretches(): Generator<Stretch, void, void> {
    for (const { result, list } of parts) {
      for (const batch of list ? batchesOf(list) : []) yield { ends: result.ends, gaps: [], batch };
      yield result;
    }
  }
  return printStretches(session, output, query, json, stretches());
}

export function reportGaps(list?: Excerpt): Reporter<Query> {
  return (session, output, query, json) => ({
    print: (result) => printListed(session, output, query, json, [{ result, list }]),
  });
}

async function streamGaps(session: Session, query: Query): Promise<void> {
  const settings = session.settings(query, true);
  const { result, rest } = GAPS.open(query, query);
  checkMethod(GAPS, query, rest, settings);
  const output = await session.open();
  session.noteProbable(query.stop);
  async function* stretches(): AsyncGenerator<Stretch, void, void> {
    yield result;
    for await (const { unit, piece } of runJob(GAPS, query, rest, settings)) {
      if (piece) yield stretchOf(valuesOf(piece), unit);
    }
  }
  await printStretches(session, output, query, session.inputs.has("json"), stretches());
}

/** A shard or a checkpoint needs all its gaps before it can be written, so they wait in a ledger. */
async function storeGaps(session: Session, query: Query): Promise<number | void> {
  const list = openExcerpt(await session.openLedger());
  const text = new GapText("stored");
  const summary: FoldingJob<Query, Gaps> = {
    ...GAPS,
    decode: stretchOf,
    join(_query, earlier, later): Gaps {
      text.continues = list.end > list.begin;
      extend(list, spill(query, earlier, later, text));
      return earlier;
    },
  };
  return await answerQuery(session, query, reportGaps(list), { summary, list } as Listing);
}

export const gaps: Runner = (session) => {
  const { inputs } = session;
  const query: Query = { command: "gaps", ...inputs.interval(), min: inputs.number("min", 1n) ?? null };
  if (query.min === null || inputs.has("explain")) return answerQuery(session, query, reportGaps());
  return inputs.has("shard") || inputs.has("checkpoint") ? storeGaps(session, query) : streamGaps(session, query);
};
