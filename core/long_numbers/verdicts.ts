/** Tests a list of unrelated numbers for primality, two at a time, as work for threads. */

import { bitLength, max, MAX_U128 } from "../arithmetic/integers.ts";
import {
  hasSmallFactor,
  LUCAS_OVER_STRONG,
  passesLucasTest,
  passStrongTests,
  strongTestNs,
} from "../arithmetic/long/baillie_psw.ts";
import { pairingPays } from "../arithmetic/long/chains.ts";
import { LONG_MACHINES, type LongMachine, quickestPath } from "../arithmetic/long/kernels.ts";
import { testPrime } from "../arithmetic/primality.ts";
import { hostResources, mostThreads, type RunSettings } from "../run/budget.ts";
import { type Explanation, withoutSieve } from "../run/explanation.ts";
import { runWork } from "../run/run_work.ts";
import { WORKER_START_NS } from "../run/tuning.ts";
import { pieceOf, type Pieces, valuesOf, type Work } from "../run/work.ts";
import { asShare, type Steps } from "../wasm/machine.ts";

/** The share of a prime's time that its strong test takes, if it has the lanes to itself. */
const STRONG_SHARE = 0.42;

/** A unit should take about this long, to save messages. */
const UNIT_NS = 10e6;

function* testPair(machine: LongMachine, pair: bigint[]): Steps<boolean[]> {
  const open = pair.filter((n) => n > MAX_U128 && !hasSmallFactor(n));
  const primes = new Set(pair.filter((n) => n <= MAX_U128 && testPrime(n)));
  const passes = open.length > 0 ? yield* asShare(STRONG_SHARE, passStrongTests(machine, open[0], open.at(-1)!)) : [];
  for (const [lane, n] of open.entries()) {
    if (passes[lane] && (yield* asShare((1 - STRONG_SHARE) / open.length, passesLucasTest(machine, n)))) primes.add(n);
  }
  return pair.map((n) => primes.has(n));
}

/** A unit is some numbers, and its output has 1 for each prime and 0 for each other. */
export const VERDICTS: Work<null, bigint[]> = {
  name: "verdicts",
  modules: [],
  open: () => (numbers) =>
    LONG_MACHINES.lend(function* (machine): Pieces {
      const verdicts = [];
      for (let at = 0; at < numbers.length; at += 2) {
        verdicts.push(...yield* asShare(Math.min(1, 2 / numbers.length), testPair(machine, numbers.slice(at, at + 2))));
      }
      yield pieceOf(verdicts.map(Number));
    }),
};

/** The units, the threads, and the time if every number is prime. */
function planVerdicts(numbers: bigint[], settings: RunSettings): { units: bigint[][]; threads: number; ns: number } {
  const units: bigint[][] = [];
  let ns = 0;
  for (let at = 0, unitEnd = 0; at < numbers.length; at += 2) {
    const pair = numbers.slice(at, at + 2);
    if (ns >= unitEnd) [units[units.length], unitEnd] = [[], ns + UNIT_NS];
    units.at(-1)!.push(...pair);
    ns += (2 + pair.length * LUCAS_OVER_STRONG) * strongTestNs(bitLength(pair.reduce(max)));
  }
  const worthwhile = Math.min(units.length, settings.awaitWorkers ? Infinity : Math.floor(ns / 2 / WORKER_START_NS));
  return { units, ns, threads: worthwhile > 1 ? Math.min(worthwhile, mostThreads(settings, hostResources())) : 1 };
}

export function explainVerdicts(numbers: bigint[], settings: RunSettings): Explanation {
  const { threads, ns } = planVerdicts(numbers, settings);
  const [n] = numbers;
  const products = pairingPays(quickestPath(), n, bitLength(n), 1) ? quickestPath() : "bigint";
  return { ...withoutSieve("a primality test"), details: { products }, threads, seconds: ns / threads / 1e9 };
}

/** Yields whether each number is a probable prime, in order, some at a time. */
export async function* findVerdicts(numbers: bigint[], settings: RunSettings): AsyncGenerator<boolean[], void, void> {
  const { signal, awaitWorkers, onProgress } = settings;
  const { units, threads } = planVerdicts(numbers, settings);
  let done = 0;
  const watch = (unit: bigint[], fraction: number): void =>
    unit === units[done] ? onProgress?.((done + fraction) / units.length) : undefined;
  const options = {
    threads,
    waiting: 8,
    ordered: true,
    ahead: units.length > 4 * threads,
    signal,
    awaitWorkers,
    watch,
  };
  for await (const { piece } of runWork(VERDICTS, null, units, options)) {
    if (piece) yield Array.from(valuesOf(piece), Boolean);
    else done++;
  }
}
