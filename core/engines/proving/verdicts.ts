/** Tests a list of unrelated numbers for primality, short ones two at a time, as work for threads. */

import { bitLength, max, MAX_U128 } from "../../foundation/arithmetic/integers.ts";
import {
  hasSmallFactor,
  LUCAS_OVER_STRONG,
  passesLucasTest,
  passStrongTests,
  strongTestCostOf,
} from "../../foundation/arithmetic/long/baillie_psw.ts";
import { LONG_MACHINES, type LongMachine, quickestPath } from "../../foundation/arithmetic/long/kernels.ts";
import { payingShape, SQUARES_FOR } from "../../foundation/arithmetic/long/quickest_chains.ts";
import { asSparse } from "../../foundation/arithmetic/long/transform/shapes.ts";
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

/** The output for a number that may be prime, but has no proof that can be found. */
export const UNPROVABLE = 2;

/** What a work's verdicts take. A group has as many numbers as `grainOf` its first says. */
interface Demand {
  grainOf(n: bigint): number;
  nsOf(group: bigint[]): number;
  bytes?: number;
  /** The error for a number that is UNPROVABLE. */
  refusalOf?(n: bigint): Error;
}

/**
 * Cuts the numbers into units for a kind of `work` that gives a verdict on each, and picks the threads. The
 * result's `ns` is the time of all.
 */
export function assignVerdicts(
  work: Work<null, VerdictUnit>,
  numbers: bigint[],
  { grainOf, nsOf, bytes, refusalOf }: Demand,
  context: RunContext,
): Assignment<null, VerdictUnit, boolean[]> & { ns: number } {
  const units: VerdictUnit[] = [];
  let ns = 0;
  for (let at = 0, unitEnd = 0; at < numbers.length;) {
    const group = numbers.slice(at, at + grainOf(numbers[at]));
    if (ns >= unitEnd) {
      units.push({ place: at, numbers: [] });
      unitEnd = ns + UNIT_NS;
    }
    units.at(-1)!.numbers.push(...group);
    ns += nsOf(group);
    at += group.length;
  }
  function read({ unit, piece }: WorkEvent<VerdictUnit>): boolean[][] {
    if (!piece) return [];
    const verdicts = valuesOf(piece);
    if (verdicts.includes(UNPROVABLE)) throw refusalOf!(unit.numbers[verdicts.indexOf(UNPROVABLE)]);
    return [Array.from(verdicts, Boolean)];
  }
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

/** About the memory of a test for each bit: the tables and registers of two transforms, and bigints to be collected. */
const BYTES_PER_BIT = 48;

export function testBytes(numbers: bigint[]): number {
  return BYTES_PER_BIT * bitLength(numbers.reduce(max));
}

/** The assignment of Baillie–PSW tests. Its time is that if every number is prime. */
export function assignTests(numbers: bigint[], context: RunContext): ReturnType<typeof assignVerdicts> {
  function nsOf(group: bigint[]): number {
    const { ns, lanes } = strongTestCostOf(group.reduce(max));
    return (lanes + group.length * LUCAS_OVER_STRONG) * ns;
  }
  const demand = { grainOf: (n: bigint) => strongTestCostOf(n).lanes, nsOf, bytes: testBytes(numbers) };
  return assignVerdicts(VERDICTS, numbers, demand, context);
}

export function explainTests(numbers: bigint[], context: RunContext): QueryPlan {
  const { threads, ns } = assignTests(numbers, context);
  const [n] = numbers;
  const products = quickestPath();
  const shape = payingShape(products, bitLength(n), () => asSparse(n), SQUARES_FOR.onePower);
  return {
    ...withoutSieve("a primality test"),
    details: { products, ...shape && { transform: `${shape.kind}, of ${shape.length} digits` } },
    threads,
    seconds: ns / threads / 1e9,
    bytes: threads * testBytes(numbers),
  };
}
