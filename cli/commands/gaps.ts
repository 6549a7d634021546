import { run } from "../../core/intervals/run.ts";
import { GAPS, type Gaps } from "../../core/jobs/gaps.ts";
import { valuesOf } from "../../core/run/work.ts";
import type { Queries } from "../../core/store/query.ts";
import type { Runner } from "../definitions.ts";
import { GapText } from "../gap_text.ts";
import { answerQuery, jsonHead, type Reporter } from "../query.ts";
import { primalityOf, type Session } from "../session.ts";

type Query = Queries["gaps"];

/** What stands before and after the gaps. */
function frame(query: Query, json: boolean): [string, string] {
  return json ? [`${jsonHead(query)},"gaps":[`, `],"primality":"${primalityOf(query.stop)}"}\n`] : ["", ""];
}

/** Moves the result's gaps into the text. */
function drain(result: Gaps, text: GapText): void {
  for (const [prime, gap] of result.gaps.splice(0)) text.add(prime, [0, gap]);
}

export const reportGaps: Reporter<Query> = (session, output, query, json) => ({
  async print(result): Promise<void> {
    const [opening, closing] = frame(query, json), text = new GapText(json);
    drain(result, text);
    await output.write(opening);
    await output.write(text.take());
    await session.finish(output, closing);
  },
});

/** Prints the gaps of --min as they come. Only those between two pieces pass through a result. */
async function streamGaps(session: Session, query: Query): Promise<void> {
  const json = session.inputs.has("json"), [opening, closing] = frame(query, json), text = new GapText(json);
  const settings = session.settings(query, true), output = session.open();
  session.noteProbable(query.stop);
  const { result, rest } = GAPS.open(query, query);
  await output.write(opening);
  drain(result, text);
  for await (const { unit: part, piece } of run(GAPS, query, rest, settings)) {
    if (!piece) continue;
    const values = valuesOf(piece);
    drain(GAPS.join(query, result, GAPS.decode(values.subarray(0, 2), part)), text);
    text.add(part.start, values.subarray(2));
    await output.write(text.take());
  }
  await output.write(text.take());
  await session.finish(output, closing);
}

export const gaps: Runner = (session) => {
  const { inputs } = session;
  const query: Query = { command: "gaps", ...inputs.interval(), min: inputs.number("min", 1n) ?? null };
  const stored = inputs.has("shard") || inputs.has("checkpoint");
  return query.min === null || stored ? answerQuery(session, GAPS, query, reportGaps) : streamGaps(session, query);
};
