/** What a command works with: its inputs, its outputs, its progress line, and what an interruption must tidy up. */

import type { Interval } from "../../../core/engines/jobs/job.ts";
import { InputError } from "../../../core/errors.ts";
import { type Primality, PROVEN_BELOW } from "../../../core/foundation/arithmetic/primality.ts";
import { type Progress, Slice } from "../../../core/foundation/run/context.ts";
import { COMMAND_SLICE_MS } from "../../../core/foundation/run/tuning.ts";
import { attempt, folderOf, linksFrom } from "../../../core/foundation/store/files.ts";
import type { SpillBuffer } from "../../../core/foundation/store/spill_buffer.ts";
import type { QueryOptions } from "../../../core/surface/queries/query.ts";
import type { ShardSet } from "../../../core/surface/queries/shards.ts";
import type { Inputs } from "../../input/inputs.ts";
import type { OptionName, Syntax } from "../../input/options.ts";
import { isStandardOutput, Output, temporaryFolder } from "../../output/output.ts";
import { ProgressLine } from "../../output/progress_line.ts";
import type { System } from "../../process/contract.ts";
import { nameOfInput, readChunks, writeError } from "../../process/streams.ts";
import { SYSTEM } from "../../process/system.ts";
import type { Planner } from "./long_jobs.ts";

/** A job that has run for this long is planned, to see whether it will take very long. */
const FORECAST_MS = 150;
/** A listing waits longer, since a reader such as `head` may want only its start. */
const STREAM_FORECAST_MS = 1500;

/** The alternative to a very long count of plain primes. */
export const BY_ESTIMATE = "--estimate would give an estimate at once";

export interface Command extends Syntax {
  /** Returns the exit code, or nothing for 0. */
  run(context: CommandContext): Promise<number | void>;
  /** Prints the answer of its shards, if that takes more than a reporter. */
  merge?(context: CommandContext, output: Output, set: ShardSet): Promise<number>;
}

/** One name for every spelling of a path, whether or not the file exists yet. */
function identify(path: string): string {
  let name = linksFrom(path).at(-1)!;
  const folder = folderOf(name);
  attempt(() => name = `${SYSTEM.realPath(folder || ".")}/${name.slice(folder.length)}`);
  return name;
}

export class CommandContext {
  /** Nothing but a signal needs the event loop, so the slices are long. */
  readonly slice: Slice = new Slice(COMMAND_SLICE_MS);
  #abort?: AbortController;
  readonly #outputs: Output[] = [];
  #buffer?: SpillBuffer;
  #progress?: ProgressLine;
  /** Whether stopping the job has saved its checkpoint. */
  #isSaved = false;
  #hasNotedProbable = false;
  #forecast?: { due: number; warn(): Promise<void> };
  #streams = false;
  #warned = Promise.resolve();
  #isClosed = false;

  constructor(readonly inputs: Inputs, readonly system: System) {}

  /** Opens an output. Call it after the inputs are checked and before the work, so that errors come at once. */
  async open(path: string | undefined = this.inputs.text("output"), followLinks?: boolean): Promise<Output> {
    const output = new Output(this.system);
    this.#outputs.push(output);
    await output.open(path, followLinks);
    return output;
  }

  /** Throws if two options of any of these groups name one file. */
  checkDistinct(...groups: OptionName[][]): void {
    for (const options of groups) {
      const seen = new Map<string, OptionName>();
      for (const option of options) {
        const path = this.inputs.text(option);
        if (!path || path === "-") continue;
        const other = seen.get(identify(path));
        if (other) throw new InputError(`--${other} and --${option} both name ${path}: they must differ`);
        seen.set(identify(path), option);
      }
    }
  }

