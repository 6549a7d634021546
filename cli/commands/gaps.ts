/** `circlesieve gaps`: finds the gaps between the primes of an interval. */

import { MAX_U128 } from "../../core/arithmetic/integers.ts";
import { primalityOf } from "../../core/arithmetic/primality.ts";
import { asBatches, type GapBatch } from "../../core/jobs/gap_list.ts";
import { GapText } from "../../core/jobs/gap_text.ts";
import type { Queries } from "../../core/queries/query.ts";
import { RESUMABLE_OPTIONS } from "../input/options.ts";
import type { Command, CommandContext } from "./common/context.ts";
import { answerQuery, jsonHead, type Reporter } from "./common/interval_query.ts";

export const reportGaps: Reporter<Queries["gaps"]> = (context, output, query, { json }) => {
  const text = new GapText(json ? "json" : "text");
  let head = json ? `${jsonHead(query)},"gaps":[` : "";
  async function take(batches: GapBatch[]): Promise<void> {
    if (head) await output.write(head);
    head = "";
    await (json ? output.write(text.write(batches)) : output.writeLines(text.write(batches)));
  }
  return {
    take,
    async print({ gaps }) {
      await take(asBatches(gaps));
      await context.finish(output, json ? `],"primality":"${primalityOf(query.stop)}"}\n` : "");
    },
  };
};

async function run(context: CommandContext): Promise<number | void> {
  const { inputs } = context;
  const query: Queries["gaps"] = {
    command: "gaps",
    ...inputs.interval(),
    min: inputs.number("min", 1n, MAX_U128) ?? null,
  };
  return await answerQuery(context, query, reportGaps, { isLong: query.min !== null });
}

export const GAPS_COMMAND: Command = {
  operands: "[START] STOP",
  summary: "find the record gaps between primes",
  details: 'Prints "prime gap" for each gap larger than all before it. Both of its ends lie in the interval.',
  options: ["dist", "hex", "min", ...RESUMABLE_OPTIONS],
  examples: ["1e9", "1e12 --dist 1e8 --min 300 --json"],
  run,
};
