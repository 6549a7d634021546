/** One run of a command: its inputs, its outputs, its progress, and what an interruption must tidy up. */

import { PROVEN_BELOW } from "../core/arithmetic/primality.ts";
import { InputError } from "../core/errors.ts";
import type { IntervalSettings } from "../core/intervals/schedule.ts";
import type { Interval } from "../core/jobs/job.ts";
import type { Explanation } from "../core/run/explanation.ts";
import { attempt, folderOf, linksFrom } from "../core/store/files.ts";
import type { Ledger } from "../core/store/ledger.ts";
import type { Inputs } from "./inputs.ts";
import { isStandardOutput, Output, temporaryFolder } from "./output.ts";
import { ProgressLine } from "./progress.ts";
import { writeError } from "./streams.ts";

/** One name for every spelling of a path, whether or not the file exists yet. */
function identify(path: string): string {
  let name = linksFrom(path).at(-1)!;
  const folder = folderOf(name);
  attempt(() => name = `${Deno.realPathSync(folder || ".")}/${name.slice(folder.length)}`);
  return name;
}

export class Session {
  readonly #abort = new AbortController();
  readonly #outputs: Output[] = [];
  #ledger?: Ledger;
  #progress?: ProgressLine;

  constructor(readonly inputs: Inputs) {}

  /** Open it after the inputs are checked and before the work, so that either kind of error comes at once. */
  async open(path: string | undefined = this.inputs.text("output"), followLinks?: boolean): Promise<Output> {
    const output = new Output();
    this.#outputs.push(output);
    await output.open(path, followLinks);
    return output;
  }

  /** The path that --checkpoint gives, if it is one that can be resumed from. */
  checkpoint(): string | undefined {
    const checkpoint = this.inputs.text("checkpoint");
    const path = this.inputs.text("output");
    if (checkpoint === "-") throw new InputError('--checkpoint "-" cannot be resumed from: name a file');
    if (checkpoint && path && identify(checkpoint) === identify(path)) {
      throw new InputError(`--checkpoint and --output both name ${path}: they must differ`);
    }
    return checkpoint;
  }

  /** One that spills to the disk of the checkpoint or of an output file, and otherwise to the temporary folder. */
  async openLedger(): Promise<Ledger> {
    const ledgers = await import("../core/store/ledger.ts");
    return this.#ledger = new ledgers.Ledger(() => {
      const beside = this.inputs.text("checkpoint") ?? this.#outputs[0]?.target;
      return beside === undefined ? temporaryFolder() : folderOf(linksFrom(beside).at(-1)!);
    });
  }

  /** The settings for a job over `interval`. One that `streams` its output shows no progress on the same terminal. */
  settings(interval?: Interval, streams: boolean = false): IntervalSettings {
    const settings = { ...this.inputs.settings(), signal: this.#abort.signal, mayBlockEventLoop: true };
    if (this.inputs.has("quiet") || !Deno.stderr.isTerminal()) return settings;
    if (streams && isStandardOutput(this.inputs.text("output")) && Deno.stdout.isTerminal()) return settings;
    const progress = this.#progress = new ProgressLine(interval && Number(interval.stop - interval.start + 1n));
    return { ...settings, onProgress: (fraction) => progress.update(fraction) };
  }

  /** Under --verify, what names the two routes. */
  verifier(): ((routes: string) => void) | undefined {
    if (!this.inputs.has("verify")) return undefined;
    return (routes) => this.inputs.has("quiet") ? undefined : this.note(`verified: ${routes}`);
  }

  async explain(explanation: Explanation): Promise<void> {
    await (await import("./explain.ts")).printExplanation(this, explanation);
  }

  /** Progress whose end may be unknown. `settings` must have been asked for. */
  showStage(stage: string, fraction?: number): void {
    this.#progress?.show(stage, fraction);
  }

  clearProgress(): void {
    this.#progress?.clear();
  }

  /** Writes a command's last output, and makes the file appear. */
  async finish(output: Output, last: string = ""): Promise<void> {
    this.clearProgress();
    await output.write(last);
    await output.finish();
  }

  note(message: string): void {
    this.clearProgress();
    writeError(`circlesieve: ${message}\n`);
  }

  /** Not silenced by --quiet, because it qualifies the answer. */
  noteProbable(top: bigint): void {
    if (top >= PROVEN_BELOW) this.note(`from ${PROVEN_BELOW} up, these are probable primes (Baillie-PSW), not proven`);
  }

  /** Stops the job, which saves any checkpoint, and removes unfinished files. All is done when it returns. */
  close(): void {
    this.#abort.abort();
    this.clearProgress();
    for (const output of this.#outputs) output.discard();
    this.#ledger?.close();
  }
}
