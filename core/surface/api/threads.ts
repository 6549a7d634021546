/** The library's call that tells whether it has its threads. */

import { VERDICTS } from "../../engines/proving/verdicts.ts";
import { mostThreads } from "../../foundation/run/budget.ts";
import { workerThread } from "../../foundation/run/pool_threads.ts";
import { WORKERS } from "../../host/workers.ts";

/** A worker that has said nothing for this long is taken to run some other script. */
const PATIENCE_MS = 10_000;

/**
 * Starts a worker, to find out how many `threads` a long call can use here. Where workers cannot start, calls do all
 * their work on the calling thread: `threads` is then 1, and `failure` says why.
 *
 * ```ts
 * import { probeThreads } from "@circlesieve/circlesieve";
 *
 * const { failure } = await probeThreads();
 * if (failure) throw new Error(`circlesieve has no threads: ${failure}`);
 * ```
 */
export async function probeThreads(): Promise<{ threads: number; failure?: string }> {
  if (!WORKERS.canStartWorkers()) {
    return { threads: 1, failure: "the workers' script is missing, or may not be loaded" };
  }
  let timer: ReturnType<typeof setTimeout> | undefined;
  const worker = workerThread(VERDICTS, null, 1);
  const silence = new Promise<string>((resolve) => timer = setTimeout(resolve, PATIENCE_MS, "it did not answer"));
  const cause = await Promise.race([worker.ready, silence]);
  clearTimeout(timer);
  worker.close();
  const failure = cause !== true && `a worker could not start: ${cause || "its script did not load"}`;
  return failure ? { threads: 1, failure } : { threads: mostThreads({}) };
}
