/**
 * Lists, counts, tests, proves and factors, with a sieve after Járai and Vatai's "Cache optimized linear sieve".
 *
 * Numbers are `bigint` or safe integers, and intervals include both ends. A bad argument throws `RangeError` or
 * `TypeError`. Nothing here prints, exits, prompts for a permission, or does work on import.
 *
 * ```ts
 * import { equal } from "node:assert/strict";
 * import { countPrimes, primeArray, primes } from "@circlesieve/circlesieve";
 *
 * equal(await countPrimes(0, 1e6), 78498n);
 * equal(primeArray(0, 100).length, 25);
 * equal([...primes(0, 100)].at(-1), 97n);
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
} from "./surface/api/options.ts";
export { countPrimes, primeGaps, verifyGoldbach } from "./surface/api/results.ts";
export type { Gap, GoldbachResult } from "./surface/api/results.ts";
export { mergeShards, runShard } from "./surface/api/shards.ts";
export type { MergedShards, ShardJob } from "./surface/api/shards.ts";
export { primeArray, primeChunks, primes, primeTable, primeTuples } from "./surface/api/sequences.ts";
export type { Sequence } from "./surface/api/sequences.ts";
export { isPrime } from "./surface/api/is_prime.ts";
export { gapAround, nextPrime, nthPrime, prevPrime } from "./surface/api/single.ts";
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
} from "./surface/api/sums.ts";
export type { SumOptions, Totals } from "./surface/api/sums.ts";
export { candidates, countForms, formSolutions, nthFormSolution } from "./surface/api/forms.ts";
export { checkCertificate, isProvenPrime, provePrime } from "./surface/api/proofs.ts";
export { randomPrime } from "./surface/api/random.ts";
export type { RandomOptions } from "./surface/api/random.ts";
export { factorizations, factorize } from "./surface/api/factors.ts";
export type { Factor } from "./surface/api/factors.ts";
export { divisors, divisorSum, moebius, moebiusArray, totient, totientArray } from "./surface/api/functions.ts";
export { gcd, integerRoot, jacobi, modInverse, modPow } from "./surface/api/arithmetic.ts";
export { probeThreads } from "./surface/api/threads.ts";
export { parseNumber } from "./surface/api/numbers.ts";
export { sieveBits, sieveWeights } from "./surface/api/general.ts";
export type { Segment, SegmentOptions } from "./surface/api/general.ts";
export { PROVEN_BELOW } from "./foundation/arithmetic/primality.ts";

// Never called. It puts the worker in the module graph, which is what `deno compile` embeds and `deno cache` fetches.
void (() => import("./host/circlesieve_worker.ts"));
