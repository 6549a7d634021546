/** What nth, next and prev share: finding one prime and printing it. */

import { max, MAX_NUMBER } from "../../../core/foundation/arithmetic/integers.ts";
import { primalityOf } from "../../../core/foundation/arithmetic/primality.ts";
import { answer, planQuery } from "../../../core/surface/queries/answer.ts";
import type { Direction } from "../../../core/surface/queries/query.ts";
import { BY_ESTIMATE, type CommandContext } from "./context.ts";

export async function printNthPrime(
  context: CommandContext,
  n: bigint,
  from: bigint,
  direction: Direction,
): Promise<void> {
  if (context.inputs.has("form")) {
    return await (await import("./form_queries.ts")).printNthSolution(context, n, from, direction);
  }
  context.inputs.refuseWithout("values", "form");
  const options = context.options();
  const prove = context.inputs.has("prove");
  const search = { command: "nth" as const, n, from, direction, ...context.inputs.residueClass(), prove };
  const alternative = from === 0n && search.modulus === 1n ? BY_ESTIMATE : undefined;
  if (await context.explains((given) => planQuery(search, given), options, alternative)) return;
  const output = await context.open();
  const prime = await answer(search, options);
  // The answer also rests on the primes that were counted on the way down to it.
  const top = n > 1n ? max(prime, from - 1n) : prime;
  if (!prove) context.noteProbable(top);
  const json = `{"prime":"${prime}","primality":"${primalityOf(top, prove)}"}`;
  await context.finish(output, `${context.inputs.has("json") ? json : prime}\n`);
}

/** Finds the prime next to the operand. */
export function printAdjacent(context: CommandContext, direction: Direction): Promise<void> {
  return printNthPrime(context, 1n, context.inputs.operand("X", 0n, MAX_NUMBER), direction);
}
