/**
 * Searches for a divisor of a cofactor by ECM and p ± 1. The first attempts run on the calling thread, and the rest on
 * all threads.
 */

import { threadBudget } from "../../../foundation/run/budget.ts";
import type { RunContext } from "../../../foundation/run/context.ts";
import { ENDLESS, Ledger, numbered } from "../../../foundation/run/ledger.ts";
import { threadsFor } from "../../../foundation/run/policy.ts";
import { runWork } from "../../../foundation/run/run_work.ts";
import { POOLED_SLICE_MS } from "../../../foundation/run/tuning.ts";
import { roundUp } from "../../../foundation/wasm/machine.ts";
import type { FactorContext } from "../context.ts";
import type { Cofactor } from "../factorization.ts";
import { isTooLongToSieve } from "../quadratic/sizes.ts";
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

/** The threads of a search that may take `ns`, and the memory that each has for keeping plans. */
export function planCurves(context: RunContext, ns: number = Infinity): { threads: number; planBytes: number } {
  const threads = threadsFor({ ns, bytes: CURVE_BYTES }, context);
  const room = ns <= POOLED_CURVES_NS ? FIRST_PLAN_BYTES : threadBudget(context, threads) - CURVE_BYTES;
  return { threads, planBytes: Math.min(MOST_PLAN_BYTES, room) };
}

/** The plans of the attempts that run before any pool take less than this. */
const FIRST_PLAN_BYTES = 2 ** 20;

/** How many of 0, 1, 2, … fit before the first that does not. More than any search could make count as Infinity. */
function countFitting(fits: (made: number) => boolean): number {
  let above = 1;
  while (fits(above - 1)) {
    above *= 2;
    if (above > 2 ** 32) return Infinity;
  }
  let count = 0;
  for (let step = above / 2; step >= 1; step /= 2) if (fits(count + step - 1)) count += step;
  return count;
}

export class CurveSearch {
  readonly #attempt = ATTEMPTS.open(null);

  /** The divisor is that of the first attempt in the series to succeed, so it does not depend on the threads. */
  async split(cofactor: Cofactor, limits: SearchLimits, context: FactorContext): Promise<bigint | undefined> {
    const { n } = cofactor;
    const { ns, wholeNs, shard: { index, count } = { index: 1, count: 1 } } = limits;
    const square = squareNs(n);
    const stride = LANES * count;
    let next = LANES * (index - 1 + roundUp(Math.floor(cofactor.tried / LANES) - (index - 1), count));

    function* attemptsFrom(first: number, attempts: number, planBytes: number): Generator<Attempt, void, void> {
      for (let made = 0; made < attempts; made++) yield { n, place: first + stride * made, planBytes };
    }
    let reportDue = 0;
    function report(): void {
      // The first attempts take less time than a report.
      if (!context.report || performance.now() < reportDue) return;
      reportDue = performance.now() + POOLED_SLICE_MS;
      const { tried } = cofactor;
      const { b1, discriminants } = boundsAt(tried);
      const outlook = isTooLongToSieve(n) ? outlookAfter(tried, n) : undefined;
      context.report({
        cofactor: n,
        stage: "curves",
        fraction: wholeNs < Infinity ? seriesNs(tried, square) / wholeNs : undefined,
        activity: `${discriminants ? "p-1 and p+1" : `ECM curve ${tried + 1}`}, B1 = ${b1}`,
        outlook: outlook && { ...outlook, ns: outlook.ns / count / planCurves(context).threads },
      });
    }

    // Most numbers fall to the first attempts, so the policy is told of those alone before it is told of the rest.
    for (const limit of [Math.min(ns, seriesNs(next, square) + POOLED_CURVES_NS), ns]) {
      const first = next;
      const attempts = countFitting((made) => seriesNs(first + stride * made + LANES, square) <= limit);
      if (attempts === 0) continue;
      const { threads, planBytes } = planCurves(context, Math.floor(limit - seriesNs(next, square)));
      const assignment = {
        work: ATTEMPTS,
        setup: null,
        units: attemptsFrom(first, attempts, planBytes),
        ledger: new Ledger(numbered("attempts", 0, attempts < Infinity ? attempts : ENDLESS)),
        coverOf: ({ place }: Attempt) => numbered("attempts", (place - first) / stride),
        threads,
        ahead: true,
        own: this.#attempt,
      };
      for await (const { unit, piece } of runWork(assignment, { ...context, report })) {
        if (piece) return BigInt(new TextDecoder().decode(piece));
        cofactor.tried = unit.place + LANES;
        context.journal?.noteEffort(cofactor);
      }
      next += stride * attempts;
    }
  }
}
