/** Every function honours an option, or refuses it by name. */

import { deepEqual, equal, rejects } from "node:assert/strict";
import * as library from "../../core/mod.ts";

const CLASS = ["modulus", "residue"], TUPLES = ["tuplet", "pattern", ...CLASS];
const SHARD = await library.runShard({ command: "count", start: 0, stop: 9 }, 1, 1);

/** For each function: the arguments before its options, the options that it takes, and any that it needs. */
const CALLS = {
  checkCertificate: [["7"], ["prove"]],
  candidates: [[["k"], 0, 99], ["depth", ...CLASS], { depth: 5 }],
  countByResidue: [[0, 99, 4], ["tuplet", "pattern"]],
  countForms: [[["k"], 0, 99], ["prove", ...CLASS]],
  countPrimes: [[0, 99], TUPLES],
  estimateNthPrime: [[99]],
  estimatePrimeCount: [[99]],
  gapAround: [[99]],
  nthFormSolution: [[["k"], 10], ["after", "before", "prove", ...CLASS]],
  runningTotals: [[0, 99, 10], ["of", ...TUPLES]],
  formSolutions: [[["k"], 0, 99], ["prove", ...CLASS]],
  gapHistogram: [[0, 99]],
  mertens: [[99]],
  sumLogs: [[0, 99], TUPLES],
  sumPrimes: [[0, 99], ["power", ...TUPLES]],
  sumReciprocals: [[0, 99], TUPLES],
  divisors: [[12]],
  divisorSum: [[12, 1]],
  factorizations: [[1, 9]],
  factorize: [[12], ["prove"]],
  isPrime: [[7]],
  isProvenPrime: [[7], ["prove"]],
  mergeShards: [[[SHARD]]],
  moebius: [[6]],
  moebiusArray: [[1, 9]],
  nextPrime: [[100], CLASS],
  nthPrime: [[10], ["after", "before", "prove", ...CLASS]],
  parseNumber: [["12"], ["hex"]],
  prevPrime: [[100], CLASS],
  primeArray: [[0, 99], CLASS],
  primeChunks: [[0, 99], CLASS],
  primeGaps: [[0, 99], ["min"]],
  primes: [[0, 99], CLASS],
  primeTable: [[4, 0, 1]],
  primeTuples: [[0, 99], TUPLES, { tuplet: 2 }],
  provePrime: [[7], ["format", "prove"]],
  randomPrime: [[], ["bits", "digits", "start", "stop", "safe", "seed", "prove", ...CLASS], { bits: 20, seed: "1" }],
  runShard: [[{ command: "goldbach", start: 0, stop: 9 }, 1, 1]],
  sieveBits: [[[[2, 0]], 8]],
  sieveWeights: [[[[2, 0, 1]], 8]],
  totient: [[12]],
  totientArray: [[1, 9]],
  verifyGoldbach: [[0, 99]],
};
const ANSWER_CHANGING = [...new Set(Object.values(CALLS).flatMap(([, taken = []]) => taken)), "mod", "nonsense"];

async function call(name, options) {
  const [args, , needed] = CALLS[name], result = await library[name](...args, { ...needed, ...options });
  return result?.next ? await Array.fromAsync(result) : result;
}

Deno.test("an option that a function does not take is a TypeError that names it", async () => {
  deepEqual(Object.keys(library).filter((name) => !CALLS[name]), [
    "PROVEN_BELOW",
    "gcd",
    "integerRoot",
    "jacobi",
    "modInverse",
    "modPow",
    "probeThreads",
  ]);
  for (const [name, [, taken = []]] of Object.entries(CALLS)) {
    for (const option of ANSWER_CHANGING.filter((option) => !taken.includes(option))) {
      const refusal = { name: "TypeError", message: new RegExp(`^${name} takes no option "${option}"`) };
      await rejects(call(name, { [option]: true }), refusal);
    }
  }
  await rejects(call("countPrimes", { mod: 4, res: 1 }), /"mod": did you mean modulus\?/);
  await rejects(call("totient", { onprogress() {} }), /did you mean onProgress\?/);
  await rejects(library.runShard({ command: "gaps", start: 0, stop: 9, modulus: 4 }, 1, 1), /no option "modulus"/);
});

Deno.test("options that are undefined or cannot change an answer are taken everywhere", async () => {
  const { signal } = new AbortController();
  const shared = { threads: 1, memory: 2 ** 26, method: "auto", signal, verify: true, onProgress() {}, onFactor() {} };
  for (const name of Object.keys(CALLS)) {
    deepEqual(await call(name, { ...shared, min: undefined, nonsense: undefined, safe: false }), await call(name));
  }
  const job = { command: "count", start: 0, stop: 99, tuplet: 2 };
  equal(await library.countPrimes(0, 99, job), 8n);
  await rejects(library.countPrimes(0, 50, job), /no option "stop"/);
});
