/** What the commands share that take --form: their queries, and the lines for the values of the variable. */

import type { Interval } from "../../../core/engines/jobs/job.ts";
import { asBigInts, endsOf, type Values, writeValues } from "../../../core/engines/jobs/value_text.ts";
import { formsOf, type FormSpec } from "../../../core/engines/search/form.ts";
import { areTestsExact } from "../../../core/engines/search/sizes.ts";
import { max } from "../../../core/foundation/arithmetic/integers.ts";
import { primalityOf, PROVEN_BELOW } from "../../../core/foundation/arithmetic/primality.ts";
import { stretchOf } from "../../../core/foundation/arithmetic/stretch.ts";
import { answer, planQuery } from "../../../core/surface/queries/answer.ts";
import type { Direction, Queries } from "../../../core/surface/queries/query.ts";
import type { Looks } from "../../../core/surface/queries/shards.ts";
import { specOf } from "../../input/forms.ts";
import type { CommandContext } from "./context.ts";
import { answerQuery, jsonHead, type Reporter } from "./interval_query.ts";

type Search = FormSpec & { prove?: boolean };

/** The `primality` of solutions in an interval. If they may be probable primes, the user is told. */
function primalityIn(context: CommandContext, search: Search, interval: Interval): string {
  const top = search.prove || areTestsExact(formsOf(search), stretchOf(search, interval)) ? 0n : PROVEN_BELOW;
  context.noteProbable(top);
  return primalityOf(top);
}

/** The lines for some solutions. */
function linesOf(context: CommandContext, search: Search, found: Values, { json, values }: Looks): string | Uint8Array {
  const forms = formsOf(search);
  const isProven = primalityIn(context, search, endsOf(found)) === "proven";
  if (!json && !values) return writeValues(found, "", "\n");
  return asBigInts(found).map((x) => {
    const primes = forms.map((form) => form.at(x)!);
    if (!json) return `${primes.join(" ")}\n`;
    const primality = primalityOf(isProven ? 0n : primes.reduce(max));
    return `${
      JSON.stringify({ [forms[0].variable]: `${x}`, primes: values ? primes.map(String) : undefined, primality })
    }\n`;
  }).join("");
}

export const reportFormCount: Reporter<Queries["form-count"]> = (context, output, query, { json }) => ({
  print({ count }) {
    const primality = primalityIn(context, query, query);
    return context.finish(
      output,
      json ? `${jsonHead(query)},"count":"${count}","primality":"${primality}"}\n` : `${count}\n`,
    );
  },
});

export const reportSolutions: Reporter<Queries["form-list"]> = (context, output, query, looks) => ({
  async take(found: Values[]) {
    for (const values of found) {
      context.clearProgress();
      if (looks.layout === "u64") await output.write(new Uint8Array(BigUint64Array.from(asBigInts(values)).buffer));
      else await output.writeLines(linesOf(context, query, values, looks));
    }
  },
  print: () => context.finish(output),
});

export function countSolutions(context: CommandContext): Promise<number | void> {
  const { inputs } = context;
  const query = { command: "form-count" as const, ...inputs.interval(), ...specOf(inputs), prove: inputs.has("prove") };
  return answerQuery(context, query, reportFormCount);
}

/** `layout` is that of --format. */
export async function listSolutions(context: CommandContext, layout?: "u64"): Promise<number | void> {
  const { inputs } = context;
  if (layout) inputs.refuseBoth("format", "values");
  const query = { command: "form-list" as const, ...inputs.interval(), ...specOf(inputs), prove: inputs.has("prove") };
  const looks = { values: inputs.has("values"), layout };
  return await answerQuery(context, query, reportSolutions, { isLong: true, ramp: true, looks });
}

export async function printNthSolution(
  context: CommandContext,
  n: bigint,
  from: bigint,
  direction: Direction,
): Promise<void> {
  const { inputs } = context;
  const query = { command: "form-nth" as const, n, from, direction, ...specOf(inputs), prove: inputs.has("prove") };
  const options = context.options();
  if (await context.explains((given) => planQuery(query, given), options)) return;
  const output = await context.open();
  const x = await answer(query, options);
  // The answer also rests on the solutions that were counted on the way to it.
  if (n > 1n) primalityIn(context, query, direction > 0n ? { start: from + 1n, stop: x } : { start: x, stop: from });
  await output.write(linesOf(context, query, [x], { json: inputs.has("json"), values: inputs.has("values") }));
  await context.finish(output);
}
