/** Proves or refutes each of a list of numbers. Threads share the short proofs out, and work on a long one together. */

import { bitLength, max } from "../arithmetic/integers.ts";
import { PROVEN_BELOW } from "../arithmetic/primality.ts";
import { hostResources, mostThreads, type RunSettings } from "../run/budget.ts";
import { type Explanation, withoutSieve } from "../run/explanation.ts";
import { runWork } from "../run/run_work.ts";
import { finishInSlices } from "../run/time_slices.ts";
import { WORKER_START_NS } from "../run/tuning.ts";
import { pieceOf, type Pieces, valuesOf, type Work } from "../run/work.ts";
import { asShare } from "../wasm/machine.ts";
import { certify, certifyAlone, explainCurves } from "./ecpp/ecpp.ts";
import { beyondCurves, isBeyondCurves, NO_QUICK_PROOF, quickRouteFor, settleQuickly } from "./routes.ts";
import { ecppBytes, ecppNs, MAX_ECPP_BITS } from "./tuning.ts";

/** A unit should take about this long, to save messages. */
const UNIT_NS = 10e6;

/** Each unit is some numbers, and its output has 1 for each prime and 0 for each other. */
export const PROOFS: Work<null, bigint[]> = {
  name: "proofs",
  modules: [],
  open: () =>
    function* (numbers): Pieces {
      const verdicts = [];
      for (const n of numbers) {
        const verdict = yield* asShare(0, settleQuickly(n));
        if (verdict === undefined) yield* certifyAlone(n);
        verdicts.push(Number(verdict ?? true));
        yield 1 / numbers.length;
      }
      yield pieceOf(verdicts);
    },
};

/** Hears the fraction that is done of some of the numbers. */
type Watch = (fraction: number) => void;

function costOf(n: bigint): number {
  return n < PROVEN_BELOW ? 1000 : ecppNs(Math.min(MAX_ECPP_BITS, bitLength(n)));
}

function sumOfCosts(numbers: bigint[]): number {
  return numbers.reduce((sum, n) => sum + costOf(n), 0);
}

async function* proveTogether(n: bigint, settings: RunSettings, watch: Watch): AsyncGenerator<boolean[], void, void> {
  const verdict = await finishInSlices(settleQuickly(n), (fraction) => {
    settings.signal?.throwIfAborted();
    watch(fraction);
  });
  if (verdict === undefined) await certify(n, { ...settings, onProgress: watch });
  yield [verdict ?? true];
}

async function* proveApart(
  numbers: bigint[],
  settings: RunSettings,
  watch: Watch,
): AsyncGenerator<boolean[], void, void> {
  const { signal, awaitWorkers } = settings;
  const units: bigint[][] = [];
  let ns = 0;
  let unitEnd = 0;
  for (const n of numbers) {
    if (ns >= unitEnd) [units[units.length], unitEnd] = [[], ns + UNIT_NS];
    units.at(-1)!.push(n);
    ns += costOf(n);
  }
  const worthwhile = Math.min(units.length, awaitWorkers ? Infinity : Math.floor(ns / 2 / WORKER_START_NS));
  const bytes = ecppBytes(bitLength(numbers.reduce(max)));
  const threads = worthwhile > 1 ? Math.min(worthwhile, mostThreads(settings, hostResources(), bytes)) : 1;
  const options = { threads, waiting: 8, ordered: true, ahead: units.length > 8 * threads, signal, awaitWorkers };
  let done = 0;
  for await (const { piece } of runWork(PROOFS, null, units, options)) {
    if (piece) yield Array.from(valuesOf(piece), Boolean);
    else watch(++done / units.length);
  }
}

/**
 * Yields whether each number is prime, in order, some at a time. Throws InputError on coming to one that is too long to
 * prove.
 */
export async function* findProofs(numbers: bigint[], settings: RunSettings): AsyncGenerator<boolean[], void, void> {
  const whole = sumOfCosts(numbers);
  // A proof that would keep the other threads waiting gets them all.
  const longNs = Math.max(4 * WORKER_START_NS, whole / 4 / mostThreads(settings, hostResources()));
  const isLong = (n: bigint): boolean => costOf(n) > longNs || isBeyondCurves(n);
  for (let at = 0, done = 0; at < numbers.length;) {
    let end = at + 1;
    while (!isLong(numbers[at]) && end < numbers.length && !isLong(numbers[end])) end++;
    const run = numbers.slice(at, end);
    const share = sumOfCosts(run) / whole;
    const watch: Watch = (fraction) => settings.onProgress?.(Math.min(1, done + share * fraction));
    yield* isLong(run[0]) ? proveTogether(run[0], settings, watch) : proveApart(run, settings, watch);
    done += share;
    at = end;
  }
}

/** Describes the proof of one number. */
export async function explainProof(n: bigint, settings: RunSettings): Promise<Explanation> {
  const route = await finishInSlices(quickRouteFor(n), () => settings.signal?.throwIfAborted());
  if (route) return { ...withoutSieve(route.method), seconds: route.ns / 1e9 };
  if (isBeyondCurves(n)) throw beyondCurves(n, NO_QUICK_PROOF);
  return explainCurves(n, settings);
}
