/** What nth, next and prev share: finding one prime and printing it. */

import { max, MAX_NUMBER } from "../../../core/arithmetic/integers.ts";
import { primalityOf } from "../../../core/arithmetic/primality.ts";
import { answer, explainQuery } from "../../../core/queries/answer.ts";
import type { Direction } from "../../../core/queries/query.ts";
import { onlyCounts } from "../../../core/run/method_names.ts";
import type { CommandContext } from "./context.ts";

export async function printNthPrime(
  context: CommandContext,
  n: bigint,
  from: bigint,
  direction: Direction,
): Promise<void> {
  const settings = { ...context.settings(), verify: context.verifier() };
  const search = { command: "nth" as const, n, from, direction, ...context.inputs.residueClass() };
  if (context.inputs.has("explain")) return await context.explain(await explainQuery(search, settings));
  const proving = context.inputs.has("prove") ? await import("./proving.ts") : undefined;
  proving?.checkProvable(from - 1n);
  const output = await context.open();
  const prime = await answer(search, settings);
  // The answer also rests on the primes that were counted on the way down to it.
  const top = n > 1n ? max(prime, from - 1n) : prime;
  if (proving) await proving.proveSearch(search, prime, settings);
  else context.noteProbable(top);
  const json = `{"prime":"${prime}","primality":"${primalityOf(top, proving !== undefined)}"}`;
  await context.finish(output, `${context.inputs.has("json") ? json : prime}\n`);
}

/** Finds the prime next to the operand. */
export function findAdjacent(context: CommandContext, direction: Direction): Promise<void> {
  if (context.inputs.settings().method === "combinatorial") throw onlyCounts();
  return printNthPrime(context, 1n, context.inputs.operand("X", 0n, MAX_NUMBER), direction);
}
