/** The combinatorial count with weights, Mertens's function, and Riemann's estimates. */

import { deepEqual, equal, match } from "node:assert/strict";
import { estimateCount, estimateNth } from "../../core/engines/counting/riemann.ts";
import { primesUpTo } from "../../core/engines/jobs/tuples.ts";
import { countPrimes, mertens, moebiusArray, nthPrime, sumPrimes } from "../../core/mod.ts";
import { run, succeeds } from "../support/cli.ts";
import { EVERY_THREAD } from "../support/jobs.ts";
import { answer, planQuery } from "../support/queries.ts";
import { property } from "../support/random.ts";

const trimmed = (totals) => totals.slice(0, totals.findLastIndex(Boolean) + 1);

property("a count with any weight and any y has the sieve's totals", 50, (random) => {
  const root = random.sized(4, 14) + 13n;
  const stop = random.pick(random.sized(1, 28), root * root, root * root - 1n);
  return {
    start: random.pick(0n, random.bits(30) % (stop + 1n)),
    stop,
    measure: random.pick(
      { of: "power", classes: 1, power: 1 },
      { of: "count", classes: random.pick(2, 3, 4, 17, 30, 256) },
      { of: "count", classes: random.int(1, 256) },
    ),
    step: random.pick(null, null, stop / 3n + 1n),
    options: {
      boundScale: random.pick(0.3, 1, 5),
      threads: random.pick(1, 1, 1, 3),
      overrides: { leastSharedY: random.pick(0, 1e9) },
    },
  };
}, async ({ start, stop, measure, step, options }) => {
  const query = { command: "tally", start, ...primesUpTo(stop), ...measure, step };
  async function rowsBy(options) {
    const rows = [], { totals } = await answer(query, { ...options, take: (taken) => void rows.push(...taken) });
    return [...rows, { stop, totals }].map(({ stop, totals }) => [stop, trimmed(totals)]);
  }
  deepEqual(
    await rowsBy({ ...options, method: "combinatorial", policy: EVERY_THREAD }),
    await rowsBy({ method: "sieve" }),
  );
});

Deno.test("published counts of classes and sums, which the chooser finds without a sieve", async () => {
  equal(await countPrimes(0, 1e13, { modulus: 4, residue: 1 }), 173032709183n);
  equal(await sumPrimes(0, 1e13), 1699246443377779418889494n);
  const nth = await nthPrime(173032709184, { modulus: 4, residue: 1 });
  deepEqual([nth % 4n, await countPrimes(1e13, nth, { modulus: 4, residue: 1 })], [1n, 1n]);
  const methodOf = async (given) =>
    (await planQuery({
      command: "tally",
      start: 0n,
      ...primesUpTo(10n ** 12n),
      of: "count",
      classes: 1,
      step: null,
      ...given,
    }, {})).method;
  for (const given of [{ classes: 30 }, { step: 10n ** 11n }, { of: "moebius", step: 10n ** 11n }]) {
    equal(await methodOf(given), "combinatorial");
  }
  for (const given of [{ classes: 1000 }, { step: 10n ** 6n }, { of: "power", power: 2 }]) {
    equal(await methodOf(given), "sieve");
  }
  match((await run("sum 1e16 --power 2 --time-limit 0.01")).err, /by the method sieve, this takes about/);
});

property("Mertens's function is the sum of μ, by either method", 25, (random) => ({
  x: random.sized(0, 23),
  threads: random.pick(1, 1, 2),
  boundScale: random.pick(undefined, 0.6),
}), async ({ x, ...options }) => {
  const mus = x > 0n ? moebiusArray(1, x) : [];
  const upTo = (n) => BigInt(mus.slice(0, Number(n)).reduce((sum, mu) => sum + mu, 0));
  equal((await answer({ command: "mertens", x }, { ...options, policy: EVERY_THREAD })).sum, upTo(x));
  const step = x / 3n + 1n, rows = [step, 2n * step].filter((n) => n < x).concat(x);
  for (const method of ["sieve", "combinatorial"]) {
    equal(
      await succeeds(`mertens ${x} --step ${step} --method ${method}`),
      rows.map((n) => `${n} ${upTo(n)}\n`).join(""),
    );
  }
});

Deno.test("published values of Mertens's function", async () => {
  deepEqual(await Promise.all([1e9, 1e10, 1e11].map(mertens)), [-222n, -33722n, -87856n]);
  equal(await mertens(1e12, { memory: 2 ** 23 }), 62366n);
});

Deno.test("the estimates are PARI's values of Gram's series, rounded", () => {
  const counts = [
    1n,
    2n,
    5n,
    26n,
    78527n,
    18435599767347541878147n,
    43619719871407031590995091132291646115387572117171264896124348638759579492041603135851786844754146n,
  ];
  deepEqual([1n, 2n, 10n, 100n, 10n ** 6n, 10n ** 24n, 10n ** 100n].map((x) => estimateCount(0n, x)), counts);
  const primes = [3n, 29n, 7923n, 37124508056355511n, 142104529851524877412841953643905449462342630365809360407075015n];
  deepEqual([2n, 10n, 1000n, 10n ** 15n, 10n ** 60n].map(estimateNth), primes);
  equal(estimateCount(0n, estimateNth(10n ** 700n)), 10n ** 700n);
  deepEqual([estimateCount(0n, 0n), estimateNth(1n)], [0n, 1n]);
});
