/** `circlesieve gaps`: finds the gaps between the primes of an interval. */

import { GapText } from "../../core/engines/jobs/gap_text.ts";
import { InputError } from "../../core/errors.ts";
import { MAX_NUMBER } from "../../core/foundation/arithmetic/integers.ts";
import { planQuery } from "../../core/surface/queries/answer.ts";
import { adjacentTo, findGapAround } from "../../core/surface/queries/gap_around.ts";
import type { Queries } from "../../core/surface/queries/query.ts";
import { RESUMABLE_OPTIONS } from "../input/options.ts";
import { questionOptions, readQuestion } from "../input/questions.ts";
import { answerQuestion, jsonHead, type Reporter, type Reporters, type ReportingCommand } from "./common/answering.ts";
import type { CommandContext } from "./common/context.ts";

const reportGaps: Reporter<Queries["gaps"]> = (context, output, { description, query }, { json }) => {
  const text = new GapText(json ? "json" : "text");
  let head = json ? `${jsonHead(query)},"gaps":[` : "";
  return {
    async take(batches) {
      if (query.min === null) context.clearProgress();
      context.notePrimality(description.primality(query));
      if (head) await output.write(head);
      head = "";
      await (json ? output.write(text.write(batches)) : output.writeLines(text.write(batches)));
    },
    print: ({ primality }) => context.finish(output, json ? `${head}],"primality":"${primality}"}\n` : ""),
  };
};

const reportHistogram: Reporter<Queries["histogram"]> = (context, output, { query }, { json }) => ({
  print({ result: { sizes }, primality }) {
    if (!json) return context.finish(output, sizes.map((size) => `${size.join(" ")}\n`).join(""));
    const histogram = sizes.map(([gap, count, prime]) => `{"gap":${gap},"count":"${count}","prime":"${prime}"}`);
    return context.finish(output, `${jsonHead(query)},"histogram":[${histogram}],"primality":"${primality}"}\n`);
  },
});

const reporters: Reporters = { gaps: reportGaps, histogram: reportHistogram };

/** Prints the gap in which `x` lies. */
async function printAround(context: CommandContext, x: bigint): Promise<void> {
  const { inputs } = context;
  inputs.operands(0, 0);
  for (const option of ["dist", "min", "histogram", "shard"] as const) inputs.refuseBoth("around", option);
  const options = context.options();
  if (await context.explains((given) => planQuery(adjacentTo(x, 1n), given), options)) return;
  if (options.checkpoint) throw new InputError("--around makes two searches: give --checkpoint to prev and to next");
  const output = await context.open();
  const { prime, gap, merit, primality } = await findGapAround(x, options);
  context.notePrimality(primality);
  const json = JSON.stringify({ prime: `${prime}`, gap, merit, primality });
  await context.finish(output, inputs.has("json") ? `${json}\n` : `${prime} ${gap}\n`);
}

async function run(context: CommandContext): Promise<number | void> {
  const { inputs } = context;
  if (inputs.has("around")) return await printAround(context, inputs.number("around", 0n, MAX_NUMBER)!);
  return await answerQuestion(context, readQuestion(inputs, "gaps"), reporters, { streams: inputs.has("min") });
}

export const GAPS_COMMAND: ReportingCommand = {
  operands: "[START] STOP | --around X",
  summary: "find the record gaps between primes",
  details: 'Prints "prime gap" for each gap larger than all before it. Both of its ends lie in the interval.',
  options: [...questionOptions("gaps"), "around", ...RESUMABLE_OPTIONS],
  examples: ["1e9", "1e12 --dist 1e8 --min 300 --json", "1e9 --histogram", "--around 1e100"],
  reporters,
  run,
};
