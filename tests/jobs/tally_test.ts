/** Classes, sums, tables and histograms, against a plain sieve and PARI/GP. */

import { deepEqual, equal, ok, rejects, throws } from "node:assert/strict";
import { primesUpTo } from "../../core/engines/jobs/tuples.ts";
import { toDigits } from "../../core/foundation/arithmetic/fixed_point.ts";
import {
  countByResidue,
  countPrimes,
  gapAround,
  gapHistogram,
  mertens,
  primeTuples,
  runningTotals,
  sumLogs,
  sumPrimes,
  sumReciprocals,
} from "../../core/mod.ts";
import { run, succeeds, temporaryFolder } from "../support/cli.ts";
import { EVERY_THREAD, randomSettings } from "../support/jobs.ts";
import { answer } from "../support/queries.ts";
import { property } from "../support/random.ts";
import { primesBetween, tuplesBetween } from "../support/reference.ts";

const trimmed = (totals) => [...totals.slice(0, totals.findLastIndex(Boolean) + 1)];

function drawTally(random) {
  const start = random.pick(0n, random.sized(1, 38), random.sized(1, 38), random.sized(60, 135));
  const length = BigInt(random.int(0, start >> 40n ? 1500 : random.pick(100, 1e6)));
  const modulus = BigInt(random.pick(1, 1, random.int(2, 30)));
  const measure = random.pick(
    { of: "count", classes: 1 },
    { of: "count", classes: random.pick(4, 30, 1000, random.int(2, 5000)) },
    { of: "power", classes: 1, power: random.int(0, 4) },
  );
  const query = {
    command: "tally",
    start,
    stop: start + length,
    patterns: random.pick([[0]], [[0]], [[0, 2]], [[0, 2, 6], [0, 4, 6]], [[0, 2, 4]]),
    modulus,
    residue: random.bits(8) % modulus,
    ...measure,
    step: random.pick(null, length / BigInt(random.int(1, 20)) + 1n),
  };
  return { query, settings: randomSettings(random) };
}

property("a tally and its rows are those of a plain sieve", 60, drawTally, async ({ query, settings }) => {
  const { start, stop, step, classes, of, power } = query;
  const tuples = tuplesBetween(start, stop, query);
  function totalsUpTo(x) {
    const totals = Array(classes).fill(0n);
    for (const tuple of tuples.filter((tuple) => tuple.at(-1) <= x)) {
      totals[Number(tuple[0] % BigInt(classes))] += of === "count"
        ? 1n
        : tuple.reduce((sum, p) => sum + p ** BigInt(power), 0n);
    }
    return trimmed(totals);
  }
  const expected = [], rows = [];
  for (let x = step ? ((start || 1n) + step - 1n) / step * step : stop; x < stop; x += step) {
    expected.push([x, totalsUpTo(x)]);
  }
  const take = (taken) => void rows.push(...taken.map(({ stop, totals }) => [stop, trimmed(totals)]));
  deepEqual(trimmed((await answer(query, { ...settings, take })).totals), totalsUpTo(stop));
  deepEqual(rows, expected);
});

property("long planes add up by whole vectors as they do by their primes", 6, (random) => ({
  start: random.sized(1, 34),
  classes: random.pick(4, 9, 1000, 64 * 11),
  wheelPrime: random.pick(2, 3, 7),
}), async ({ start, classes, wheelPrime }) => {
  const stop = start + 8000000n,
    primes = primesBetween(start, stop),
    options = { method: "sieve", overrides: { wheelPrime } };
  const query = { command: "tally", start, ...primesUpTo(stop), step: null };
  const counts = Array(classes).fill(0n);
  for (const p of primes) counts[Number(p % BigInt(classes))]++;
  deepEqual(trimmed((await answer({ ...query, of: "count", classes }, options)).totals), trimmed(counts));
  deepEqual((await answer({ ...query, of: "power", classes: 1, power: 1 }, options)).totals, [
    primes.reduce((a, b) => a + b),
  ]);
});

/** Start, stop, Σ 1/p and Σ ln p, from PARI/GP at 60 digits. */
const REAL_SUMS = [
  [0n, 10n, "1.176190476190476190476190", "5.347107530717468680518589"],
  [0n, 2n, "0.5000000000000000000000000", "0.6931471805599453094172321"],
  [0n, 10000000n, "3.041449381279710497661818", "9995179.317856311896844346"],
  [1000000000000n, 1000001000000n, "3.624898187788017182027404e-8", "1001596.902553419810587972"],
  [9223372036854675808n, 9223372036854875808n, "4.981908982570893086355282e-16", "200655.7115643957677010280"],
  [
    10000000000000000000000000000000000000000n,
    10000000000000000000000000000000000010000n,
    "9.700000000000000000000000e-39",
    "8934.030160816897253989807",
  ],
];

Deno.test("the real sums are within their bound of PARI's, and have the same bits however the work is cut", async () => {
  for (const [start, stop, ...sums] of REAL_SUMS) {
    for (const [index, of] of ["reciprocal", "log"].entries()) {
      const query = { command: "tally", start, ...primesUpTo(stop), of, classes: 1, step: null };
      const { totals } = await answer(query, {});
      const bits = of === "log" ? 96 : stop.toString(2).length + 110;
      const [ours, theirs] = [toDigits(totals[0], bits, 25), sums[index]].map((text) =>
        BigInt(text.replace(/e.*|\./g, "").replace(/^0+/, "").padEnd(25, "0"))
      );
      ok(
        (ours > theirs ? ours - theirs : theirs - ours) * 2n ** 52n <= theirs,
        `${of} to ${stop}: ${ours}, not ${theirs}`,
      );
      const other = { threads: 3, policy: EVERY_THREAD, ramp: true, overrides: { wheelPrime: 3, logSegment: 12 } };
      deepEqual((await answer({ ...query, step: 77777n }, other)).totals, totals);
    }
  }
  equal(await sumLogs(0, 1), 0);
  equal(await sumReciprocals(0, 2), 0.5);
});

