/**
 * What a command works with while it runs: its inputs, its outputs, its progress line, and what an interruption must
 * tidy up.
 */

import { PROVEN_BELOW } from "../../../core/arithmetic/primality.ts";
import { InputError } from "../../../core/errors.ts";
import type { Interval } from "../../../core/jobs/job.ts";
import type { QueryOptions } from "../../../core/queries/query.ts";
import type { Explanation } from "../../../core/run/explanation.ts";
import { attempt, folderOf, linksFrom } from "../../../core/store/files.ts";
import type { SpillBuffer } from "../../../core/store/spill_buffer.ts";
import type { Inputs } from "../../input/inputs.ts";
import type { Syntax } from "../../input/options.ts";
import { isStandardOutput, Output, temporaryFolder } from "../../output/output.ts";
import { ProgressLine } from "../../output/progress_line.ts";
import { writeError } from "../../process/streams.ts";
import { SYSTEM } from "../../process/system.ts";

export interface Command extends Syntax {
  /** Returns the exit code, or nothing for 0. */
  run(context: CommandContext): Promise<number | void>;
}

/** One name for every spelling of a path, whether or not the file exists yet. */
function identify(path: string): string {
  let name = linksFrom(path).at(-1)!;
  const folder = folderOf(name);
  attempt(() => name = `${SYSTEM.realPath(folder || ".")}/${name.slice(folder.length)}`);
  return name;
}

export class CommandContext {
  #abort?: AbortController;
  readonly #outputs: Output[] = [];
  #buffer?: SpillBuffer;
  #progress?: ProgressLine;
  /** Whether stopping the job has saved its checkpoint. */
  #isSaved = false;
  #hasNotedProbable = false;

  constructor(readonly inputs: Inputs) {}

  /**
   * Opens an output. Call it after the inputs are checked and before the work, so that either kind of error comes at
   * once.
   */
  async open(path: string | undefined = this.inputs.text("output"), followLinks?: boolean): Promise<Output> {
    const output = new Output();
    this.#outputs.push(output);
    await output.open(path, followLinks);
    return output;
  }

  /** The path that --checkpoint gives. Throws if a job could not be resumed from it. */
  checkpoint(): string | undefined {
    const checkpoint = this.inputs.text("checkpoint");
    const path = this.inputs.text("output");
    if (checkpoint === "-") throw new InputError('--checkpoint "-" cannot be resumed from: name a file');
    if (checkpoint && path && identify(checkpoint) === identify(path)) {
      throw new InputError(`--checkpoint and --output both name ${path}: they must differ`);
    }
    return checkpoint;
  }

  /**
   * A buffer that spills to the disk of the checkpoint or of the output file, and otherwise to the temporary folder.
   */
  async openSpillBuffer(): Promise<SpillBuffer> {
    const buffers = await import("../../../core/store/spill_buffer.ts");
    return this.#buffer = new buffers.SpillBuffer(() => {
      const beside = this.inputs.text("checkpoint") ?? this.#outputs[0]?.target;
      return beside === undefined ? temporaryFolder() : folderOf(linksFrom(beside).at(-1)!);
    });
  }

  /**
   * The settings for a job over `interval`, with a progress line if standard error is a terminal. A job that `streams`
   * its output to a terminal gets none.
   */
  settings(interval?: Interval, streams: boolean = false): QueryOptions {
    const settings = {
      ...this.inputs.settings(),
      signal: (this.#abort ??= new AbortController()).signal,
      mayBlockEventLoop: true,
      onSaved: () => this.#isSaved = true,
    };
    if (this.inputs.has("quiet") || !SYSTEM.isTerminal("stderr")) return settings;
    if (streams && isStandardOutput(this.inputs.text("output")) && SYSTEM.isTerminal("stdout")) return settings;
    const progress = this.#progress = new ProgressLine(interval && Number(interval.stop - interval.start + 1n));
    return { ...settings, onProgress: (fraction) => progress.update(fraction) };
  }

  /** With --verify, the function that reports which two routes agreed. */
  verifier(): ((routes: string) => void) | undefined {
    if (!this.inputs.has("verify")) return undefined;
    return (routes) => this.inputs.has("quiet") ? undefined : this.note(`verified: ${routes}`);
  }

  /** Prints a plan. It goes to standard output whatever -o says, so that a plan never replaces a result. */
  async explain(explanation: Explanation): Promise<void> {
    const { describePlan } = await import("../../output/plan.ts");
    await this.finish(await this.open("-"), describePlan(explanation, this.inputs.has("json")));
  }

  /** Shows the progress of a stage whose end may be unknown. `settings` must have been called. */
  showStage(stage: string, whole?: { fraction: number; secondsLeft: number }): void {
    this.#progress?.show(stage, whole?.fraction, whole?.secondsLeft);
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

  /**
   * Warns, once, if the answer rests on probable primes. --quiet does not silence this, because it qualifies the
   * answer.
   */
  noteProbable(top: bigint): void {
    if (top < PROVEN_BELOW || this.#hasNotedProbable) return;
    this.#hasNotedProbable = true;
    this.note(`from ${PROVEN_BELOW} up, these are probable primes (Baillie-PSW), not proven`);
  }

  /** What to tell the user of a job that was stopped before its end. */
  howToGoOn(): string {
    if (!this.#isSaved) return "give more time, or a --checkpoint to go on from";
    return `progress is saved in ${this.inputs.text("checkpoint")}. Run the same command again to go on`;
  }

  /** Stops the job, which saves any checkpoint, and then closes. It is synchronous, so the process may then exit. */
  interrupt(isByUser: boolean): void {
    this.#abort?.abort();
    if (isByUser && this.#isSaved) this.note(this.howToGoOn());
    this.close();
  }

  /** Removes unfinished files. */
  close(): void {
    this.clearProgress();
    for (const output of this.#outputs) output.discard();
    this.#buffer?.close();
  }
}
