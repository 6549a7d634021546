/** The run context: all that a long call is told about how to run, as opposed to what to compute. */

import { HOST } from "../../host/host.ts";
import { SLICE_MS } from "./tuning.ts";

/** How far a call has come. An engine may add what it has found so far. */
export interface Progress {
  /** From 0 to 1. It is left out where the end cannot be foreseen. */
  fraction?: number;
  /** What is being done, for a person to see. */
  activity?: string;
  /** The engine's own estimate, where the rate so far would mislead. */
  secondsLeft?: number;
}

export interface Resources {
  /** The most threads that can run at once. */
  cores: number;
  /** The most threads that may be started, if that is not as the host has it. */
  maxThreads?: number;
  /** Bytes of memory, or Infinity where that is unknown. */
  memory: number;
  /** Whether threads may share memory, if that is not as the host has it. */
  sharesMemory?: boolean;
}

/** Decides how many threads work gets, and when they begin. policy.ts has the usual one. */
export interface ThreadPolicy {
  /** `nsOn` estimates the work's time on a number of threads. `most` takes a millisecond to find their limit. */
  choose(nsOn: (threads: number) => number, most: () => number, context: RunContext): number;
  /** The first unit waits for this. Each of the promises settles once a worker is ready, or has failed. */
  beforeWork?(workers: Promise<unknown>[]): Promise<unknown>;
}

export interface RunContext {
  signal?: AbortSignal;
  /** The seconds after which the call stops. deadline.ts turns this into an abort. */
  timeLimit?: number;
  /** That limit, once it has been turned into an abort. */
  allowedSeconds?: number;
  /** The most threads, and the most bytes that they may take together. */
  threads?: number;
  memory?: number;
  /** Is called up to many times a second, and may throw to stop the call. */
  report?(progress: Progress): void;
  /** The file in which progress is saved. */
  checkpoint?: string;
  /** Is called when an abort has been followed by a save, before the abort returns. */
  onSaved?(): void;
  /** The engine calls this after each unit of work that the checkpoint will keep. */
  onGain?(): void;
  /** The engine calls this once it has rebuilt what it had when the checkpoint was saved. */
  onResumed?(): void;
  /** The time slice of the calling thread. Calls that follow each other share one. */
  slice?: Slice;
  /** These two replace the usual policy and the host's own resources. */
  policy?: ThreadPolicy;
  resources?: Resources;
}

/** The time between two turns of the event loop. */
export class Slice {
  #end: number;

  constructor(public ms: number = SLICE_MS) {
    this.#end = performance.now() + ms;
  }

  get isOver(): boolean {
    return performance.now() >= this.#end;
  }

  /** Gives the event loop a turn, and starts the next slice. */
  async pause(): Promise<void> {
    await this.turn();
    this.#end = performance.now() + this.ms;
  }

  protected turn(): Promise<void> {
    return HOST.pause();
  }
}

/** Throws if the call has been aborted, and otherwise reports the `fraction` that is done. */
export function reportFraction({ signal, report }: RunContext, fraction: number): void {
  signal?.throwIfAborted();
  report?.({ fraction: Math.min(1, fraction) });
}

/** The context of a stage that takes the whole call from the fraction `from` to the fraction `to`. */
export function forStage<Context extends RunContext>(context: Context, from: number, to: number): Context {
  const { report } = context;
  const scaled = (fraction: number): number => fraction < 1 ? from + (to - from) * fraction : to;
  const inStage = (progress: Progress): void =>
    report!(progress.fraction === undefined ? progress : { ...progress, fraction: scaled(progress.fraction) });
  return { ...context, report: report && inStage };
}

/** The context of a step that is too small a part of the call to report its progress. */
export function unreported<Context extends RunContext>(context: Context): Context {
  return { ...context, report: undefined };
}

/** Runs a job that may abort itself by `stop`. The `signal` that the job is given follows the caller's too. */
export async function withOwnAbort<Result>(
  { signal }: RunContext,
  job: (stop: AbortController) => Promise<Result>,
): Promise<Result> {
  const stop = new AbortController();
  // AbortSignal.any would tie the job to the caller's signal, for as long as that lives.
  const passOn = (): void => stop.abort(signal!.reason);
  signal?.throwIfAborted();
  signal?.addEventListener("abort", passOn);
  try {
    return await job(stop);
  } finally {
    signal?.removeEventListener("abort", passOn);
  }
}
