/** `circlesieve mertens`: the sum of the Möbius function. */

import { MAX_MERTENS } from "../../core/engines/mertens/segments.ts";
import type { Queries } from "../../core/surface/queries/query.ts";
import { RESUMABLE_OPTIONS } from "../input/options.ts";
import { mertensTally } from "../input/tallies.ts";
import type { Command, CommandContext } from "./common/context.ts";
import { answerQuery, type Reporter } from "./common/interval_query.ts";
import { printTally } from "./common/tallies.ts";

export const reportMertens: Reporter<Queries["mertens"]> = (context, output, { x }, { json }) => ({
  print: ({ sum }) => context.finish(output, json ? `{"x":"${x}","mertens":"${sum}"}\n` : `${sum}\n`),
});

function run(context: CommandContext): Promise<number | void> {
  const { inputs } = context;
  const x = inputs.operand("X", 0n, MAX_MERTENS);
  if (inputs.has("step")) return printTally(context, mertensTally(inputs, x));
  return answerQuery(context, { command: "mertens", x }, reportMertens);
}

export const MERTENS_COMMAND: Command = {
  operands: "X",
  summary: "sum the Möbius function from 1 to X",
  details: "X is below 2^63. The time grows as X^(2/3).",
  options: ["hex", "step", "verify", ...RESUMABLE_OPTIONS.filter((name) => name !== "log-segment")],
  variants: { method: { choices: ["auto", "sieve", "combinatorial"], help: "auto, sieve or combinatorial" } },
  examples: ["1e9", "1e6 --step 1e5"],
  run,
};
