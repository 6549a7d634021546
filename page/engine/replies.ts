/** How the engine tells the page what it finds. */

import type { Inputs } from "../../cli/input/inputs.ts";
import type { Primality } from "../../core/foundation/arithmetic/primality.ts";
import { Slice } from "../../core/foundation/run/context.ts";
import { COMMAND_SLICE_MS } from "../../core/foundation/run/tuning.ts";
import type { Send } from "../../core/host/contract.ts";
import type { QueryOptions } from "../../core/surface/queries/query.ts";
import type { Answer, Lines, Progress, Reply } from "../messages.ts";
import { shortened } from "./wording.ts";

/** The page is told of progress at most this often. */
const PROGRESS_MS = 100;

let progressDue = 0;

export function reply(message: Reply, transfer: ArrayBuffer[] = []): void {
  (globalThis as unknown as { postMessage: Send<Reply> }).postMessage(message, transfer);
}

export function showProgress(progress: Progress): void {
  if (performance.now() < progressDue) return;
  progressDue = performance.now() + PROGRESS_MS;
  reply({ progress });
}

/** The settings of the command line, with a listener that shows the progress of an `activity` and the time left. */
export function watchedSettings(inputs: Inputs, activity: string): QueryOptions {
  const begun = performance.now();
  function report({ fraction = 0 }: { fraction?: number }): void {
    const seconds = (performance.now() - begun) / 1000;
    showProgress({ activity, fraction, secondsLeft: fraction > 0 ? seconds * (1 - fraction) / fraction : undefined });
  }
  const verify = inputs.has("verify") ? (routes: string) => reply({ warning: `Verified: ${routes}.` }) : undefined;
  return { ...inputs.settings(), verify, slice: new Slice(COMMAND_SLICE_MS), report };
}

const PROBABLE = "From 3.3e24 up, these are probable primes: they pass the Baillie–PSW test.";

/** An answer as its question words it. */
export interface Finding extends Pick<Answer, "title" | "value" | "remark" | "proof" | "certificate"> {
  place?: number;
  /** The line that gives a certificate. It is offered even if the answer is proven. */
  certifying?: string;
  /** The answer as plain text, unless its list is that. */
  line?: string;
  primality?: Primality;
  /** How far the work has come, if it is not done. */
  reached?: bigint;
  /** What its list has gained since the answer was last shown. */
  lines?: Lines;
}

/** Shows an answer, with the marks of what is partial or only probable in it. */
export function show(finding: Finding): void {
  const { place = 0, line, primality = "proven", reached, proof, certifying, lines, ...shown } = finding;
  const isPartial = reached !== undefined;
  const isProbable = primality !== "proven";
  const title = isPartial ? `Partial, only up to ${shortened(reached)}. ${shown.title}` : shown.title;
  const marks = [isPartial && `# partial, only up to ${reached}`, isProbable && "# probable primes, not proven"];
  const text = [line, ...marks].filter(Boolean).map((line) => `${line}\n`).join("");
  const answer = {
    ...shown,
    place,
    title,
    text,
    isPartial,
    proof: isProbable && proof || certifying,
    ...isProbable && { remark: PROBABLE },
  };
  reply({ answer, lines }, lines && [lines.bytes.buffer]);
}
