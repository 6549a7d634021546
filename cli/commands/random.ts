/** `circlesieve random`: draws random primes. */

import { answer, planQuery } from "../../core/surface/queries/answer.ts";
import type { Queries } from "../../core/surface/queries/query.ts";
import { PRINTING_OPTIONS } from "../input/options.ts";
import { questionOptions, readQuestion } from "../input/questions.ts";
import type { Command, CommandContext } from "./common/context.ts";

async function run(context: CommandContext): Promise<number | void> {
  const { inputs } = context;
  const { description, query: one } = readQuestion<Queries["random"]>(inputs, "random");
  const query = { ...one, count: Number(inputs.number("count", 1, Number.MAX_SAFE_INTEGER) ?? 1) };
  const options = context.options(undefined, query.count > 1);
  if (await context.explains((given) => planQuery({ description, query }, given), options)) return;
  const output = await context.open();
  function lineOf(prime: bigint): string {
    const primality = description.primality({ ...query, stop: prime });
    context.notePrimality(primality);
    return inputs.has("json") ? `{"prime":"${prime}","primality":"${primality}"}\n` : `${prime}\n`;
  }
  async function take(primes: bigint[]): Promise<void> {
    context.clearProgress();
    await output.writeLines(primes.map(lineOf).join(""));
  }
  await answer({ description, query }, { ...options, take });
  await context.finish(output);
}

export const RANDOM_COMMAND: Command = {
  operands: "--bits B | --digits D | [START] STOP",
  summary: "draw a random prime",
  details: "It comes from the system's secure source, unless --seed is given. Exits with 1 if there is none.",
  options: [...questionOptions("random"), "count", "time-limit", "explain", "threads", "memory", ...PRINTING_OPTIONS],
  examples: ["--bits 2048", "--digits 50 --count 10", "--bits 1024 --safe", "1e9 2e9 --mod 4 --residue 3"],
  run,
};
