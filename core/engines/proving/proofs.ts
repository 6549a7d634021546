/** Proves or refutes each of a list of numbers. Threads share the short proofs out, and work on a long one together. */

import { InputError } from "../../errors.ts";
import { bitLength, max } from "../../foundation/arithmetic/integers.ts";
import { PROVEN_BELOW } from "../../foundation/arithmetic/primality.ts";
import { mostThreads } from "../../foundation/run/budget.ts";
import { forStage, type RunContext, unreported } from "../../foundation/run/context.ts";
import { type QueryPlan, withoutSieve } from "../../foundation/run/query_plan.ts";
import { runWork } from "../../foundation/run/run_work.ts";
import { finishInSlices } from "../../foundation/run/time_slices.ts";
import { WORKER_START_NS } from "../../foundation/run/tuning.ts";
import { pieceOf, type Pieces, type Work } from "../../foundation/run/work.ts";
import { asShare, type Steps } from "../../foundation/wasm/machine.ts";
import { certify, certifyAlone, explainCurves } from "./ecpp/ecpp.ts";
import { notPrimeAfterAll } from "./ecpp/square_roots.ts";
import { beyondCurves, isBeyondCurves, NO_QUICK_PROOF, quickRouteFor, settleQuickly } from "./routes.ts";
import { ecppBytes, ecppNs, MAX_ECPP_BITS } from "./tuning.ts";
import { assignVerdicts, testBytes, UNPROVABLE, type VerdictUnit } from "./verdicts.ts";

/** Whether n is prime, by a proof on this thread. Throws InputError if it may be, and is too long to prove. */
export function* proveAlone(n: bigint): Steps<boolean> {
  const verdict = yield* asShare(0, settleQuickly(n));
  if (verdict === undefined) yield* certifyAlone(n);
  return verdict ?? true;
}

/** The output of a unit for a number. One that is beyond the curves has a unit of its own. */
function* outputFor(n: bigint): Steps<number> {
  try {
    if (isBeyondCurves(n)) return Number(yield* settleQuickly(n));
  } catch (error) {
    if (error instanceof InputError) return UNPROVABLE;
    throw error;
  }
  const isPrime = yield* proveAlone(n);
  yield 1;
  return Number(isPrime);
}

export const PROOFS: Work<null, VerdictUnit> = {
  name: "proofs",
  modules: [],
  open: () =>
    function* ({ numbers }): Pieces {
      const verdicts = [];
      for (const n of numbers) {
        verdicts.push(yield* asShare(1 / numbers.length, outputFor(n)));
      }
      yield pieceOf(verdicts);
    },
};

/** About the nanoseconds that proving n takes on one thread. */
export function proofNs(n: bigint): number {
  return n < PROVEN_BELOW ? 1000 : ecppNs(Math.min(MAX_ECPP_BITS, bitLength(n)));
}

function sumOfCosts(numbers: bigint[]): number {
  return numbers.reduce((sum, n) => sum + proofNs(n), 0);
}

async function proveTogether(n: bigint, context: RunContext): Promise<boolean> {
  const verdict = await finishInSlices(settleQuickly(n), context);
  if (verdict === undefined) await certify(n, context);
  return verdict ?? true;
}

function proveApart(numbers: bigint[], context: RunContext): AsyncGenerator<boolean[], void, void> {
  const demand = {
    grainOf: () => 1,
    nsOf: sumOfCosts,
    bytes: isBeyondCurves(numbers[0]) ? testBytes(numbers) : ecppBytes(bitLength(numbers.reduce(max))),
    refusalOf: (n: bigint) => beyondCurves(n, NO_QUICK_PROOF),
  };
  return runWork(assignVerdicts(PROOFS, numbers, demand, context), context);
}

/** Yields whether each number is prime, in order. Throws InputError on coming to one that is too long to prove. */
export async function* findProofs(numbers: bigint[], context: RunContext): AsyncGenerator<boolean[], void, void> {
  const whole = sumOfCosts(numbers);
  // A proof that would keep the other threads waiting gets them all.
  const longNs = Math.max(4 * WORKER_START_NS, whole / 4 / mostThreads(context));
  const kindOf = (n: bigint): string => isBeyondCurves(n) ? "quick" : proofNs(n) > longNs ? "long" : "short";
  for (let at = 0, done = 0; at < numbers.length;) {
    let end = at + 1;
    const kind = kindOf(numbers[at]);
    while (kind !== "long" && end < numbers.length && kindOf(numbers[end]) === kind) end++;
    const run = numbers.slice(at, end);
    const share = sumOfCosts(run) / whole;
    const stage = forStage(context, done, Math.min(1, done + share));
    yield* kind === "long" ? [[await proveTogether(run[0], stage)]] : proveApart(run, stage);
    done += share;
    at = end;
  }
}

/** Proves some probable primes, and yields how many of them, from the first on, are then certain. */
export async function* proveAll(primes: bigint[], context: RunContext): AsyncGenerator<number, void, void> {
  if (primes.every((prime) => prime < PROVEN_BELOW)) return yield primes.length;
  let count = 0;
  for await (const verdicts of findProofs(primes, context)) {
    if (verdicts.includes(false)) throw notPrimeAfterAll(primes[count + verdicts.indexOf(false)]);
    count += verdicts.length;
    yield count;
  }
}

/** Resolves once all the probable primes are proven. */
export async function confirmPrimes(primes: bigint[], context: RunContext): Promise<void> {
  for await (const _count of proveAll(primes, context));
}

/** Describes the proof of one number. */
export async function explainProof(n: bigint, context: RunContext): Promise<QueryPlan> {
  const route = await finishInSlices(quickRouteFor(n), unreported(context));
  if (route) {
    return { ...withoutSieve(route.method), engine: "quick proof", seconds: route.ns / 1e9, bytes: testBytes([n]) };
  }
  if (isBeyondCurves(n)) throw beyondCurves(n, NO_QUICK_PROOF);
  return explainCurves(n, context);
}
