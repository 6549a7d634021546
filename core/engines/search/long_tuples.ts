/**
 * Primes and tuples past 2^128, as a search: the pattern 0, 2, 6 is the forms n, n + 2 and n + 6. A job's output is
 * just what the sieve of short numbers gives, so checkpoints, shards and printers treat both alike.
 */

import { MAX_NUMBER, MAX_U128, min } from "../../foundation/arithmetic/integers.ts";
import { candidateAt, stretchOf } from "../../foundation/arithmetic/stretch.ts";
import type { QueryPlan } from "../../foundation/run/query_plan.ts";
import type { Assignment, WorkEvent } from "../../foundation/run/work.ts";
import type { SieveContext } from "../intervals/schedule.ts";
import type { Interval, IntervalJob } from "../jobs/job.ts";
import { sievedSelections } from "../jobs/tuples.ts";
import { assignSearch, explainSearch, type Findings, type Search } from "./schedule.ts";
import type { SearchPart, SearchSetup } from "./work.ts";

/** Forms are parsed once for each list of them, so all searches for single primes share this list. */
const PRIMES = ["n"];

export function formsOfPattern(pattern: readonly number[]): string[] {
  return pattern.length === 1 ? PRIMES : pattern.map((d) => `n+${d}`);
}

/** The search for a job's tuples, and the pattern of each of its sets. */
function searchOfJob<Spec>({ job, spec, interval }: IntervalJob<Spec>): Search & { patterns: bigint[][] } {
  const tuples = job.long!.tuples(spec, interval.stop);
  const patterns = sievedSelections(tuples).map(({ pattern }) => pattern);
  return {
    sets: patterns.map(formsOfPattern),
    stretch: stretchOf(tuples, interval),
    patterns: patterns.map((pattern) => pattern.map(BigInt)),
  };
}

/** An assignment like that of a search, whose items `take` makes of the findings. */
function assignWith<Item>(
  search: Search,
  context: SieveContext,
  take: (findings: Findings) => Item[],
): Assignment<SearchSetup, SearchPart, Item> | undefined {
  const assignment = assignSearch(search, context);
  return assignment && { ...assignment, read: (event) => assignment.read!(event).flatMap(take) };
}

/** The assignment whose items are like the events of `runJob` for short numbers. */
export function assignLongJob<Spec>(
  asked: IntervalJob<Spec>,
  context: SieveContext,
): Assignment<SearchSetup, SearchPart, WorkEvent<Interval>> | undefined {
  const { job, spec, interval } = asked;
  const search = searchOfJob(asked);
  const { stretch, patterns } = search;
  let { start } = interval;
  return assignWith(search, context, ({ decided, first, indexes }) => {
    const tuples = Array.from(indexes, (index) => {
      const n = first + stretch.step * BigInt(Math.floor(index / patterns.length));
      return patterns[index % patterns.length].map((d) => n + d);
    });
    const unit = { start, stop: min(interval.stop, candidateAt(stretch, decided) - 1n) };
    start = unit.stop + 1n;
    const found = tuples.length > 0 ? [{ unit, piece: job.long!.write(spec, tuples, unit.start) }] : [];
    // A piece that decides nothing new is no gain for a checkpoint.
    return unit.stop < unit.start ? found : [...found, { unit }];
  });
}

export function explainLongJob<Spec>(asked: IntervalJob<Spec>, context: SieveContext): QueryPlan {
  return explainSearch(searchOfJob(asked), context);
}

/** The `n`-th prime strictly beyond `from` in a residue class, which is coprime to its modulus. */
export interface NthPrime {
  n: bigint;
  from: bigint;
  direction: bigint;
  modulus: bigint;
  residue: bigint;
}

/** No search that starts among long numbers comes down this far. */
const LOWEST = MAX_U128 >> 2n;
/** No search gets through this many numbers. A longer stretch would only make its arithmetic slower. */
const SPAN = 2n ** 160n;

function searchOfNth(nth: NthPrime): Search {
  const { n, from, direction } = nth;
  const descending = direction < 0n;
  const start = descending ? from - min(SPAN, from - LOWEST) : from + 1n;
  const stop = descending ? from - 1n : min(MAX_NUMBER, from + SPAN);
  return { sets: [PRIMES], stretch: stretchOf(nth, { start, stop }), descending, wanted: Number(n) };
}

/** The assignment whose first item is the prime. It has none if the numbers end first. */
export function assignNthPrime(
  nth: NthPrime,
  context: SieveContext,
): Assignment<SearchSetup, SearchPart, bigint> | undefined {
  let left = Number(nth.n);
  return assignWith(searchOfNth(nth), context, ({ first, indexes }) => {
    const index = indexes[left - 1];
    left -= indexes.length;
    return index === undefined ? [] : [first + nth.modulus * BigInt(index)];
  });
}

export function explainNthPrime(nth: NthPrime, context: SieveContext): QueryPlan {
  return explainSearch(searchOfNth(nth), context);
}
