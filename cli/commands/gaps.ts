/** `circlesieve gaps`: finds the gaps between the primes of an interval. */

import { MAX_U128 } from "../../core/arithmetic/integers.ts";
import { primalityOf } from "../../core/arithmetic/primality.ts";
import { GAPS, type Gaps } from "../../core/jobs/gaps.ts";
import type { FoldingJob, Interval } from "../../core/jobs/job.ts";
import { loadEngine, type Queries, type SpillingJob } from "../../core/queries/query.ts";
import { valuesOf } from "../../core/run/work.ts";
import { batchesOf, type GapBatch } from "../../core/store/gap_list.ts";
import { appendTo, openSpilledText, type SpilledText } from "../../core/store/spill_buffer.ts";
import { RESUMABLE_OPTIONS } from "../input/options.ts";
import { GapText } from "../output/gap_text.ts";
import type { Output } from "../output/output.ts";
import type { Command, CommandContext } from "./common/context.ts";
import { answerQuery, jsonHead, type Reporter } from "./common/interval_query.ts";

type Query = Queries["gaps"];

/** Moves the result's gaps into the text. */
function drain(result: Gaps, text: GapText): void {
  for (const [prime, gap] of result.gaps.splice(0)) text.add(prime, [0, gap]);
}

/** A stretch of the answer: the gaps of a result, followed by those of a batch. */
interface Stretch extends Gaps {
  batch?: GapBatch;
}

function stretchOf(piece: Float64Array, part: Interval): Stretch {
  return { ...GAPS.decode(piece.subarray(0, 2), part), batch: { origin: part.start, values: piece.subarray(2) } };
}

/** Joins the stretch to the result, and returns the gaps of both as text. The result keeps only its ends. */
function spill(query: Query, result: Gaps, stretch: Stretch, text: GapText): Uint8Array {
  drain(GAPS.join(query, result, stretch), text);
  if (stretch.batch) text.add(stretch.batch.origin, stretch.batch.values);
  return text.take();
}

/** Prints gaps as they come. With --min any stretch may have gaps. Records must all be in the first. */
async function printStretches(
  context: CommandContext,
  output: Output,
  query: Query,
  json: boolean,
  stretches: Iterable<Stretch> | AsyncIterable<Stretch>,
): Promise<void> {
  const result: Gaps = { ends: null, gaps: [] };
  const text = new GapText(json ? "json" : "text");
  if (json) await output.write(`${jsonHead(query)},"gaps":[`);
  for await (const stretch of stretches) {
    const bytes = spill(query, result, stretch, text);
    await (json ? output.write(bytes) : output.writeLines(bytes));
  }
  await context.finish(output, json ? `],"primality":"${primalityOf(query.stop)}"}\n` : "");
}

/** Prints the results of neighbouring intervals. The gaps in each part's `list` come before those of its result. */
export function printListed(
  context: CommandContext,
  output: Output,
  query: Query,
  json: boolean,
  parts: { result: Gaps; list?: SpilledText }[],
): Promise<void> {
  function* stretches(): Generator<Stretch, void, void> {
    for (const { result, list } of parts) {
      for (const batch of list ? batchesOf(list) : []) yield { ends: result.ends, gaps: [], batch };
      yield result;
    }
  }
  return printStretches(context, output, query, json, stretches());
}

export function reportGaps(list?: SpilledText): Reporter<Query> {
  return (context, output, query, json) => ({
    print: (result) => printListed(context, output, query, json, [{ result, list }]),
  });
}

async function streamGaps(context: CommandContext, query: Query): Promise<void> {
  const settings = context.settings(query, true);
  const { result, rest } = GAPS.open(query, query);
  const engine = await loadEngine(query);
  engine.check(GAPS, query, rest, settings);
  const output = await context.open();
  context.noteProbable(query.stop);
  async function* stretches(): AsyncGenerator<Stretch, void, void> {
    yield result;
    for await (const { unit, piece } of engine.run(GAPS, query, rest, settings)) {
      if (piece) yield stretchOf(valuesOf(piece), unit);
    }
  }
  await printStretches(context, output, query, context.inputs.has("json"), stretches());
}

/** A shard or a checkpoint needs all its gaps before it can be written, so they wait in a spill buffer. */
async function storeGaps(context: CommandContext, query: Query): Promise<number | void> {
  const list = openSpilledText(await context.openSpillBuffer());
  const text = new GapText("stored");
  const spillingJob: FoldingJob<Query, Gaps> = {
    ...GAPS,
    decode: stretchOf,
    join(_query, earlier, later): Gaps {
      text.continues = list.end > list.begin;
      appendTo(list, spill(query, earlier, later, text));
      return earlier;
    },
  };
  return await answerQuery(context, query, reportGaps(list), { job: spillingJob, list } as SpillingJob);
}

function run(context: CommandContext): Promise<number | void> {
  const { inputs } = context;
  const query: Query = { command: "gaps", ...inputs.interval(), min: inputs.number("min", 1n, MAX_U128) ?? null };
  if (query.min === null || inputs.has("explain")) return answerQuery(context, query, reportGaps());
  return inputs.has("shard") || inputs.has("checkpoint") ? storeGaps(context, query) : streamGaps(context, query);
}

export const GAPS_COMMAND: Command = {
  operands: "[START] STOP",
  summary: "find the record gaps between primes",
  details: 'Prints "prime gap" for each gap larger than all before it. Both of its ends lie in the interval.',
  options: ["dist", "hex", "min", ...RESUMABLE_OPTIONS],
  examples: ["1e9", "1e12 --dist 1e8 --min 300 --json"],
  run,
};
