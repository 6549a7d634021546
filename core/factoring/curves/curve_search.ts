/**
 * Searches for a divisor of a cofactor by ECM and p ± 1. The first attempts run on the calling thread, and the rest on
 * all threads.
 */

import { budgetOf, hostResources, mostThreads, type RunSettings, workerBytes } from "../../run/budget.ts";
import { runWork } from "../../run/run_work.ts";
import { runInSlices, type Slice } from "../../run/time_slices.ts";
import { roundUp } from "../../wasm/machine.ts";
import type { Cofactor } from "../factorization.ts";
import { isTooLongToSieve } from "../quadratic/sizes.ts";
import type { FactorSettings } from "../settings.ts";
import { type Attempt, ATTEMPTS } from "./attempts.ts";
import { boundsAt, LANES, outlookAfter, seriesNs, squareNs } from "./series.ts";
import { CURVE_BYTES, MOST_PLAN_BYTES, POOLED_CURVES_NS } from "./tuning.ts";

/** How far a search goes, and which attempts it makes. */
export interface SearchLimits {
  /** It ends when the series up to there would take longer than this, counting the cofactor's earlier attempts. */
  ns: number;
  /** Progress is reported as a share of this. */
  wholeNs: number;
  /** With a shard, only every `count`-th attempt is made. */
  shard?: { index: number; count: number };
}

/** The threads of a long search, and the memory that each has for keeping plans. */
export function planCurves(settings: RunSettings): { threads: number; planBytes: number } {
  const resources = hostResources();
  const threads = mostThreads(settings, resources, CURVE_BYTES);
  const each = (budgetOf(settings, resources, threads) - workerBytes(threads)) / threads;
  return { threads, planBytes: Math.min(MOST_PLAN_BYTES, each - CURVE_BYTES) };
}

/** The plans of the attempts that run before any pool take less than this. */
const FIRST_PLAN_BYTES = 2 ** 20;

export class CurveSearch {
  readonly #attempt = ATTEMPTS.open(null);

  constructor(private readonly slice: Slice) {}

  /** The divisor is that of the first attempt in the series to succeed, so it does not depend on the threads. */
  async split(cofactor: Cofactor, limits: SearchLimits, settings: FactorSettings): Promise<bigint | undefined> {
    const { n } = cofactor;
    const { ns, wholeNs, shard: { index, count } = { index: 1, count: 1 } } = limits;
    const { signal, awaitWorkers } = settings;
    const square = squareNs(n);
    let next = LANES * (index - 1 + roundUp(Math.floor(cofactor.tried / LANES) - (index - 1), count));
    const fits = (limit: number): boolean => seriesNs(next + LANES, square) <= limit;

    function* attemptsUpTo(limit: number, planBytes: number): Generator<Attempt, void, void> {
      for (; fits(limit); next += LANES * count) yield { n, place: next, planBytes };
    }
    function watch(): void {
      signal?.throwIfAborted();
      if (!settings.onStatus) return;
      const { tried } = cofactor;
      const { b1, discriminants } = boundsAt(tried);
      const outlook = isTooLongToSieve(n) ? outlookAfter(tried, n) : undefined;
      settings.onStatus({
        cofactor: n,
        stage: "curves",
        fraction: wholeNs < Infinity ? seriesNs(tried, square) / wholeNs : undefined,
        activity: `${discriminants ? "p-1 and p+1" : `ECM curve ${tried + 1}`}, B1 = ${b1}`,
        outlook: outlook && { ...outlook, ns: outlook.ns / count / planCurves(settings).threads },
      });
    }
    function countFailure({ place }: Attempt): void {
      cofactor.tried = place + LANES;
      settings.journal?.noteAttempts(cofactor);
    }
    const read = (piece: Uint8Array): bigint => BigInt(new TextDecoder().decode(piece));

    const alone = awaitWorkers ? 0 : Math.min(ns, seriesNs(next, square) + POOLED_CURVES_NS);
    for (const attempt of attemptsUpTo(alone, FIRST_PLAN_BYTES)) {
      for await (const piece of runInSlices(this.#attempt(attempt), watch, this.slice)) return read(piece);
      countFailure(attempt);
    }
    if (!fits(ns)) return undefined;

    const plan = planCurves(settings);
    const isShort = ns - seriesNs(next, square) < 2 * POOLED_CURVES_NS;
    const threads = isShort ? 1 : plan.threads;
    const options = {
      threads,
      waiting: 1,
      ordered: true,
      ahead: true,
      signal,
      awaitWorkers,
      own: this.#attempt,
      watch,
    };
    for await (const { unit, piece } of runWork(ATTEMPTS, null, attemptsUpTo(ns, plan.planBytes), options)) {
      if (piece) return read(piece);
      countFailure(unit);
    }
  }
}
