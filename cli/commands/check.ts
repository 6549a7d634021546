/** `circlesieve check`: checks certificates of primality. */

import { verdictOf } from "../../core/engines/factoring/lines.ts";
import { type Proof, provenBy } from "../../core/engines/proving/checking/certificate.ts";
import { MAX_CERTIFICATE_LENGTH, readCertificates } from "../../core/engines/proving/checking/formats.ts";
import { InputError, MismatchError } from "../../core/errors.ts";
import { withinTimeLimit } from "../../core/foundation/run/deadline.ts";
import { finishInSlices } from "../../core/foundation/run/time_slices.ts";
import { decodeChunks } from "../input/encodings.ts";
import { PRINTING_OPTIONS } from "../input/options.ts";
import { EXIT } from "../process/exit_codes.ts";
import type { Command, CommandContext } from "./common/context.ts";

async function readText(chunks: AsyncIterable<Uint8Array>): Promise<string> {
  let text = "";
  try {
    for await (const chunk of decodeChunks(chunks)) {
      text += chunk;
      if (text.length > MAX_CERTIFICATE_LENGTH) break;
    }
  } catch (cause) {
    throw new InputError((cause as Error).message, { cause });
  }
  return text;
}

async function run(context: CommandContext): Promise<number> {
  const { inputs } = context;
  const sources = context.sources();
  const format = inputs.has("json") ? "json-verdict" : "verdict";
  const options = context.options();
  const output = await context.open();
  let code = 0;

  /** A certificate that is unreadable or invalid gets a message, and does not stop the rest. */
  function report(error: unknown): void {
    if (!(error instanceof InputError || error instanceof MismatchError)) throw error;
    context.note(error.message.replace(/^Cannot/, "cannot"));
    code = Math.max(code, error instanceof InputError ? EXIT.badInput : EXIT.mismatch);
  }

  async function check(proof: Proof, name: string): Promise<void> {
    const prime = await withinTimeLimit(options, (limited) => finishInSlices(provenBy(proof, name), limited));
    context.clearProgress();
    await output.writeLines(verdictOf(prime, true, format, true));
  }

  for (const { name: source, chunks } of sources) {
    const proofs = await readText(chunks).then((text) => readCertificates(text, source)).catch(report) ?? [];
    for (const [index, proof] of proofs.entries()) {
      await check(proof, `${proofs.length > 1 ? `certificate ${index + 1}` : "the certificate"} in ${source}`).catch(
        report,
      );
    }
  }
  await context.finish(output);
  return code;
}

export const CHECK_COMMAND: Command = {
  operands: "[FILE...]",
  completes: "files",
  summary: "check certificates from prove, PARI/GP, Primo or Math::Prime::Util",
  details: 'Prints "N: prime" for each valid one. Exits with 4 if one is invalid, and 2 if one cannot be read.\n' +
    "A FILE of -, or none, is standard input.",
  options: ["time-limit", ...PRINTING_OPTIONS],
  examples: ["proof.txt", "- < proofs.txt"],
  run,
};
