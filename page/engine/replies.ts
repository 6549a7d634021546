/** How the engine tells the page what it finds. */

import type { Inputs } from "../../cli/input/inputs.ts";
import { PROVEN_BELOW } from "../../core/arithmetic/primality.ts";
import type { Send } from "../../core/host/contract.ts";
import type { QueryOptions } from "../../core/queries/query.ts";
import { Slice } from "../../core/run/context.ts";
import { COMMAND_SLICE_MS } from "../../core/run/tuning.ts";
import type { Progress, Reply } from "../messages.ts";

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
  return { ...inputs.settings(), slice: new Slice(COMMAND_SLICE_MS), report };
}

/** What must be said of an answer that rests on primes up to `top`. */
export function remarkOn(top: bigint): string | undefined {
  if (top < PROVEN_BELOW) return undefined;
  return "From 3.3e24 up, these are probable primes: they pass the Baillie–PSW test. Prove settles one.";
}

/** A number for a title: all its digits if they are few, and otherwise its ends and its length. */
export function shortened(n: bigint): string {
  const digits = String(n);
  if (digits.length > 4 && digits.length <= 22) return n.toLocaleString("en");
  return digits.length <= 40 ? digits : `${digits.slice(0, 12)}…${digits.slice(-12)} (${digits.length} digits)`;
}
