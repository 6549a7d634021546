/** `circlesieve prove`: prints a certificate that a number is prime. */

import { abridged } from "../../core/foundation/arithmetic/integers.ts";
import { answer, planQuery } from "../../core/surface/queries/answer.ts";
import type { Queries } from "../../core/surface/queries/query.ts";
import { PRINTING_OPTIONS } from "../input/options.ts";
import { questionOptions, readQuestion } from "../input/questions.ts";
import type { Command, CommandContext } from "./common/context.ts";

async function run(context: CommandContext): Promise<number | void> {
  const { inputs } = context;
  const question = readQuestion<Queries["prove"]>(inputs, "prove");
  const { query } = question;
  const options = context.options();
  if (await context.explains((given) => planQuery(question, given), options)) return;
  const output = await context.open();
  const { result: certificate } = await answer(question, options);
  if (certificate === null) throw new Error(`${abridged(query.n)} is not prime, so it has no certificate`);
  const json = JSON.stringify({ n: String(query.n), certificate });
  await context.finish(output, `${inputs.has("json") ? json : certificate}\n`);
}

export const PROVE_COMMAND: Command = {
  operands: "N",
  summary: "print a certificate that N is prime",
  details:
    "By default it is one line, which check and PARI/GP's primecertisvalid accept. Exits with 1 if N is not prime.\nFrom 2^8192 up, the small prime factors of N-1 must multiply to more than the cube root of N.",
  options: [
    ...questionOptions("prove"),
    "time-limit",
    "checkpoint",
    "explain",
    "threads",
    "memory",
    ...PRINTING_OPTIONS,
  ],
  variants: { format: { choices: ["pari", "primo"], help: "pari, the default, or primo for Primo's format 4" } },
  examples: ["10^100+267", "2^1279-1 --checkpoint proof.json -o proof.txt"],
  run,
};
