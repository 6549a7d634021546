/**
 * Lists, counts, tests, proves and factors numbers of up to 65,536 bits, with a sieve after Járai and Vatai's "Cache
 * optimized linear sieve".
 *
 * Numbers are `bigint` or safe integers, and intervals include both ends. A bad argument throws `RangeError` or
 * `TypeError`. Nothing here prints, exits, prompts for a permission, or does work on import.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { countPrimes, primes } from "@circlesieve/circlesieve";
 *
 * equal(await countPrimes(0, 1e6), 78498n);
 * equal(primes(10n ** 18n).next().value, 1000000000000000003n);
 * ```
 *
 * @module
 */

export type {
  CheckpointOptions,
  Integer,
  PatternOptions,
  ProveOptions,
  ResidueOptions,
  RunOptions,
  VerifyOptions,
} from "./api/options.ts";
export { countPrimes, primeGaps, verifyGoldbach } from "./api/results.ts";
export type { Gap, GoldbachResult } from "./api/results.ts";
export { mergeShards, runShard } from "./api/shards.ts";
export type { MergedShards, ShardJob } from "./api/shards.ts";
export { primeArray, primeChunks, primes, primeTable, primeTuples } from "./api/sequences.ts";
export type { Sequence } from "./api/sequences.ts";
export { gapAround, isPrime, nextPrime, nthPrime, prevPrime } from "./api/single.ts";
export {
  countByResidue,
  estimateNthPrime,
  estimatePrimeCount,
  gapHistogram,
  mertens,
  runningTotals,
  sumLogs,
  sumPrimes,
  sumReciprocals,
} from "./api/sums.ts";
export type { SumOptions, Totals } from "./api/sums.ts";
export { candidates, countForms, formSolutions, nthFormSolution } from "./api/forms.ts";
export { checkCertificate, isProvenPrime, provePrime } from "./api/proofs.ts";
export { randomPrime } from "./api/random.ts";
export type { RandomOptions } from "./api/random.ts";
export { factorizations, factorize } from "./api/factors.ts";
export type { Factor } from "./api/factors.ts";
export { divisors, divisorSum, moebius, moebiusArray, totient, totientArray } from "./api/functions.ts";
export { probeThreads } from "./api/threads.ts";
export { parseNumber } from "./api/numbers.ts";
export { sieveBits, sieveWeights } from "./api/general.ts";
export type { Segment, SegmentOptions } from "./api/general.ts";
export { PROVEN_BELOW } from "./arithmetic/primality.ts";

// Never called. It puts the worker in the module graph, which is what `deno compile` embeds and `deno cache` fetches.
void (() => import("./host/circlesieve_worker.ts"));
