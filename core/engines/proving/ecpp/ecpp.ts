/** Proves a probable prime by elliptic curves: the descent finds the chain, and each link gets its curve. */

import { MismatchError } from "../../../errors.ts";
import { abridged, bitLength, MAX_U64 } from "../../../foundation/arithmetic/integers.ts";
import { type Call, followAlone, type Script, ScriptRun, workOfCalls } from "../../../foundation/run/calls.ts";
import { reportFraction, type RunContext } from "../../../foundation/run/context.ts";
import { threadsFor } from "../../../foundation/run/policy.ts";
import { doneDetail, type QueryPlan, withoutSieve } from "../../../foundation/run/query_plan.ts";
import type { Work } from "../../../foundation/run/work.ts";
import { asShare, type Steps } from "../../../foundation/wasm/machine.ts";
import { faultInChain, type Step } from "../checking/ecpp_checker.ts";
import { DESCENT_SHARE, ecppBytes, ecppNs } from "../tuning.ts";
import type { CurvePoint } from "./curves.ts";
import { descend, type Descent, type DescentOptions } from "./descent.ts";
import { type Link, nextOf } from "./orders.ts";
import { ECPP_PROCEDURES } from "./procedures.ts";

/** A link, and its point once that has been found. */
export type Stage = Link & { point?: CurvePoint };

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
  yield* followAlone(ECPP_PROCEDURES, descend(n, { chain, stalled: [] }, options));
  for (const stage of chain) stage.point = yield* asShare(0, ECPP_PROCEDURES.curve(stage));
  return toSteps(chain);
}

/** About the fraction of a proof's time that a chain holds. */
function fractionDone(chain: Stage[]): number {
  const left = (n: bigint): number => n <= MAX_U64 ? 0 : ecppNs(bitLength(n)) / ecppNs(bitLength(chain[0].n));
  const shares = chain.map((stage) => (left(stage.n) - left(nextOf(stage))) * (stage.point ? 1 : DESCENT_SHARE));
  return Math.min(1, shares.reduce((sum, share) => sum + share, 0));
}

function threadsToCertify(n: bigint, context: RunContext): number {
  return threadsFor({ ns: ecppNs(bitLength(n)), bytes: ecppBytes(bitLength(n)) }, context);
}

/** Describes what `certify` would do, from the `chain` so far. */
export function explainCurves(n: bigint, context: RunContext, chain: Stage[] = []): QueryPlan {
  const [bits, threads, done] = [bitLength(n), threadsToCertify(n, context), fractionDone(chain)];
  return {
    ...withoutSieve("elliptic curves"),
    details: chain.length > 0 ? doneDetail(done) : {},
    threads,
    seconds: (1 - done) * ecppNs(bits) / threads / 1e9,
    bytes: threads * ecppBytes(bits),
  };
}

/**
 * The checked steps for a probable prime above 2^64, found on all the threads that pay. It goes on from the `descent`
 * so far, and calls `onChange` after each change to that.
 */
export async function certify(
  n: bigint,
  context: RunContext,
  descent: Descent<Stage> = { chain: [], stalled: [] },
  onChange?: () => void,
): Promise<Step[]> {
  const { chain } = descent;
  const unchecked = chain.filter(({ point }) => point);
  const run = new ScriptRun(ECPP_CALLS, threadsToCertify(n, context));
  let reported = 0;

  function noteChange(added?: Link): void {
    if (added) orderCurve(added);
    onChange?.();
    reported = Math.max(reported, fractionDone(chain));
    reportFraction(context, reported);
  }

  function orderCurve(stage: Stage): void {
    run.leaveBehind({ name: "curve", input: stage }, (point) => {
      stage.point = point as CurvePoint;
      // The stage may have been taken back meanwhile.
      if (chain.includes(stage)) noteChange();
    });
  }

  function* script(): Script<void> {
    chain.filter(({ point }) => !point).forEach(orderCurve);
    yield* descend(n, descent, { width: () => run.width, onChange: noteChange });
    // The points of an earlier run are checked again, and last, so that a series of short runs does so only once.
    for (const stage of unchecked) {
      run.leaveBehind({ name: "isValid", input: { ...stage, ...stage.point } }, (isValid) => {
        if (!isValid) orderCurve(stage);
      });
    }
  }

  await run.follow(script(), context);
  return toSteps(chain);
}