  /** The path that --checkpoint gives. Throws if a job could not be resumed from it. */
  #checkpoint(): string | undefined {
    const checkpoint = this.inputs.text("checkpoint");
    if (checkpoint === "-") throw new InputError('--checkpoint "-" cannot be resumed from: name a file');
    this.checkDistinct(["checkpoint", "output"]);
    return checkpoint;
  }

  /** A buffer that spills beside the checkpoint or the output file, and otherwise to the temporary folder. */
  async openSpillBuffer(): Promise<SpillBuffer> {
    const buffers = await import("../../../core/foundation/store/spill_buffer.ts");
    this.#buffer = new buffers.SpillBuffer(() => {
      const beside = this.inputs.text("checkpoint") ?? this.#outputs[0]?.target;
      return beside === undefined ? temporaryFolder() : folderOf(linksFrom(beside).at(-1)!);
    });
    return this.#buffer;
  }

  /**
   * How the command's query is to run, with a progress line if standard error is a terminal. The query may cover an
   * `interval`. One that `streams` its output to a terminal gets no progress line.
   */
  options(interval?: Interval, streams: boolean = false): QueryOptions {
    const { inputs, system } = this;
    const isQuiet = inputs.has("quiet");
    this.#streams = streams;
    const showsOutput = streams && isStandardOutput(inputs.text("output")) && system.isTerminal("stdout");
    this.#progress = isQuiet || !system.isTerminal("stderr") || showsOutput
      ? undefined
      : new ProgressLine(system, interval && Number(interval.stop - interval.start + 1n));
    this.#abort ??= new AbortController();
    return {
      ...inputs.settings(),
      shard: inputs.shard(),
      checkpoint: this.#checkpoint(),
      signal: this.#abort.signal,
      slice: this.slice,
      onSaved: () => this.#isSaved = true,
      verify: inputs.has("verify") ? (routes) => isQuiet ? undefined : this.note(`verified: ${routes}`) : undefined,
      remark: (message) => this.note(message),
      report: isQuiet ? undefined : (progress) => this.#report(progress),
    };
  }

  /** The files that the operands name, or standard input if there are none, each with its name for messages. */
  sources(): { name: string; chunks: AsyncIterable<Uint8Array> }[] {
    const paths = this.inputs.operands(this.system.isTerminal("stdin") ? 1 : 0, Infinity);
    return (paths.length > 0 ? paths : ["-"]).map((path) => ({
      name: nameOfInput(path),
      chunks: readChunks(this.system, path),
    }));
  }

  /**
   * With --explain, prints the plan and resolves to true. The plan goes to standard output whatever -o says, so that it
   * never replaces a result. Otherwise the planner is kept, to warn of a job that will take very long.
   */
  async explains(planner: Planner, options: QueryOptions, alternative?: string): Promise<boolean> {
    if (!this.inputs.has("explain")) {
      this.foresee(planner, options, alternative);
      return false;
    }
    const { describePlan } = await import("../../output/plan.ts");
    await this.finish(await this.open("-"), describePlan(await planner(options), this.inputs.has("json")));
    return true;
  }

  /** Has the job that is about to run planned once it has run for a moment, which spares short jobs the planning. */
  foresee(planner: Planner, options: QueryOptions, alternative?: string): void {
    if (this.inputs.has("quiet")) return;
    const mayBeSaved = this.inputs.takes("checkpoint") && !this.inputs.has("checkpoint");
    const warn = async (): Promise<void> => {
      const { warningOf } = await import("./long_jobs.ts");
      const warning = await warningOf(planner, { ...options, report: undefined, timeLimit: undefined }, {
        mayBeSaved,
        alternative,
      });
      if (warning && !this.#isClosed) this.note(warning);
    };
    // The job itself reports whatever keeps it from being planned.
    this.#forecast = {
      due: performance.now() + (this.#streams ? STREAM_FORECAST_MS : FORECAST_MS),
      warn: () => warn().catch(() => {}),
    };
  }

  #report(progress: Progress): void {
    this.#progress?.show(progress);
    if (this.#forecast && performance.now() >= this.#forecast.due) this.forecast();
  }

  /** Warns now if the job is very long, unless that has been done. Resolves once it has. */
  forecast(): Promise<void> {
    this.#warned = this.#forecast?.warn() ?? this.#warned;
    this.#forecast = undefined;
    return this.#warned;
  }

  clearProgress(): void {
    this.#progress?.clear();
  }

  /** Writes a command's last output, and makes the file appear. */
  async finish(output: Output, last: string | Iterable<Uint8Array | string> = ""): Promise<void> {
    this.clearProgress();
    for (const chunk of typeof last === "string" ? [last] : last) await output.write(chunk);
    await output.finish();
  }

  note(message: string): void {
    this.clearProgress();
    writeError(this.system, `circlesieve: ${message}\n`);
  }

  /** Warns, once, if the answer rests on probable primes. That qualifies the answer, so --quiet keeps it. */
  notePrimality(primality: Primality): void {
    if (primality === "proven" || this.#hasNotedProbable) return;
    this.#hasNotedProbable = true;
    this.note(`from ${PROVEN_BELOW} up, these are probable primes (Baillie-PSW), not proven`);
  }

  /** What to tell the user of a job that was stopped before its end. */
  howToGoOn(): string {
    if (!this.#isSaved) {
      return `give more time${this.inputs.takes("checkpoint") ? ", or a --checkpoint to go on from" : ""}`;
    }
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
    this.#isClosed = true;
    this.clearProgress();
    for (const output of this.#outputs) output.discard();
    this.#buffer?.close();
  }
}
