/** `circlesieve random`: draws random primes. */

import { max } from "../../core/foundation/arithmetic/integers.ts";
import { primalityOf } from "../../core/foundation/arithmetic/primality.ts";
import { answer, planQuery } from "../../core/surface/queries/answer.ts";
import { PRINTING_OPTIONS } from "../input/options.ts";
import type { Command, CommandContext } from "./common/context.ts";

async function run(context: CommandContext): Promise<number | void> {
  const { inputs } = context;
  const draw = inputs.draw();
  const count = Number(inputs.number("count", 1, Number.MAX_SAFE_INTEGER) ?? 1);
  const prove = inputs.has("prove");
  const query = { command: "random" as const, ...draw, count, prove };
  const options = context.options(undefined, count > 1);
  if (await context.explains((given) => planQuery(query, given), options)) return;
  const output = await context.open();
  const lineOf = (prime: bigint): string =>
    inputs.has("json") ? `{"prime":"${prime}","primality":"${primalityOf(prime, prove)}"}\n` : `${prime}\n`;
  async function take(primes: bigint[]): Promise<void> {
    if (!prove) context.noteProbable(primes.reduce(max));
    context.clearProgress();
    await output.writeLines(primes.map(lineOf).join(""));
  }
  await answer(query, { ...options, take });
  await context.finish(output);
}

export const RANDOM_COMMAND: Command = {
  operands: "--bits B | --digits D | [START] STOP",
  summary: "draw a random prime",
  details: "It comes from the system's secure source, unless --seed is given. Exits with 1 if there is none.",
  options: [
    ...["bits", "digits", "dist", "hex", "count", "safe", "mod", "residue", "seed", "prove"] as const,
    ...["time-limit", "explain", "threads", "memory"] as const,
    ...PRINTING_OPTIONS,
  ],
  examples: ["--bits 2048", "--digits 50 --count 10", "--bits 1024 --safe", "1e9 2e9 --mod 4 --residue 3"],
  run,
};