Deno.test("a real is printed with 15 significant digits, at any size", () => {
  for (const real of [0.5, 1, 0.9999999999999999, 3.25e-7, 1.5e-6, 123456789012345.6, 9.999999999999999e14, 7e22]) {
    equal(toDigits(BigInt(real * 2 ** 80), 80, 15), real.toPrecision(15));
  }
});

Deno.test("published values: Brun's sum, the first lead of 4k + 1, and a sum of primes", async () => {
  equal((await sumReciprocals(0, 1e10, { tuplet: 2 })).toFixed(11), "1.78747850272");
  const race = (await succeeds("count 27000 --mod 4 --step 1 --json")).trimEnd().split("\n").map((line) =>
    JSON.parse(line)
  );
  equal(race.find(({ classes }) => +classes[0].count > +classes.at(-1).count).stop, "26861");
  equal(await sumPrimes(0, 1e9, { method: "sieve" }), 24739512092254535n);
  deepEqual(await countByResidue(0, 20, 10, { tuplet: 2 }), new Map([[1, 1n], [3, 1n], [5, 1n], [7, 1n], [9, 0n]]));
});

Deno.test("each row of the library's tables is what the function of that total gives", async () => {
  const kinds = [
    [{ tuplet: 2 }, (stop) => countPrimes(70, stop, { tuplet: 2 })],
    [{ of: "residues", modulus: 10 }, (stop) => countByResidue(70, stop, 10)],
    [{ of: "sum", power: 2 }, (stop) => sumPrimes(70, stop, { power: 2 })],
    [{ of: "reciprocal" }, (stop) => sumReciprocals(70, stop)],
    [{ of: "log" }, (stop) => sumLogs(70, stop)],
    [{ of: "moebius" }, async (stop) => await mertens(stop) - await mertens(69)],
    [{ of: "moebius", method: "combinatorial" }, async (stop) => await mertens(stop) - await mertens(69)],
  ];
  for (const [options, totalAt] of kinds) {
    const expected = await Array.fromAsync(
      [4000n, 8000n, 9999n],
      async (stop) => ({ stop, total: await totalAt(stop) }),
    );
    deepEqual(await Array.fromAsync(runningTotals(70, 9999, 4000, options)), expected);
  }
  for await (const row of runningTotals(0, 10n ** 20n, 1e3)) {
    deepEqual(row, { stop: 1000n, total: 168n });
    break;
  }
  throws(() => runningTotals(0, 9, 3, { of: "gaps" }), /of must be one of count, residues/);
  throws(() => runningTotals(0, 9, 3, { of: "moebius", tuplet: 2 }), /no option "tuplet"/);
  throws(() => runningTotals(0, 9, 3, { of: "residues" }), /modulus/);
});

property("a histogram has the gaps of a plain sieve", 20, (random) => {
  const start = random.pick(0n, random.sized(1, 38), random.sized(120, 135));
  return { start, stop: start + BigInt(random.int(0, start >> 40n ? 2000 : 1e6)), settings: randomSettings(random) };
}, async ({ start, stop, settings }) => {
  const primes = primesBetween(start, stop), sizes = [];
  primes.slice(1).forEach((p, i) => (sizes[Number(p - primes[i])] ??= [Number(p - primes[i]), 0n, primes[i]])[1]++);
  deepEqual((await answer({ command: "histogram", start, stop }, settings)).sizes, sizes.filter(Boolean));
});

Deno.test("shards and checkpoints of each tally print what the whole job does", async () => {
  using folder = temporaryFolder();
  const jobs = [
    "count 5 1e6 --mod 12",
    "count 1e6 --mod 4 --tuplet 2 --step 99999 --json",
    "count 1e9 --mod 10 --method combinatorial",
    "count 1e9 --mod 10 --residue 3 --method combinatorial",
    "sum 1e5 1e9 --method combinatorial",
    "sum 1e9 --step 3e8 --method combinatorial",
    "sum 1e6 --of log --step 1e5",
    "sum 1e40 -d 3000 --power 3",
    "gaps 1e6 --histogram",
    "mertens 1e9",
    "mertens 1e5 --step 7777",
  ];
  for (const [index, job] of jobs.entries()) {
    const whole = await succeeds(job), shards = [];
    for (const shard of [3, 1, 2]) shards.push(await succeeds(`${job} --shard ${shard}/3`));
    equal(await succeeds("merge", { input: shards.join("") }), whole, job);
    for (const _again of [0, 1]) equal(await succeeds(`${job} --checkpoint ${folder.file(`${index}`)}`), whole, job);
    if (!job.includes("gaps")) ok((await run(`${job} --verify`)).err.includes("agree"), job);
  }
});

Deno.test("the gap around a number, and the tuples on both sides of 2^64", async () => {
  equal(await succeeds("gaps --around 113"), "113 14\n");
  equal(JSON.parse(await succeeds("gaps --around 126 --json")).merit, 14 / Math.log(113));
  equal((await run("gaps --around 1")).code, 1);
  deepEqual(await gapAround(2), { prime: 2n, gap: 1, merit: 1 / Math.LN2 });
  await rejects(gapAround(1), RangeError);
  deepEqual(await gapHistogram(24, 28), []);
  const [start, stop] = [2n ** 64n - 400n, 2n ** 64n + 400n];
  deepEqual([...primeTuples(start, stop, { pattern: [0, 72] })], tuplesBetween(start, stop, { patterns: [[0, 72]] }));
});
