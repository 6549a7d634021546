/** Proves a probable prime by elliptic curves: the descent finds the chain, and each link gets its curve. */

import { abridged, bitLength, MAX_U64 } from "../../arithmetic/integers.ts";
import { MismatchError } from "../../errors.ts";
import { hostResources, mostThreads, type RunSettings } from "../../run/budget.ts";
import { CallPool } from "../../run/call_pool.ts";
import { type Call, followAlone, workOfCalls } from "../../run/calls.ts";
import { doneDetail, type Explanation, withoutSieve } from "../../run/explanation.ts";
import { WORKER_START_NS } from "../../run/tuning.ts";
import type { Work } from "../../run/work.ts";
import { asShare, type Steps } from "../../wasm/machine.ts";
import { faultInChain, type Step } from "../checking/ecpp_checker.ts";
import { DESCENT_SHARE, ecppBytes, ecppNs } from "../tuning.ts";
import type { CurvePoint } from "./curves.ts";
import { descend, type DescentOptions } from "./descent.ts";
import { type Link, nextOf } from "./orders.ts";
import { ECPP_PROCEDURES } from "./procedures.ts";

/** A link, and its point once that has been found. */
export type Stage = Link & { point?: CurvePoint };

export interface EcppSettings extends RunSettings {
  /** The chain so far, which is extended in place. */
  chain?: Stage[];
  /** Hears each change to the chain. */
  onChange?: () => void;
}

export const ECPP_CALLS: Work<null, Call> = workOfCalls("ecpp", ECPP_PROCEDURES);

/** Joins stages whose curves the checker has accepted, and has it check the rest. */
function toSteps(chain: Stage[]): Step[] {
  const steps = chain.map(({ n, t, s, point }) => ({ n, t, s, ...point! }));
  const fault = faultInChain(steps);
  if (fault) throw new MismatchError(`the certificate for ${abridged(chain[0].n)} is invalid: ${fault}`);
  return steps;
}

/** The checked steps for a probable prime above 2^64, found on this thread alone. */
export function* certifyAlone(n: bigint, options?: DescentOptions): Steps<Step[]> {
  const chain: Stage[] = [];
  yield* followAlone(ECPP_PROCEDURES, descend(n, chain, options));
  for (const stage of chain) stage.point = yield* asShare(0, ECPP_PROCEDURES.curve(stage));
  return toSteps(chain);
}

/** About the fraction of a proof's time that a chain holds. */
function fractionDone(chain: Stage[]): number {
  const left = (n: bigint): number => n <= MAX_U64 ? 0 : ecppNs(bitLength(n)) / ecppNs(bitLength(chain[0].n));
  const shares = chain.map((stage) => (left(stage.n) - left(nextOf(stage))) * (stage.point ? 1 : DESCENT_SHARE));
  return Math.min(1, shares.reduce((sum, share) => sum + share, 0));
}

function threadsToCertify(n: bigint, settings: RunSettings): number {
  const worthwhile = settings.awaitWorkers ? Infinity : Math.floor(ecppNs(bitLength(n)) / 2 / WORKER_START_NS);
  return worthwhile > 1 ? Math.min(worthwhile, mostThreads(settings, hostResources(), ecppBytes(bitLength(n)))) : 1;
}

/** Describes what `certify` would do, from the `chain` so far. */
export function explainCurves(n: bigint, settings: RunSettings, chain: Stage[] = []): Explanation {
  const [bits, threads, done] = [bitLength(n), threadsToCertify(n, settings), fractionDone(chain)];
  return {
    ...withoutSieve("elliptic curves"),
    details: chain.length > 0 ? doneDetail(done) : {},
    threads,
    seconds: (1 - done) * ecppNs(bits) / threads / 1e9,
    bytes: threads * ecppBytes(bits),
  };
}

/** The checked steps for a probable prime above 2^64, found on all the threads that pay. */
export async function certify(n: bigint, settings: EcppSettings): Promise<Step[]> {
  const { chain = [] } = settings;
  const unchecked = chain.filter(({ point }) => point);
  const pool = new CallPool(ECPP_PROCEDURES, ECPP_CALLS, threadsToCertify(n, settings), settings);
  let reported = 0;

  function report(): void {
    settings.onChange?.();
    settings.onProgress?.(reported = Math.max(reported, fractionDone(chain)));
  }

  function orderCurve(stage: Stage): void {
    pool.leaveBehind({ name: "curve", input: stage }, (point) => {
      stage.point = point as CurvePoint;
      report();
    });
  }

  function onChange(added?: Link): void {
    if (added) orderCurve(added);
    report();
  }

  try {
    chain.filter(({ point }) => !point).forEach(orderCurve);
    await pool.follow(descend(n, chain, { width: () => pool.width, onChange }));
    // The points of an earlier run are checked again, and last, so that a series of short runs does so only once.
    for (const stage of unchecked) {
      pool.leaveBehind({ name: "isValid", input: { ...stage, ...stage.point } }, (isValid) => {
        if (!isValid) orderCurve(stage);
      });
    }
    await pool.drain();
    return toSteps(chain);
  } finally {
    pool.close();
  }
}
