/**
 * The rule for every kind of long work: a run that is given the least time does at least one unit and keeps it, and
 * whatever has been saved opens.
 */

import { deepEqual, equal, ok, rejects } from "node:assert/strict";
import { primesUpTo } from "../../core/engines/jobs/tuples.ts";
import { TimeLimitError } from "../../core/errors.ts";
import { testAnyPrime } from "../../core/foundation/arithmetic/long/baillie_psw.ts";
import { WHOLE_JOB } from "../../core/foundation/store/shard.ts";
import { temporaryFolder } from "../support/cli.ts";
import { hardNumber, primeFrom, productOf, semiprime } from "../support/composites.ts";
import { answer, answerShard, planQuery } from "../support/queries.ts";
import { longTest, property, Random } from "../support/random.ts";

const counting = (start, stop) => ({ command: "count", start, ...primesUpTo(stop) });
const tallying = (stop) => ({ ...counting(0n, stop), command: "tally", of: "count", classes: 1 });
const forms = (...texts) => ({ forms: texts, modulus: 1n, residue: 0n });
const factoring = (n) => ({ command: "factor", n });

/** How many units a checkpoint holds, by any measure that each unit raises. */
const byNext = ([{ next }]) => BigInt(next);
const bySums = ([{ next, partial = [] }]) =>
  BigInt(next) * 2n ** 64n + BigInt(partial.flatMap(Object.values).reduce((sum, { to = 0 }) => sum + to, 0));
const byDepths = ([{ depths }]) => BigInt(depths.at(-1)[0]) * 2n ** 64n + BigInt(depths.at(-1)[1]);
const byLinks = ([{ chain, stalled = [] }]) =>
  999 * stalled.length + chain.length + chain.filter(({ point }) => point).length;
const byBookmarks = ([{ bookmarks }]) => bookmarks.reduce((sum, { at }) => sum + at, 0);
const byRecords = (records) => new Set(records.map((record) => JSON.stringify(record))).size;

const [P, Q] = [primeFrom(10n ** 100n), primeFrom(7n * 10n ** 98n)];

/** For each kind: its query, its measure, how many runs to make if it is too long to finish, and any options. */
const KINDS = {
  "a count by the sieve": [counting(10n ** 12n, 10n ** 12n + 10n ** 6n), byNext, Infinity, { method: "sieve" }],
  "a count of long numbers": [counting(10n ** 60n, 10n ** 60n + 10n ** 4n), byNext],
  "a combinatorial count": [counting(10n ** 12n, 10n ** 15n), bySums, Infinity, { method: "combinatorial" }],
  "a shard of its work": [counting(0n, 10n ** 17n), bySums, 5, {
    method: "combinatorial",
    shard: { index: 2, count: 3 },
  }],
  "record gaps": [{ command: "gaps", start: 10n ** 15n, stop: 10n ** 16n, min: null }, byNext, 4],
  "all gaps": [{ command: "gaps", start: 0n, stop: 10n ** 6n, min: 50n }, byNext],
  "a count of a class": [{ ...counting(0n, 10n ** 13n), modulus: 5n, residue: 2n }, bySums],
  "a table of sums by the formula": [{ ...tallying(10n ** 12n), of: "power", power: 1, step: 6n * 10n ** 11n }, bySums],
  "a table of classes by the sieve": [{ ...tallying(10n ** 6n), classes: 10, step: 10n ** 4n }, byNext],
  "Mertens's function": [{ command: "mertens", x: 3n * 10n ** 11n }, byNext],
  "a search by form": [{ command: "form-count", start: 0n, stop: 10n ** 7n, ...forms("k*2^3000+1") }, byNext, 4],
  "the n-th of a form": [{ command: "form-nth", n: 3n, from: 0n, direction: 1n, ...forms("k*2^2000+1") }, byNext],
  "candidates": [
    { command: "candidates", start: 1n, stop: 10n ** 7n, ...forms("k*2^3000+1"), depth: 10n ** 12n },
    byDepths,
    6,
  ],
  "Goldbach's conjecture": [{ command: "goldbach", start: 0n, stop: 10n ** 6n }, byNext],
  "curves and the quadratic sieve": [factoring(productOf(semiprime(new Random(3), 42))), byRecords],
  "curves beyond that sieve": [factoring(hardNumber(61)), byRecords, 4],
  "curves on the root of a long power": [factoring(hardNumber(61) ** 20n), byRecords, 3],
  "curves on a cofactor with a long record": [factoring(P ** 47n * Q ** 48n), byRecords, 4],
  "a long primality test": [factoring(10n ** 18000n + 7n), byRecords, 3],
  "the test of one number": [{ command: "isprime", numbers: [2n ** 99991n - 1n] }, byBookmarks, 3],
  "a proof that takes links back": [{ command: "prove", n: 10n ** 200n + 2569n }, byLinks],
};

