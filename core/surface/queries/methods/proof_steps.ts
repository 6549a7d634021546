/** Proving as a step of a query that finds primes. The step and the search share the query's threads. */

import { punctuation, readTuples, writeTuples } from "../../../engines/jobs/printer.ts";
import { sievedSelections } from "../../../engines/jobs/tuples.ts";
import { confirmPrimes, explainProof, findProofs, proofNs, proveAll } from "../../../engines/proving/proofs.ts";
import { beyondCurves, isBeyondCurves } from "../../../engines/proving/routes.ts";
import { densityOf } from "../../../engines/search/census.ts";
import { InputError, TimeLimitError } from "../../../errors.ts";
import { bitLength, max, MAX_U128, min } from "../../../foundation/arithmetic/integers.ts";
import { PROVEN_BELOW } from "../../../foundation/arithmetic/primality.ts";
import { dividedBetween } from "../../../foundation/run/budget.ts";
import { forStage, unreported } from "../../../foundation/run/context.ts";
import type { QueryPlan } from "../../../foundation/run/query_plan.ts";
import { handOver, type Method } from "../method.ts";
import type { FactorResult, Queries, Query, QueryOptions, ResultOf, StreamQueries } from "../query.ts";
import { LONG_LIST, SIEVED_LIST } from "./sieved_streams.ts";

/** The share of the progress that finding primes has, where their proofs come after. */
const SEARCH_SHARE = 0.5;
const SAMPLED_CANDIDATES = 2n ** 32n;

/** Throws at once if all the primes from `least` up are too long to prove. */
function checkProvable(least: bigint): void {
  if (isBeyondCurves(least)) throw beyondCurves(least, "only # looks for a quick proof beyond");
}

/** Divides the threads between a search that takes `plan`, and the proofs of its `primes` of about the size of n. */
function divideThreads(
  options: QueryOptions,
  plan: QueryPlan,
  primes: number,
  n: bigint,
): [QueryOptions, QueryOptions] {
  const searchNs = 1e9 * plan.seconds * plan.threads;
  const [searching, proving] = dividedBetween(options, searchNs / (searchNs + primes * proofNs(n)) || 0);
  return [searching, unreported(proving)];
}

/** Yields the tuples of a listing, some at a time, once all their members are proven. */
async function* proveListing(
  query: StreamQueries["list"],
  options: QueryOptions,
): AsyncGenerator<bigint[][], void, void> {
  checkProvable(query.start);
  const { start, stop, modulus, patterns: [{ length: members }] } = query;
  const list = stop > MAX_U128 ? LONG_LIST : SIEVED_LIST;
  // The threads are divided for the start of a wide interval, where the proofs begin.
  const first = max(start, PROVEN_BELOW);
  const sample = { ...query, start: first, stop: min(stop, first + modulus * SAMPLED_CANDIDATES) };
  const density = sievedSelections(query).reduce(
    (sum, { pattern }) => sum + densityOf(pattern, modulus, bitLength(first)),
    0,
  );
  const primes = members * density * Number((sample.stop - first) / modulus);
  const [searching, proving] = divideThreads(options, list.answer(sample, options).plan(), primes, first);
  for await (const piece of list.answer({ ...query, format: "text" }, searching).pieces()) {
    const tuples = readTuples(piece);
    let given = 0;
    for await (const count of proveAll(tuples.flat(), proving)) {
      const certain = tuples.slice(given, given = Math.floor(count / members));
      if (certain.length > 0) yield certain;
    }
  }
}

