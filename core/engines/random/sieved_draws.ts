/**
 * Draws long primes. An attempt sieves a random window that should hold a few primes, and tests a random sixteenth of
 * its survivors until one is prime. Most attempts fail, so a window's chance to give a prime is nearly in proportion to
 * the primes that it holds, and all primes have nearly the same chance. Attempts are the units for threads.
 */

import { bitLength, gcd, min } from "../../foundation/arithmetic/integers.ts";
import { LONG_MACHINES } from "../../foundation/arithmetic/long/kernels.ts";
import { type Stretch, stretchOf } from "../../foundation/arithmetic/stretch.ts";
import { reportFraction, type RunContext, unreported } from "../../foundation/run/context.ts";
import { ENDLESS, Ledger, numbered } from "../../foundation/run/ledger.ts";
import { threadsFor } from "../../foundation/run/policy.ts";
import { type QueryPlan, withoutSieve } from "../../foundation/run/query_plan.ts";
import { runWork } from "../../foundation/run/run_work.ts";
import { pieceOf, type Pieces, valuesOf, type Work } from "../../foundation/run/work.ts";
import { SIEVE_MODULE } from "../../foundation/sieve/kernels.ts";
import { asShare } from "../../foundation/wasm/machine.ts";
import { densityOf, patternSurvival } from "../search/census.ts";
import { CostModel, type Estimate } from "../search/cost.ts";
import { clearBitsOf, markDeeply, MAX_DEEP_PRIME, SEARCH_MACHINES } from "../search/deep_sieve.ts";
import { describeSearch } from "../search/explain.ts";
import { formsOf } from "../search/form.ts";
import { formsOfPattern } from "../search/long_tuples.ts";
import { keepSolutions } from "../search/testing.ts";
import { type Draw, noneToDraw } from "./draw.ts";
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
const SAFE_PATTERN = [0, 1];
const SINGLE = [0];

/** Strong tests go two at a time. Few first members of a safe pair pass, so more are needed to pair their halves. */
const BATCH = 2;
const SAFE_BATCH = 8;

function* attemptAt({ step, safe, depth }: DrawSetup, { origin, candidates, key, sample }: Attempt): Pieces {
  // A range that passes 2^128 has less than one in 2^38 of its windows this low, where the long tests do not reach.
  if (origin >> 66n === 0n) return;
  const window = { first: safe ? origin - 1n : origin, step, count: BigInt(candidates) };
  const survivors = yield* SEARCH_MACHINES.lend(function* (machine) {
    const table = yield* asShare(0, markDeeply(machine, window, safe ? SAFE_PATTERN : SINGLE, 1, depth));
    return clearBitsOf(machine, table, candidates);
  });
  const sampled = survivors.filter((index) => scatter(index ^ key) % SAMPLED_SHARE === sample);
  yield* LONG_MACHINES.lend(function* (machine): Pieces {
    const batch = safe ? SAFE_BATCH : BATCH;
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
function longCandidatesOf(draw: Draw): Stretch {
  const { modulus, safe } = draw;
  let { residue } = draw;
  while (safe && residue % 4n !== 3n) residue += modulus;
  return stretchOf({ modulus: safe ? 4n * modulus / gcd(modulus, 4n) : modulus, residue }, draw);
}

/** The attempts, without end. In a `searched` range, each round of them covers every candidate once. */
function* attemptsOf(
  { first, step, count }: Stretch,
  window: number,
  searched: number,
  source: RandomSource,
): Generator<Attempt, void, void> {
  const length = BigInt(window);
  let made = 0;
  function attempt(index: bigint, key: number, sample: number): Attempt {
    const candidates = Number(min(length, count - length * index));
    made++;
    return { place: made - 1, origin: first + step * length * index, candidates, key, sample };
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

/** How to draw some primes: the window, what an attempt at it takes, the threads, and the time of all on one. */
interface DrawPlan {
  window: number;
  model: CostModel;
  attempt: Estimate;
  threads: number;
  ns: number;
}

function planDraws({ stop, safe }: Draw, { step, count }: Stretch, primes: number, context: RunContext): DrawPlan {
  const pattern = safe ? SAFE_PATTERN : SINGLE;
  const density = densityOf(pattern, step, bitLength(stop));
  // A power of 2 does not depend on how a host rounds its logarithms.
  const window = Math.min(Number(count), MAX_WINDOW, 2 ** Math.round(Math.log2(WINDOW_PRIMES / density)));
  const forms = formsOf({ forms: formsOfPattern(pattern) });
  const allowance = { memory: Infinity, overrides: { long: { wheelDepth: 0 } } };
  const model = new CostModel(forms, patternSurvival(pattern, step), allowance, { tested: 1 / SAMPLED_SHARE });
  const attempt = model.best({ first: stop, step, count: BigInt(window) });
  const ns = primes * attempt.ns * SAMPLED_SHARE / window / density;
  const threads = threadsFor({ ns: attempt.ns < THREADED_ATTEMPT_NS ? 0 : ns }, context);
  return { window, model, attempt, threads, ns };
}

export function explainSievedDraws(draw: Draw, primes: number, context: RunContext): QueryPlan {
  const candidates = longCandidatesOf(draw);
  if (candidates.count === 0n) return withoutSieve("nothing to sieve");
  const { window, model, attempt, threads, ns } = planDraws(draw, candidates, primes, context);
  return describeSearch(model, { ...attempt, ns }, threads, { window });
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
  const { window, attempt, threads, ns } = planDraws(draw, candidates, primes, context);
  const windows = Math.ceil(Number(count) / window);
  const searched = windows > SEARCHED_WINDOWS ? Infinity : windows * SAMPLED_SHARE;
  const attempts = attemptsOf(candidates, window, searched, new RandomSource(draw.seed));
  const setup = { step, safe: draw.safe, depth: Math.min(MAX_DEEP_PRIME, Number(attempt.depth)) };
  const assignment = {
    work: DRAWS,
    setup,
    units: attempts,
    ledger: new Ledger(numbered("attempts", 0, ENDLESS)),
    coverOf: ({ place }: Attempt) => numbered("attempts", place),
    threads,
    ahead: primes > threads,
  };
  /** The attempts that have ended since the last prime, and the last attempt that gave one. */
  let failures = 0;
  let lucky: Attempt | undefined;
  let drawn = 0;
  for await (const { unit, piece } of runWork(assignment, unreported(context))) {
    if (piece) {
      yield [unit.origin + step * BigInt(valuesOf(piece)[0])];
      lucky = unit;
      drawn++;
      if (drawn === primes) return;
      continue;
    }
    failures = unit === lucky ? 0 : failures + 1;
    if (failures === searched && drawn === 0) throw noneToDraw(draw);
    reportFraction(context, (drawn + 1 - Math.exp(-failures * primes * attempt.ns / ns)) / primes);
  }
}
