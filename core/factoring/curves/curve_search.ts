/**
 * Searches for a divisor of a cofactor by ECM and p − 1. The first attempts run on the calling thread, and the rest on
 * all threads.
 */

import { hostResources, mostThreads } from "../../run/budget.ts";
import { runWork } from "../../run/run_work.ts";
import { openSlice, runInSlices } from "../../run/time_slices.ts";
import type { UnitRunner } from "../../run/work.ts";
import type { Cofactor } from "../factorization.ts";
import type { FactoringMachine } from "../kernels.ts";
import { isTooLongToSieve } from "../quadratic/sizes.ts";
import type { FactorSettings } from "../settings.ts";
import { CURVE_BYTES, HOPELESS_CURVES, POOLED_CURVES_NS } from "../tuning.ts";
import { type Attempt, attemptCost, ATTEMPTS, attemptsOn, boundsOf } from "./attempts.ts";

export class CurveSearch {
  readonly #attempt: UnitRunner<Attempt>;
  readonly #slice = openSlice();

  constructor(machine: FactoringMachine) {
    this.#attempt = attemptsOn(machine);
  }

  /**
   * Makes attempts until `ns` have been spent on the cofactor, counting its earlier attempts. The divisor is that of
   * the first attempt in the series to succeed, so it does not depend on the number of threads. Progress is
   * reported as a share of `wholeNs`.
   */
  async split(
    cofactor: Cofactor,
    ns: number,
    settings: FactorSettings,
    wholeNs: number = ns,
  ): Promise<bigint | undefined> {
    const { n } = cofactor;
    const { signal, awaitWorkers } = settings;
    let spent = 0;
    let next = 0;
    for (; next < cofactor.tried; next++) spent += attemptCost({ n, index: next });
    // Attempts are paid for as they are handed out, and count as progress once they have failed.
    let failedNs = spent;
    function* attemptsUpTo(limit: number): Generator<Attempt, void, void> {
      while (true) {
        const attempt = { n, index: next };
        if (spent + attemptCost(attempt) > limit) return;
        spent += attemptCost(attempt);
        yield attempt;
        next++;
      }
    }
    function watch(attempt: Attempt = { n, index: cofactor.tried }): void {
      signal?.throwIfAborted();
      const { b1, pMinus1 } = boundsOf(attempt);
      const beyondReach = isTooLongToSieve(n) && cofactor.tried >= HOPELESS_CURVES;
      settings.onStatus?.({
        cofactor: n,
        stage: "curves",
        fraction: wholeNs < Infinity ? failedNs / wholeNs : undefined,
        activity: `${pMinus1 ? "p-1" : `ECM curve ${cofactor.tried + 1}`}, B1 = ${b1}`,
        beyondReach,
      });
    }
    function countFailure(): void {
      failedNs += attemptCost({ n, index: cofactor.tried++ });
      settings.journal?.noteAttempts(cofactor);
    }
    const read = (piece: Uint8Array): bigint => BigInt(new TextDecoder().decode(piece));

    for (const attempt of attemptsUpTo(Math.min(ns, awaitWorkers ? 0 : spent + POOLED_CURVES_NS))) {
      for await (const piece of runInSlices(this.#attempt(attempt), () => watch(), this.#slice)) return read(piece);
      countFailure();
    }
    if (spent + attemptCost({ n, index: next }) > ns) return undefined;
    const threads = ns - spent < 2 * POOLED_CURVES_NS ? 1 : mostThreads(settings, hostResources(), CURVE_BYTES);
    const options = {
      threads,
      waiting: 1,
      ordered: true,
      ahead: true,
      signal,
      awaitWorkers,
      own: this.#attempt,
      watch: () => watch(),
    };
    for await (const { piece } of runWork(ATTEMPTS, null, attemptsUpTo(ns), options)) {
      if (piece) return read(piece);
      countFailure();
    }
  }
}
