/** The library's call that tells whether it has its threads. */

import type { Thread } from "../host/contract.ts";
import { HOST } from "../host/host.ts";
import { VERDICTS } from "../long_numbers/verdicts.ts";
import { mostThreads } from "../run/budget.ts";
import type { FromWorker, ToWorker } from "../run/messages.ts";
import { causeOf } from "../store/files.ts";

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
  if (!HOST.canStartWorkers()) return { threads: 1, failure: "the workers' script is missing, or may not be loaded" };
  let worker: Thread<ToWorker> | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const failure = await new Promise<string | undefined>((resolve) => {
    const fail = (cause?: string): void => resolve(`a worker could not start: ${cause || "its script did not load"}`);
    timer = setTimeout(fail, PATIENCE_MS, "it did not answer");
    worker = HOST.startWorker<ToWorker, FromWorker>(
      (reply) => "failure" in reply ? fail(reply.failure) : resolve(undefined),
      fail,
    );
    worker.send({ work: VERDICTS.name, setup: null, modules: [], waiting: 1 });
  }).catch((error) => `a worker could not start: ${causeOf(error)}`);
  clearTimeout(timer);
  worker?.stop();
  return failure ? { threads: 1, failure } : { threads: mostThreads({}) };
}
