/** `circlesieve gaps`: finds the gaps between the primes of an interval. */

import { asBatches, type GapBatch } from "../../core/engines/jobs/gap_list.ts";
import { GapText } from "../../core/engines/jobs/gap_text.ts";
import { InputError } from "../../core/errors.ts";
import { MAX_NUMBER, MAX_U128 } from "../../core/foundation/arithmetic/integers.ts";
import { primalityOf } from "../../core/foundation/arithmetic/primality.ts";
import { planQuery } from "../../core/surface/queries/answer.ts";
import { adjacentTo, findGapAround } from "../../core/surface/queries/gap_around.ts";
import type { Queries } from "../../core/surface/queries/query.ts";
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

export const reportHistogram: Reporter<Queries["histogram"]> = (context, output, query, { json }) => ({
  print({ sizes }) {
    if (!json) return context.finish(output, sizes.map((size) => `${size.join(" ")}\n`).join(""));
    const histogram = sizes.map(([gap, count, prime]) => `{"gap":${gap},"count":"${count}","prime":"${prime}"}`);
    return context.finish(
      output,
      `${jsonHead(query)},"histogram":[${histogram}],"primality":"${primalityOf(query.stop)}"}\n`,
    );
  },
});

/** Prints the gap in which `x` lies. */
async function printAround(context: CommandContext, x: bigint): Promise<void> {
  const { inputs } = context;
  inputs.operands(0, 0);
  for (const option of ["dist", "min", "histogram", "shard"] as const) inputs.refuseBoth("around", option);
  const options = context.options();
  if (await context.explains((given) => planQuery(adjacentTo(x, 1n), given), options)) return;
  if (options.checkpoint) throw new InputError("--around makes two searches: give --checkpoint to prev and to next");
  const output = await context.open();
  const { prime, gap, merit } = await findGapAround(x, options);
  context.noteProbable(prime + BigInt(gap));
  const json = JSON.stringify({ prime: `${prime}`, gap, merit, primality: primalityOf(prime + BigInt(gap)) });
  await context.finish(output, inputs.has("json") ? `${json}\n` : `${prime} ${gap}\n`);
}

async function run(context: CommandContext): Promise<number | void> {
  const { inputs } = context;
  if (inputs.has("around")) return await printAround(context, inputs.number("around", 0n, MAX_NUMBER)!);
  inputs.refuseBoth("histogram", "min");
  if (inputs.has("histogram")) {
    return await answerQuery(context, { command: "histogram", ...inputs.interval() }, reportHistogram);
  }
  const query: Queries["gaps"] = {
    command: "gaps",
    ...inputs.interval(),
    min: inputs.number("min", 1n, MAX_U128) ?? null,
  };
  return await answerQuery(context, query, reportGaps, { isLong: query.min !== null });
}

export const GAPS_COMMAND: Command = {
  operands: "[START] STOP | --around X",
  summary: "find the record gaps between primes",
  details: 'Prints "prime gap" for each gap larger than all before it. Both of its ends lie in the interval.',
  options: ["dist", "hex", "min", "histogram", "around", ...RESUMABLE_OPTIONS],
  examples: ["1e9", "1e12 --dist 1e8 --min 300 --json", "1e9 --histogram", "--around 1e100"],
  run,
};
