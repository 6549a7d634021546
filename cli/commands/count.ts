/** `circlesieve count`: counts the primes or tuples in an interval. */

import { isPlain } from "../../core/engines/jobs/tuples.ts";
import { primalityOf } from "../../core/foundation/arithmetic/primality.ts";
import type { Queries } from "../../core/surface/queries/query.ts";
import { COUNTING_VARIANTS, RESUMABLE_OPTIONS, TUPLE_OPTIONS } from "../input/options.ts";
import { BY_ESTIMATE, type Command, type CommandContext } from "./common/context.ts";
import { answerQuery, jsonHead, type Reporter } from "./common/interval_query.ts";

export const reportCount: Reporter<Queries["count"]> = (context, output, query, { json }) => ({
  print: ({ count }) =>
    context.finish(
      output,
      json ? `${jsonHead(query)},"count":"${count}","primality":"${primalityOf(query.stop)}"}\n` : `${count}\n`,
    ),
});

async function run(context: CommandContext): Promise<number | void> {
  const { inputs } = context;
  if (inputs.has("estimate")) return await (await import("./common/estimates.ts")).printEstimate(context, "count");
  if (inputs.has("form")) return await (await import("./common/form_queries.ts")).countSolutions(context);
  inputs.refuseWithout("prove", "form");
  if (!inputs.isByClass && !inputs.has("step")) {
    const query = { command: "count" as const, ...inputs.tuplesInInterval() };
    return await answerQuery(context, query, reportCount, { alternative: isPlain(query) ? BY_ESTIMATE : undefined });
  }
  return await (await import("./common/tallies.ts")).printCounts(context);
}

export const COUNT_COMMAND: Command = {
  operands: "[START] STOP",
  summary: "count the primes or tuples in an interval",
  details: "Both ends are included. A tuple counts when all its members lie in the interval.",
  options: [...TUPLE_OPTIONS, "step", "estimate", "form", "prove", "verify", ...RESUMABLE_OPTIONS],
  variants: {
    ...COUNTING_VARIANTS,
    mod: { help: "alone, count each class modulo M; with --residue, only that class" },
    prove: { help: "with --form, prove each prime" },
  },
  examples: [
    "1e15",
    "1e18 --dist 1e6 --verify",
    "1e9 --tuplet 2",
    "1e12 --mod 4",
    "1e9 --step 1e8",
    "1e9 --form k --form 2k+1",
  ],
  run,
};
