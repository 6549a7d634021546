/** `circlesieve prove`: prints a certificate that a number is prime. */

import { checkFormat } from "../../core/engines/proving/checking/formats.ts";
import { abridged, MAX_NUMBER } from "../../core/foundation/arithmetic/integers.ts";
import { answer, planQuery } from "../../core/surface/queries/answer.ts";
import { PRINTING_OPTIONS } from "../input/options.ts";
import type { Command, CommandContext } from "./common/context.ts";

async function run(context: CommandContext): Promise<number | void> {
  const { inputs } = context;
  const query = {
    command: "prove" as const,
    n: inputs.operand("N", 0n, MAX_NUMBER),
    format: checkFormat(inputs.text("format")?.trim()),
  };
  const options = context.options();
  if (await context.explains((given) => planQuery(query, given), options)) return;
  const output = await context.open();
  const certificate = await answer(query, options);
  if (certificate === null) throw new Error(`${abridged(query.n)} is not prime, so it has no certificate`);
  const json = JSON.stringify({ n: String(query.n), certificate });
  await context.finish(output, `${inputs.has("json") ? json : certificate}\n`);
}

export const PROVE_COMMAND: Command = {
  operands: "N",
  summary: "print a certificate that N is prime",
  details:
    "By default it is one line, which check and PARI/GP's primecertisvalid accept. Exits with 1 if N is not prime.\nFrom 2^8192 up, a third of N-1 must be smooth.",
  options: ["format", "hex", "time-limit", "checkpoint", "explain", "threads", "memory", ...PRINTING_OPTIONS],
  variants: { format: { choices: ["pari", "primo"], help: "pari, the default, or primo for Primo's format 4" } },
  examples: ["10^100+267", "2^1279-1 --checkpoint proof.json -o proof.txt"],
  run,
};
