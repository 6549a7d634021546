/**
 * Draws long primes. An attempt sieves a random window that should hold a few primes, and tests a random sixteenth of
 * its survivors until one is prime. Most attempts fail, so a window's chance to give a prime is nearly in proportion to
 * the primes that it holds, and all primes have nearly the same chance. Attempts are the units for threads.
 */

import { bitLength, gcd, min } from "../../foundation/arithmetic/integers.ts";
import { LONG_MACHINES } from "../../foundation/arithmetic/long/kernels.ts";
import { keepSolutions } from "../search/long/candidates.ts";
import { clearBitsOf, markDeeply } from "../search/deep_sieve.ts";
import { densityOf, type LongPlan, planDeepSieve } from "../search/long/plan.ts";
import { describeLongPlan } from "../search/long/solutions.ts";
import { DEEP_SIEVE_MACHINES } from "../search/long/work.ts";
import { reportFraction, type RunContext, unreported } from "../../foundation/run/context.ts";
import { ENDLESS, Ledger, numbered } from "../../foundation/run/ledger.ts";
import { threadsFor } from "../../foundation/run/policy.ts";
import { type QueryPlan, withoutSieve } from "../../foundation/run/query_plan.ts";
import { runWork } from "../../foundation/run/run_work.ts";
import { pieceOf, type Pieces, valuesOf, type Work } from "../../foundation/run/work.ts";
import { SIEVE_MODULE } from "../../sieve/kernels.ts";
import { asShare } from "../../foundation/wasm/machine.ts";
import { type Candidates, candidatesOf, type Draw, noneToDraw } from "./draw.ts";
import { RandomSource, scatter } from "./source.ts";

interface DrawSetup {
  step: bigint;
  safe: boolean;
  depth: number;
}

/** Tests those survivors of a window whose index, scattered with the `key`, falls in the given `sample`. */
interface Attempt {
  /** The attempt's number in its draw, from 0. */
  place: number;
  origin: bigint;
  candidates: number;
  key: number;
  sample: number;
}

// These four fix which primes a seed gives, so they must not change.

/** A window should hold this many primes. A larger one is less biased, and takes longer to sieve. */
const WINDOW_PRIMES = 4;
const SAMPLED_SHARE = 16;

/** The most candidates in a window, whose table then fits the least budget. */
const MAX_WINDOW = 2 ** 24;

/**
 * A range of up to this many windows may have no prime, so each of its attempts is made once before any is repeated.
 */
const SEARCHED_WINDOWS = 32;

/** Shorter attempts would spend their time on messages, so they stay on the calling thread. */
const THREADED_ATTEMPT_NS = 0.5e6;

/** An odd prime must divide neither a safe prime p nor p − 1. So its window is sieved from p − 1, for a pair. */
function patternOf(safe: boolean): number[] {
  return safe ? [0, 1] : [0];
}

function* attemptAt({ step, safe, depth }: DrawSetup, { origin, candidates, key, sample }: Attempt): Pieces {
  // A range that passes 2^128 has less than one in 2^38 of its windows this low, where the long tests do not reach.
  if (origin >> 66n === 0n) return;
  const progression = { origin: safe ? origin - 1n : origin, step, pattern: patternOf(safe), candidates };
  const survivors = yield* DEEP_SIEVE_MACHINES.lend(function* (machine) {
    return clearBitsOf(machine, yield* asShare(0, markDeeply(machine, progression, 1, depth)), candidates);
  });
  const sampled = survivors.filter((index) => scatter(index ^ key) % SAMPLED_SHARE === sample);
  yield* LONG_MACHINES.lend(function* (machine): Pieces {
    const batch = safe ? 8 : 2;
    for (let at = 0; at < sampled.length; at += batch) {
      const some = Array.from(sampled.subarray(at, at + batch), (index) => {
        const p = origin + step * BigInt(index);
        return { index, members: safe ? [p, p >> 1n] : [p] };
      });
      const [found] = yield* asShare(0, keepSolutions(machine, some));
      if (found) return yield pieceOf([found.index]);
      yield 0;
    }
  });
}

export const DRAWS: Work<DrawSetup, Attempt> = {
  name: "draws",
  modules: [SIEVE_MODULE],
  open: (setup) => (attempt) => attemptAt(setup, attempt),
};

