/**
 * Keeps the number of live Wasm memories within what the host allows. A running call or an open sequence has two or
 * three, and a worker has one. Where the host sets no limit, nothing here has any effect.
 */

import { HOST } from "../../host/host.ts";

const LIMITED = { calls: 12, sequences: 12, workers: 48 };
const UNLIMITED = { calls: Infinity, sequences: Infinity, workers: Infinity };

/** The most of each that may hold memories at one time. Tests lower them. */
export const QUOTAS: typeof LIMITED = { ...HOST.limitsMemories ? LIMITED : UNLIMITED };

let runningCalls = 0;
/** Each starts a call that is waiting, and they are in the order of arrival. */
const waitingCalls = new Set<() => void>();

function waitForTurn(signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve, reject) => {
    function start(): void {
      signal?.removeEventListener("abort", leave);
      resolve();
    }
    function leave(): void {
      waitingCalls.delete(start);
      reject(signal!.reason);
    }
    signal?.throwIfAborted();
    signal?.addEventListener("abort", leave, { once: true });
    waitingCalls.add(start);
  });
}

/**
 * Returns the error, after making it let go of the call that it ended. Until V8 has formatted an error's stack, the
 * stack holds every frame's receiver. An abort or a throw inside a callback would keep the call's memories alive that
 * way.
 */
export function unpinned(error: unknown): unknown {
  if (error instanceof Error) void error.stack;
  return error;
}

/** Runs a call, once fewer than the quota are running. An abort ends its wait. */
export async function inTurn<Result>(signal: AbortSignal | undefined, call: () => Promise<Result>): Promise<Result> {
  if (runningCalls < QUOTAS.calls) runningCalls++;
  else await waitForTurn(signal);
  try {
    return await call();
  } catch (error) {
    throw unpinned(error);
  } finally {
    // The turn passes straight to the next call, so that no newcomer can take it first.
    const [next] = waitingCalls;
    waitingCalls.delete(next);
    if (next) next();
    else runningCalls--;
  }
}

/** Each closes a sequence that is open and is not being read. The one that was read longest ago is first. */
const restingSequences = new Set<() => void>();

/** Notes that a sequence is at rest. If too many are, the one that has rested longest is closed. */
export function rest(close: () => void): void {
  if (QUOTAS.sequences === Infinity) return;
  restingSequences.add(close);
  if (restingSequences.size <= QUOTAS.sequences) return;
  const [oldest] = restingSequences;
  restingSequences.delete(oldest);
  oldest();
}

/** Notes that a sequence is no longer at rest. */
export function wake(close: () => void): void {
  restingSequences.delete(close);
}
