/** Divisors, φ, μ and σ, against their definitions, and their sieves against single numbers. */

import { deepEqual, equal, match, ok, rejects, throws } from "node:assert/strict";
import { valueAt } from "../../core/engines/factoring/functions/values.ts";
import { max } from "../../core/foundation/arithmetic/integers.ts";
import { factorizations } from "../../core/surface/api/factors.ts";
import {
  divisors,
  divisorSum,
  moebius,
  moebiusArray,
  totient,
  totientArray,
} from "../../core/surface/api/functions.ts";
import { parseNumber } from "../../core/surface/api/numbers.ts";
import { assertFailure, run, succeeds } from "../support/cli.ts";
import { hardNumber } from "../support/composites.ts";
import { EVERY_THREAD } from "../support/jobs.ts";
import { openStream } from "../support/queries.ts";
import { property } from "../support/random.ts";

function divisorsByTrial(n) {
  return Array.from({ length: n }, (_, i) => i + 1).filter((d) => n % d === 0);
}

async function textOfRange(query, options) {
  let text = "";
  for await (const piece of openStream({ command: "values", format: "text", ...query }, options).pieces()) {
    text += new TextDecoder().decode(piece);
  }
  return text;
}

Deno.test("small numbers have the values that the definitions give", async () => {
  const [mus, phis] = [moebiusArray(1, 1500), totientArray(1, 1500)];
  for (let n = 1; n <= 1500; n++) {
    const all = divisorsByTrial(n), sum = (term) => all.reduce((total, d) => total + term(d), 0);
    deepEqual(await divisors(n), all.map(BigInt));
    for (const k of [0, 1, 3]) equal(await divisorSum(n, k), BigInt(sum((d) => d ** k)));
    // These two sums determine μ and φ.
    deepEqual([sum((d) => mus[d - 1]), sum((d) => phis[d - 1])], [Number(n === 1), n]);
    deepEqual([await moebius(n), await totient(n)], [mus[n - 1], BigInt(phis[n - 1])]);
  }
});

Deno.test("the sums of μ and φ are the published ones", () => {
  equal(moebiusArray(1, 1e8).reduce((a, b) => a + b), 1928);
  equal(totientArray(1, 1e7).reduce((a, b) => a + b), 30396356427242);
});

property("a function's sieve agrees with the factors of each number, on any threads", 40, (random) => {
  const of = random.pick({ name: "moebius" }, { name: "totient" }, {
    name: "sigma",
    power: random.pick(0, 1, 1, 2, 5),
  });
  // Near a number with many primes, or with a high power, the weights and the powers are at their extremes.
  const near = random.pick(random.sized(1, 46), 304250263527210n, 3n ** 29n, 2n ** 46n, 4093n ** 2n * 4099n);
  const start = max(1n, near - random.bits(10));
  const options = { threads: random.pick(1, 1, 3), memory: random.pick(2 ** 26, 2 ** 30), policy: EVERY_THREAD };
  return { query: { of, start, stop: start + random.sized(11, 16) }, options };
}, async ({ query, options }) => {
  const lines = Array.from(factorizations(query.start, query.stop), ({ n, factors }) => (
    `${n}: ${valueAt(query.of, factors)}\n`
  ));
  ok(await textOfRange(query, options) === lines.join(""));
});

Deno.test("arrays are the same by a sieve and from factors, up to 2^53 − 1", async () => {
  const top = Number.MAX_SAFE_INTEGER;
  for (const [array, single] of [[moebiusArray, moebius], [totientArray, totient]]) {
    deepEqual(array(1e12, 1e12 + 3e5), array(1e12, 1e12 + 3e5, { method: "circles" }));
    deepEqual([...array(top - 2, top)], (await Promise.all([top - 2, top - 1, top].map(single))).map(Number));
  }
});

Deno.test("bad arguments are refused, and what needs no factors is answered without them", async () => {
  const hard = hardNumber(100);
  for (const call of [divisors, totient, moebius, divisorSum]) await rejects(call(0), RangeError);
  await rejects(divisorSum(6, -1), RangeError);
  await rejects(divisorSum(hard, 1e6), /may be at most 25\d{3}$/);
  for (const array of [moebiusArray, totientArray]) {
    for (const bounds of [[0, 5], [5, 4], [1, 2n ** 53n], [1, 2 ** 52]]) throws(() => array(...bounds), RangeError);
  }
  equal(await moebius(9n * hard), 0);
  await rejects(divisors(parseNumber("100#")), /has 33554432 divisors/);
  await rejects(divisors(parseNumber("100#") * hard), /has at least 67108864 divisors/);
});

Deno.test("the commands print the same for arguments, standard input and a range", async () => {
  for (const command of ["totient", "moebius", "sigma", "sigma --power 0", "sigma --power 40"]) {
    for (const json of ["", " --json"]) {
      const [given, piped, ranged] = await Promise.all([
        succeeds(`${command} 1 2 3 4 5 6${json}`),
        succeeds(command + json, { input: "1 2 3\n4 5 2*3" }),
        succeeds(`${command} --range 6${json}`),
      ]);
      deepEqual([piped, ranged], [given, given]);
    }
  }
  equal(await succeeds("sigma 12 --json"), '{"n":"12","power":1,"sigma":"28","primality":"proven"}\n');
  equal(await succeeds("moebius 30 --json"), '{"n":"30","moebius":-1,"primality":"proven"}\n');
  equal(await succeeds("divisors 4 --json"), '{"n":"4","divisors":["1","2","4"],"primality":"proven"}\n');
  match(
    await succeeds("totient 2^89-1 --json"),
    /"totient":"618970019642690137449562110","primality":"probable primes"/,
  );
});

Deno.test("0 and a number with too many divisors are refused, and the others still answered", async () => {
  const { code, out, err } = await run("totient", { input: "7 0 9" });
  deepEqual([code, out], [2, "7: 6\n9: 6\n"]);
  match(err, /^circlesieve: N "0" is too small[^\n]*\n$/);
  assertFailure(await run("moebius --range 0 5"), 2, /start the range at 1/);
  assertFailure(await run("divisors 500#"), 2, /has 39614081257132168796771975168 divisors/);
  const hard = hardNumber(100);
  assertFailure(await run(`sigma ${hard} --time-limit 0.1 -q`), 1, /time limit/);
});
