/** `circlesieve prove`: prints a certificate that a number is prime. */

import { abridged, MAX_NUMBER } from "../../core/arithmetic/integers.ts";
import { checkFormat } from "../../core/proving/checking/formats.ts";
import { answer, explainQuery } from "../../core/queries/answer.ts";
import { PRINTING_OPTIONS } from "../input/options.ts";
import type { Command, CommandContext } from "./common/context.ts";
import { TimeLimit } from "./common/time_limit.ts";

async function run(context: CommandContext): Promise<number | void> {
  const { inputs } = context;
  const query = {
    command: "prove" as const,
    n: inputs.operand("N", 0n, MAX_NUMBER),
    format: checkFormat(inputs.text("format")?.trim()),
  };
  const seconds = inputs.seconds("time-limit");
  const checkpoint = context.checkpoint();
  const settings = { ...context.settings(), checkpoint };
  if (inputs.has("explain")) return await context.explain(await explainQuery(query, settings));
  const output = await context.open();
  const limit = new TimeLimit(seconds, checkpoint !== undefined);
  settings.signal!.addEventListener("abort", () => limit.interrupt());
  let certificate: string | null;
  try {
    certificate = await answer(query, { ...settings, signal: limit.signal, onGain: () => limit.gain() });
  } catch (error) {
    if (!limit.hasExpired || error !== limit.signal.reason) throw error;
    throw new Error(`the time limit of ${seconds} s ran out: ${context.howToGoOn()}`);
  } finally {
    limit.close();
  }
  if (certificate === null) throw new Error(`${abridged(query.n)} is not prime, so it has no certificate`);
  const json = JSON.stringify({ n: String(query.n), certificate });
  await context.finish(output, `${inputs.has("json") ? json : certificate}\n`);
}

export const PROVE_COMMAND: Command = {
  operands: "N",
  summary: "print a certificate that N is prime, below 2^8192",
  details:
    "By default it is one line, which check and PARI/GP's primecertisvalid accept. Exits with 1 if N is not prime.",
  options: ["format", "hex", "time-limit", "checkpoint", "explain", "threads", "memory", ...PRINTING_OPTIONS],
  variants: { format: { choices: ["pari", "primo"], help: "pari, the default, or primo for Primo's format 4" } },
  examples: ["10^100+267", "2^1279-1 --checkpoint proof.json -o proof.txt"],
  run,
};
