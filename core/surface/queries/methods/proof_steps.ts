/** Proving as a step of a query that finds primes. The step and the search share the query's threads. */

import { readTuples, tupleLines } from "../../../engines/jobs/printer.ts";
import { sievedSelections } from "../../../engines/jobs/tuples.ts";
import { confirmPrimes, explainProof, findProofs, proofNs, proveAll } from "../../../engines/proving/proofs.ts";
import {
  admitToCurves,
  beyondCurves,
  isBeyondCurves,
  NO_QUICK_PROOF,
  quickRouteFor,
} from "../../../engines/proving/routes.ts";
import { densityOf } from "../../../engines/search/census.ts";
import { InputError, TimeLimitError } from "../../../errors.ts";
import { bitLength, max, MAX_U128, min } from "../../../foundation/arithmetic/integers.ts";
import { PROVEN_BELOW } from "../../../foundation/arithmetic/primality.ts";
import { dividedBetween } from "../../../foundation/run/budget.ts";
import { forStage, unreported } from "../../../foundation/run/context.ts";
import type { QueryPlan } from "../../../foundation/run/query_plan.ts";
import { finishInSlices } from "../../../foundation/run/time_slices.ts";
import type { MethodOf } from "../description.ts";
import { handOver, type Method } from "../method.ts";
import type { AnswerOptions, FactorResult, Queries, QueryOptions, StreamQueries } from "../query.ts";
import { CERTIFYING } from "./certifying.ts";
import { runSavedTest } from "./saved_tests.ts";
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
      const certain = tuples.slice(given, Math.floor(count / members));
      given += certain.length;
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
  method: MethodOf<Queries["random"]>,
  query: Queries["random"],
  options: AnswerOptions<Queries["random"]>,
): Promise<null> {
  checkProvable(query.start);
  const { count, safe, stop } = query;
  async function prove(primes: bigint[], proving: QueryOptions): Promise<void> {
    // A safe prime's half is claimed to be prime too.
    await confirmPrimes(safe ? primes.flatMap((prime) => [prime >> 1n, prime]) : primes, proving);
    await options.take?.(primes);
  }
  if (count > 1) {
    const [drawing, proving] = divideThreads(options, await method.plan(query, options), count * (safe ? 2 : 1), stop);
    return await method.answer(query, { ...drawing, take: (primes) => prove(primes, proving) });
  }
  const drawn: bigint[] = [];
  await method.answer(query, { ...forStage(options, 0, SEARCH_SHARE), take: (primes) => void drawn.push(...primes) });
  await prove(drawn, forStage(options, SEARCH_SHARE, 1));
  return null;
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

export function provenSearch(method: MethodOf<Queries["nth"]>): typeof method {
  return { ...method, answer: (query, options) => searchAndProve(method, query, options) };
}

export function provenDraws(method: MethodOf<Queries["random"]>): typeof method {
  return { ...method, answer: (query, options) => drawAndProve(method, query, options) };
}

export function provenFactoring({ plan, answer, merge }: MethodOf<Queries["factor"]>): MethodOf<Queries["factor"]> {
  const refusal = "a shard has no factors to prove: give prove to mergeShards";
  const forCommand = "a shard has no factors to prove: give --prove to merge";
  return {
    plan,
    answer: (query, options) => proveFactors(answer(query, forStage(options, 0, SEARCH_SHARE)), options),
    share: () => Promise.reject(new InputError(refusal, { forCommand })),
    merge: (query, options, shards) => proveFactors(merge!(query, forStage(options, 0, SEARCH_SHARE), shards), options),
  };
}

/** A proof that needs curves from the start has the checkpoint that `prove` has. */
async function proveWithCheckpoint(query: Queries["isprime"], options: QueryOptions): Promise<boolean> {
  const [n] = query.numbers;
  const route = await finishInSlices(quickRouteFor(n), unreported(options));
  const verdict = route && await runSavedTest(query, route.test, options);
  if (verdict !== undefined) return verdict;
  if (!await finishInSlices(admitToCurves(n, NO_QUICK_PROOF), unreported(options))) return false;
  const checkpoint = route ? undefined : options.checkpoint;
  return await CERTIFYING.answer({ command: "prove", n }, { ...options, checkpoint, take: undefined }) !== null;
}

export const PRIMALITY_PROOF: MethodOf<Queries["isprime"]> = {
  plan: ({ numbers: [n] }, options) => explainProof(n, options),
  async answer(query, options) {
    if (options.checkpoint === undefined) return await handOver(findProofs(query.numbers, options), options);
    const isPrime = await proveWithCheckpoint(query, options);
    await options.take?.([isPrime]);
    return null;
  },
};

/** The lines of a listing, each once its primes are proven. */
export async function* provenLines(
  query: StreamQueries["list"],
  options: QueryOptions,
): AsyncGenerator<Uint8Array, void, void> {
  for await (const tuples of proveListing(query, options)) yield tupleLines(tuples, query.format, "proven");
}
