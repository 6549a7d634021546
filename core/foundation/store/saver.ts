/** Saves the latest state of a job in its checkpoint: now and then, on an abort, and at the end. */

import type { RunContext } from "../run/context.ts";
import { AtomicFile, writeWhole } from "./atomic_file.ts";
import { attempt, causeOf } from "./files.ts";

/** The least time between two saves. A sieve's part takes about two seconds, so its saves are at most three apart. */
const MIN_INTERVAL_MS = 1000;
/** A save rewrites the whole file. The work between two saves takes at least this many times as long. */
const WORK_PER_SAVE = 10;

/** Runs a step that writes the checkpoint at `path`, and names that file in any failure. */
export function saving<Result>(path: string, step: () => Result): Result {
  try {
    return step();
  } catch (cause) {
    throw new Error(`Cannot save checkpoint ${path}: ${causeOf(cause)}`, { cause });
  }
}

/** Runs the job, and calls `save` however it ends. */
export async function savingAtEnd<Result>(
  { signal, onSaved }: RunContext,
  save: () => void,
  job: () => Promise<Result>,
): Promise<Result> {
  // The process may exit right after an abort, so the state is saved at once. A failure shows in the last save.
  const saveOnAbort = (): void => {
    if (attempt(save) === "") onSaved?.();
  };
  signal?.addEventListener("abort", saveOnAbort);
  try {
    return await job();
  } finally {
    signal?.removeEventListener("abort", saveOnAbort);
    save();
  }
}

export class Saver {
  /** Writes the latest state, if that is not yet on disk. */
  #unsaved?: () => Iterable<Uint8Array>;
  /** The time from which the next save may be made. */
  #due = -Infinity;
  readonly #begun = performance.now();

  constructor(private readonly path: string) {}

  /** Throws now if a save would fail later, and leaves the file as it is. */
  checkWritable(): void {
    saving(this.path, () => new AtomicFile(this.path, true).discard());
  }

  /** Notes a new state by the function that writes it, and saves it if a save is due, as the first is. */
  offer(write: () => Iterable<Uint8Array>): void {
    this.#unsaved = write;
    if (performance.now() >= this.#due) this.#save();
  }

  /** Runs the job, and saves its last state however it ends. */
  during<Result>(context: RunContext, job: () => Promise<Result>): Promise<Result> {
    return savingAtEnd(context, () => this.#save(), job);
  }

  #save(): void {
    const write = this.#unsaved;
    if (!write) return;
    const begun = performance.now();
    saving(this.path, () => writeWhole(this.path, write()));
    this.#unsaved = undefined;
    const now = performance.now();
    // The first saves come closer together, so that a run that is soon killed keeps half of its work.
    this.#due = now + Math.max(Math.min(MIN_INTERVAL_MS, now - this.#begun), WORK_PER_SAVE * (now - begun));
  }
}