function runOnce(query, options) {
  const running = options.shard
    ? answerShard(query, options.shard, options).then(({ result }) => result)
    : answer(query, options);
  return running.catch((error) => error instanceof TimeLimitError ? { stoppedBy: error } : Promise.reject(error));
}

const recordsIn = (path) => Deno.readTextFileSync(path).trimEnd().split("\n").map((line) => JSON.parse(line));

for (const [name, [query, unitsIn, most = Infinity, given]] of Object.entries(KINDS)) {
  Deno.test(`every run with the least time gains: ${name}`, async () => {
    using folder = temporaryFolder();
    const options = { ...given, threads: 1, checkpoint: folder.file("state") };
    let runs = 0, result;
    for (
      let before = -1;
      runs < most && (result = await runOnce(query, { ...options, timeLimit: 0 })).stoppedBy;
      runs++
    ) {
      const units = unitsIn(recordsIn(options.checkpoint));
      ok(units > before, `run ${runs + 1} has kept nothing new`);
      before = units;
      await planQuery(query, options);
    }
    ok(runs > 1);
    if (most === Infinity) deepEqual(result, await answer(query, { ...given }));
  });
}

longTest("a long test that is stopped again and again has the verdict of one that is not", async () => {
  using folder = temporaryFolder();
  // The least prime of 4000 digits, and a product of two Mersenne primes, which passes neither test.
  for (const [n, isPrime] of [[10n ** 3999n + 4771n, true], [(2n ** 9689n - 1n) * (2n ** 4423n - 1n), false]]) {
    const bookmarks = [];
    let step, runs = 0;
    do {
      const test = testAnyPrime(n, bookmarks);
      for (let steps = 0; steps < 40 && !(step = test.next()).done; steps++);
    } while (++runs && !step.done);
    deepEqual([step.value, runs > 3], [isPrime, true]);
  }
  const checkpoint = folder.file("state"), query = factoring(10n ** 18000n + 7n);
  await runOnce(query, { checkpoint, timeLimit: 0 });
  Deno.writeTextFileSync(checkpoint, Deno.readTextFileSync(checkpoint).replace(/"at":(\d+)/, '"at":1$1'));
  await rejects(planQuery(query, { checkpoint }), /damaged: line 2 does not hold/);
});

property("a journal that is cut at any byte opens", 20, (random) => random.int(0, 1e9) / 1e9, async (share) => {
  using folder = temporaryFolder();
  const primes = semiprime(new Random(3), 36), checkpoint = folder.file("state"), query = factoring(productOf(primes));
  await answerShard(query, WHOLE_JOB, { checkpoint });
  const text = Deno.readTextFileSync(checkpoint), header = text.indexOf("\n");
  Deno.writeTextFileSync(checkpoint, text.slice(0, header + Math.floor(share * (text.length - header))));
  equal((await answer(query, { checkpoint })).powers.length, 2);
});
