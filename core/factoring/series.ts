/** Runs the series of attempts on a part: the first on the caller's thread, and the rest on all. */

import { hostResources, mostThreads } from "../run/budget.ts";
import { runWork } from "../run/run_work.ts";
import { openSlice, runInSlices } from "../run/time_slices.ts";
import type { UnitRunner } from "../run/work.ts";
import { type Attempt, attemptCost, ATTEMPTS, attemptsOn, boundsOf } from "./attempts.ts";
import type { Part } from "./factorization.ts";
import type { FactoringMachine } from "./kernels.ts";
import { isTooLongToSieve } from "./quadratic/sizes.ts";
import type { FactorSettings } from "./settings.ts";
import { CURVE_BYTES, HOPELESS_CURVES, POOLED_CURVES_NS } from "./tuning.ts";

export class Series {
  readonly #attempt: UnitRunner<Attempt>;
  readonly #slice = openSlice();

  constructor(machine: FactoringMachine) {
    this.#attempt = attemptsOn(machine);
  }

  /** Makes attempts until `ns` are spent on the part. The first to succeed counts, however many threads there are. */
  async split(part: Part, ns: number, settings: FactorSettings): Promise<bigint | undefined> {
    const { n } = part;
    const { signal, awaitWorkers } = settings;
    let spent = 0;
    let next = 0;
    for (; next < part.tried; next++) spent += attemptCost({ n, index: next });
    function* attemptsUpTo(limit: number): Generator<Attempt, void, void> {
      for (let attempt; spent + attemptCost(attempt = { n, index: next }) <= limit; next++) {
        spent += attemptCost(attempt);
        yield attempt;
      }
    }
    function watch(attempt: Attempt = { n, index: part.tried }): void {
      signal?.throwIfAborted();
      const { b1, pMinus1 } = boundsOf(attempt);
      const beyondReach = isTooLongToSieve(n) && part.tried >= HOPELESS_CURVES;
      settings.onStage?.({
        part: n,
        activity: `${pMinus1 ? "p-1" : `ECM curve ${part.tried + 1}`}, B1 = ${b1}`,
        beyondReach,
      });
    }
    function countFailure(): void {
      part.tried++;
      settings.journal?.noteAttempts(part);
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