/** Finds the n-th prime, and proves it and those that were counted on the way. */
async function searchAndProve(
  method: Method<Queries["nth"], bigint>,
  search: Queries["nth"],
  options: QueryOptions,
): Promise<bigint> {
  const { n, from, direction, modulus, residue } = search;
  checkProvable(from + direction);
  const prime = await method.answer(search, forStage(options, 0, SEARCH_SHARE));
  const proving = forStage(options, SEARCH_SHARE, 1);
  const [start, stop] = direction > 0n ? [max(from + 1n, PROVEN_BELOW), prime] : [max(prime, PROVEN_BELOW), from - 1n];
  if (n === 1n) await confirmPrimes([prime], proving);
  else if (start <= stop) {
    const primes = { start, stop, patterns: [[0]], modulus, residue };
    for await (const _tuples of proveListing({ command: "list", ...primes, format: "text" }, proving));
  }
  return prime;
}

async function drawAndProve(
  method: Method<Queries["random"], bigint[]>,
  query: Queries["random"],
  options: QueryOptions,
): Promise<bigint[]> {
  checkProvable(query.start);
  const { count, safe, stop } = query;
  const kept: bigint[] = [];
  async function prove(primes: bigint[], proving: QueryOptions): Promise<void> {
    // A safe prime's half is claimed to be prime too.
    await confirmPrimes(safe ? primes.flatMap((prime) => [prime >> 1n, prime]) : primes, proving);
    await (options.take ? options.take(primes as never[]) : kept.push(...primes));
  }
  if (count === 1) {
    const primes = await method.answer(query, { ...forStage(options, 0, SEARCH_SHARE), take: undefined });
    await prove(primes, forStage(options, SEARCH_SHARE, 1));
  } else {
    const [drawing, proving] = divideThreads(options, await method.plan(query, options), count * (safe ? 2 : 1), stop);
    await method.answer(query, { ...drawing, take: (primes) => prove(primes, proving) });
  }
  return kept;
}

/** Factors that could not be proven are still worth having, unless the number is its own only factor. */
async function proveFactors(finding: Promise<FactorResult>, options: QueryOptions): Promise<FactorResult> {
  const found = await finding;
  const primes = found.powers.map(({ prime }) => prime);
  try {
    if (!found.stoppedBy) await confirmPrimes(primes, forStage(options, SEARCH_SHARE, 1));
    return { ...found, isProven: !found.stoppedBy };
  } catch (error) {
    if (!(error instanceof TimeLimitError || (error instanceof InputError && primes[0] < found.n))) throw error;
    return { ...found, stoppedBy: error };
  }
}

/** For each command that takes `prove`: what changes in a method that finds probable primes. */
const STEPS: {
  [Command in keyof Queries]?: (method: Method<Queries[Command], ResultOf<Queries[Command]>>) => Partial<typeof method>;
} = {
  nth: (method) => ({ answer: (query, options) => searchAndProve(method, query, options) }),
  random: (method) => ({ answer: (query, options) => drawAndProve(method, query, options) }),
  isprime: () => ({
    plan: ({ numbers: [n] }, options) => explainProof(n, options),
    answer: ({ numbers }, options) => handOver(findProofs(numbers, options), options),
  }),
  factor: ({ answer, merge }) => ({
    answer: (query, options) => proveFactors(answer(query, forStage(options, 0, SEARCH_SHARE)), options),
    merge: (query, options, shards) => proveFactors(merge!(query, forStage(options, 0, SEARCH_SHARE), shards), options),
  }),
};

export function withProofs<Q extends Query, Result>(method: Method<Q, Result>, { command }: Q): Method<Q, Result> {
  return { ...method, ...STEPS[command]!(method as never) as Partial<typeof method> };
}

/** The lines of a listing, each once its primes are proven. */
export async function* provenLines(
  query: StreamQueries["list"],
  options: QueryOptions,
): AsyncGenerator<Uint8Array, void, void> {
  const members = query.patterns[0].length;
  const plain = punctuation(query.format, members);
  const marked = query.format === "json" ? punctuation("probable-json", members, "proven") : plain;
  for await (const tuples of proveListing(query, options)) {
    yield writeTuples(plain, tuples.filter((tuple) => tuple.at(-1)! < PROVEN_BELOW));
    yield writeTuples(marked, tuples.filter((tuple) => tuple.at(-1)! >= PROVEN_BELOW));
  }
}
