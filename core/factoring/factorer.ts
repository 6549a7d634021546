/** Splits numbers until all their parts are prime: by the quick ways, and then by curves. */

import { hostResources, mostThreads, type RunSettings } from "../run/budget.ts";
import { drive, openSlice } from "../run/drive.ts";
import { runWork } from "../run/work.ts";
import { type Attempt, attemptCost, ATTEMPTS, attemptsOn, boundsOf } from "./attempts.ts";
import type { Factorization, Part } from "./factorization.ts";
import { FactoringMachine } from "./kernels.ts";
import { splitByRho, splitClose } from "./quick.ts";
import { Ring } from "./ring.ts";
import { seeded } from "./seeded.ts";
import { HOPELESS_CURVES, POOLED_CURVES_NS } from "./tuning.ts";

/** What is being done to a part, for a person to see. */
export interface Stage {
  part: bigint;
  activity: string;
  /** Where the end can be foreseen. */
  fraction?: number;
  /** Only luck can split it now. */
  beyondReach?: boolean;
}

export interface FactorSettings extends RunSettings {
  onStage?(stage: Stage): void;
}

/** What a thread's plans and points take, at the largest bounds. */
const CURVE_BYTES = 8 * 2 ** 20;

/** It keeps its machine and its plans from one number to the next, and takes one at a time. */
export class Factorer {
  readonly machine: FactoringMachine = new FactoringMachine();
  readonly #attempt = attemptsOn(this.machine);
  readonly #slice = openSlice();

  /** Goes on with the factorization, which holds all that was found however this ends. */
  async complete(factorization: Factorization, settings: FactorSettings): Promise<void> {
    for (let part; (part = factorization.parts[0]);) {
      settings.signal?.throwIfAborted();
      factorization.split(this.#splitQuickly(part) ?? (await this.#splitByCurves(part, Infinity, settings))!);
    }
  }

  #splitQuickly({ n, tried }: Part): bigint | undefined {
    return (tried === 0 ? splitByRho(new Ring(this.machine, n), BigInt(1 + seeded(n, -1) % 1000)) : undefined) ??
      splitClose(n);
  }

  /** Makes attempts until `ns` are spent on the part. The first to succeed counts, however many threads there are. */
  async #splitByCurves(part: Part, ns: number, settings: FactorSettings): Promise<bigint | undefined> {
    const { n } = part, { signal, awaitWorkers } = settings;
    let spent = 0, next = 0;
    for (; next < part.tried; next++) spent += attemptCost({ n, index: next });
    function* attemptsUpTo(limit: number): Generator<Attempt, void, void> {
      for (let attempt; spent + attemptCost(attempt = { n, index: next }) <= limit; next++) {
        spent += attemptCost(attempt);
        yield attempt;
      }
    }
    function watch(attempt: Attempt = { n, index: part.tried }): void {
      signal?.throwIfAborted();
      const { b1, pMinus1 } = boundsOf(attempt), beyondReach = ns === Infinity && part.tried >= HOPELESS_CURVES;
      settings.onStage?.({
        part: n,
        activity: `${pMinus1 ? "p-1" : `ECM curve ${part.tried + 1}`}, B1 = ${b1}`,
        beyondReach,
      });
    }
    const read = (piece: Uint8Array): bigint => BigInt(new TextDecoder().decode(piece));

    for (const attempt of attemptsUpTo(Math.min(ns, awaitWorkers ? 0 : spent + POOLED_CURVES_NS))) {
      for await (const piece of drive(this.#attempt(attempt), () => watch(), this.#slice)) return read(piece);
      part.tried++;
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
      part.tried++;
    }
  }
}
