/** Tests a list of unrelated numbers for primality, two at a time, as work for threads. */

import { bitLength, max, MAX_U128 } from "../../foundation/arithmetic/integers.ts";
import {
  hasSmallFactor,
  LUCAS_OVER_STRONG,
  passesLucasTest,
  passStrongTests,
  strongTestNs,
} from "../../foundation/arithmetic/long/baillie_psw.ts";
import { pairingPays } from "../../foundation/arithmetic/long/chains.ts";
import { LONG_MACHINES, type LongMachine, quickestPath } from "../../foundation/arithmetic/long/kernels.ts";
import { testPrime } from "../../foundation/arithmetic/primality.ts";
import type { RunContext } from "../../foundation/run/context.ts";
import { Ledger, numbered } from "../../foundation/run/ledger.ts";
import { threadsFor } from "../../foundation/run/policy.ts";
import { type QueryPlan, withoutSieve } from "../../foundation/run/query_plan.ts";
import {
  type Assignment,
  pieceOf,
  type Pieces,
  valuesOf,
  type Work,
  type WorkEvent,
} from "../../foundation/run/work.ts";
import { asShare, type Steps } from "../../foundation/wasm/machine.ts";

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

/** Some numbers of a list, and the `place` there of the first. The output has 1 for each prime and 0 for each other. */
export interface VerdictUnit {
  place: number;
  numbers: bigint[];
}

export const VERDICTS: Work<null, VerdictUnit> = {
  name: "verdicts",
  modules: [],
  open: () => ({ numbers }) =>
    LONG_MACHINES.lend(function* (machine): Pieces {
      const verdicts = [];
      for (let at = 0; at < numbers.length; at += 2) {
        verdicts.push(...yield* asShare(Math.min(1, 2 / numbers.length), testPair(machine, numbers.slice(at, at + 2))));
      }
      yield pieceOf(verdicts.map(Number));
    }),
};

/**
 * Cuts the numbers into units for a kind of `work` that gives a verdict on each, and picks the threads. `nsOf`
 * estimates the time of a group of `grain` numbers, and the result's `ns` is the sum of those.
 */
export function assignVerdicts(
  work: Work<null, VerdictUnit>,
  numbers: bigint[],
  { grain, nsOf, bytes }: { grain: number; nsOf(group: bigint[]): number; bytes?: number },
  context: RunContext,
): Assignment<null, VerdictUnit, boolean[]> & { ns: number } {
  const units: VerdictUnit[] = [];
  let ns = 0;
  for (let at = 0, unitEnd = 0; at < numbers.length; at += grain) {
    const group = numbers.slice(at, at + grain);
    if (ns >= unitEnd) {
      units.push({ place: at, numbers: [] });
      unitEnd = ns + UNIT_NS;
    }
    units.at(-1)!.numbers.push(...group);
    ns += nsOf(group);
  }
  const read = ({ piece }: WorkEvent<VerdictUnit>): boolean[][] => piece ? [Array.from(valuesOf(piece), Boolean)] : [];
  const threads = threadsFor({ ns, bytes, units: units.length }, context);
  return {
    work,
    setup: null,
    units,
    ledger: new Ledger(numbered("verdicts", 1, numbers.length)),
    coverOf: (unit) => numbered("verdicts", unit.place + 1, unit.numbers.length),
    threads,
    ahead: units.length > 8 * threads,
    shareOf: () => 1 / units.length,
    read,
    ns,
  };
}

/** The assignment of Baillie–PSW tests. Its time is that if every number is prime. */
export function assignTests(numbers: bigint[], context: RunContext): ReturnType<typeof assignVerdicts> {
  const nsOf = (pair: bigint[]): number =>
    (2 + pair.length * LUCAS_OVER_STRONG) * strongTestNs(bitLength(pair.reduce(max)));
  return assignVerdicts(VERDICTS, numbers, { grain: 2, nsOf }, context);
}

export function explainTests(numbers: bigint[], context: RunContext): QueryPlan {
  const { threads, ns } = assignTests(numbers, context);
  const [n] = numbers;
  const products = pairingPays(quickestPath(), n, bitLength(n), 1) ? quickestPath() : "bigint";
  return { ...withoutSieve("a primality test"), details: { products }, threads, seconds: ns / threads / 1e9 };
}