/** The draw's candidates. Those for safe primes are 3 modulo 4 as well. */
function longCandidatesOf(draw: Draw): Candidates {
  const { modulus, safe } = draw;
  let { residue } = draw;
  while (safe && residue % 4n !== 3n) residue += modulus;
  return candidatesOf(draw, safe ? 4n * modulus / gcd(modulus, 4n) : modulus, residue);
}

/** The attempts, without end. In a `searched` range, each round of them covers every candidate once. */
function* attemptsOf(
  { first, step, count }: Candidates,
  window: number,
  searched: number,
  source: RandomSource,
): Generator<Attempt, void, void> {
  const length = BigInt(window);
  let made = 0;
  function attempt(index: bigint, key: number, sample: number): Attempt {
    const candidates = Number(min(length, count - length * index));
    return { place: made++, origin: first + step * length * index, candidates, key, sample };
  }
  const anyWindow = source.below((count + length - 1n) / length);
  while (searched === Infinity) yield attempt(anyWindow(), source.word(), 0);
  while (true) {
    const key = source.word();
    const left = Array.from({ length: searched }, (_, i) => i);
    while (left.length > 0) {
      const [i] = left.splice(Number(source.below(BigInt(left.length))()), 1);
      yield attempt(BigInt(Math.floor(i / SAMPLED_SHARE)), key, i % SAMPLED_SHARE);
    }
  }
}

/** How to draw `primes` primes: the window, its plan, and the threads. */
function planDraws(
  draw: Draw,
  { step, count }: Candidates,
  primes: number,
  context: RunContext,
): { window: number; plan: LongPlan; threads: number; ns: number } {
  const bits = bitLength(draw.stop);
  const selection = { modulus: step, residue: 0n, pattern: patternOf(draw.safe) };
  const density = densityOf(selection, bits);
  // A power of 2 does not depend on how a host rounds its logarithms.
  const window = Math.min(Number(count), MAX_WINDOW, 2 ** Math.round(Math.log2(WINDOW_PRIMES / density)));
  const plan = planDeepSieve({ selection, bits, memory: Infinity, selections: 1, tested: 1 / SAMPLED_SHARE }, window);
  const ns = primes * plan.ns * SAMPLED_SHARE / window / density;
  const threads = threadsFor({ ns: plan.ns < THREADED_ATTEMPT_NS ? 0 : ns }, context);
  return { window, plan, threads, ns };
}

export function explainSievedDraws(draw: Draw, primes: number, context: RunContext): QueryPlan {
  const candidates = longCandidatesOf(draw);
  if (candidates.count === 0n) return withoutSieve("nothing to sieve");
  const { window, plan, threads, ns } = planDraws(draw, candidates, primes, context);
  return describeLongPlan(plan, window, threads, ns);
}

/**
 * Yields `primes` primes, one in a batch, and throws if the draw has none. The draw must have more than a few primes in
 * its class. Progress counts the chance that the next prime would have come by now.
 */
export async function* drawBySieve(
  draw: Draw,
  primes: number,
  context: RunContext,
): AsyncGenerator<bigint[], void, void> {
  const candidates = longCandidatesOf(draw);
  const { step, count } = candidates;
  if (count === 0n) throw noneToDraw(draw);
  const { window, plan, threads, ns } = planDraws(draw, candidates, primes, context);
  const windows = Math.ceil(Number(count) / window);
  const searched = windows > SEARCHED_WINDOWS ? Infinity : windows * SAMPLED_SHARE;
  const attempts = attemptsOf(candidates, window, searched, new RandomSource(draw.seed));
  const setup = { step, safe: draw.safe, depth: plan.depth };
  const assignment = {
    work: DRAWS,
    setup,
    units: attempts,
    ledger: new Ledger(numbered("attempts", 0, ENDLESS)),
    coverOf: ({ place }: Attempt) => numbered("attempts", place),
    threads,
    ahead: primes > threads,
  };
  let failures = 0;
  let drawn = 0;
  for await (const { unit, piece } of runWork(assignment, unreported(context))) {
    if (piece) {
      yield [unit.origin + step * BigInt(valuesOf(piece)[0])];
      if (++drawn === primes) return;
      failures = -1;
    } else if (++failures === searched && drawn === 0) throw noneToDraw(draw);
    else reportFraction(context, (drawn + 1 - Math.exp(-failures * primes * plan.ns / ns)) / primes);
  }
}
