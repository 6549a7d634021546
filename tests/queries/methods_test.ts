/** No method changes a result, and one that cannot do the job says so before it starts. */

import { deepEqual, equal, match, ok, rejects, throws } from "node:assert/strict";
import { Buffer } from "node:buffer";
import { TABLE } from "../../core/engines/jobs/table.ts";
import { densestPatterns } from "../../core/engines/jobs/tuples.ts";
import { SieveMachine } from "../../core/foundation/sieve/kernels.ts";
import { LargePrimes } from "../../core/foundation/sieve/large_primes.ts";
import { sieveSegments } from "../../core/foundation/sieve/segments.ts";
import { ALL_PRIMES } from "../../core/foundation/sieve/selection.ts";
import { countPrimes, nthPrime, primeChunks, primeTable } from "../../core/mod.ts";
import { chooseMethod } from "../../core/surface/queries/choose.ts";
import { COUNT } from "../../core/surface/queries/descriptions/count.ts";
import { COMBINATORIAL, SMALL_COMBINATORIAL } from "../../core/surface/queries/methods/combinatorial.ts";
import { SIEVED_COUNT } from "../../core/surface/queries/methods/segmented_sieve.ts";
import { SMALL_SIEVE } from "../../core/surface/queries/methods/small_sieve.ts";
import { assertFailure, run, succeeds, temporaryFolder } from "../support/cli.ts";
import { asLines, collect, count, EVERY_THREAD, finish, list, sieved } from "../support/jobs.ts";
import { planQuery } from "../support/queries.ts";
import { property } from "../support/random.ts";
import {
  gapsBetween,
  goldbachBetween,
  isPrime,
  powerMod,
  primesBetween,
  primesUpTo,
  tableBetween,
  tuplesBetween,
} from "../support/reference.ts";

function randomCircles(random) {
  const start = random.pick(0n, random.sized(10, 30), random.sized(30, 39)), stop = start + random.sized(4, 19);
  const leastL = Math.max(4, Math.ceil(Math.log2(Number(stop) + 2) / 2) - 8);
  const overrides = { logSegment: random.int(leastL, leastL + 8), wheelPrime: random.pick(undefined, 2, 3, 5, 7) };
  return {
    start,
    stop,
    settings: { method: "circles", threads: random.pick(1, 1, 1, 3), policy: EVERY_THREAD, overrides },
  };
}

property("circles count and list what a plain sieve does, for any pattern and class", 60, (random) => {
  const modulus = BigInt(random.pick(1, 1, 1, random.int(2, 40), 1009 * 4099));
  const patterns = random.pick([[0]], [[0]], [[0, 2]], [[0, 6, 3000]], densestPatterns(3));
  return { ...randomCircles(random), tuples: { patterns, modulus, residue: random.bits(32) % modulus } };
}, async ({ start, stop, settings, tuples }) => {
  const expected = tuplesBetween(start, stop, tuples);
  equal(await count(start, stop, settings, tuples), BigInt(expected.length));
  equal(await list(start, stop, settings, tuples), asLines(expected));
});

property("so do gaps, Goldbach and the table", 10, randomCircles, async ({ start, stop, settings }) => {
  deepEqual(
    (await sieved({ command: "gaps", start, stop, min: null }, settings)).gaps,
    gapsBetween(start, stop),
  );
  const near = start + (stop - start) % 30000n;
  deepEqual(
    await sieved({ command: "goldbach", start, stop: near }, settings),
    goldbachBetween(start, near),
  );
  const interval = { start: start & -16n, stop: stop | 15n };
  deepEqual(await collect(TABLE, null, interval, settings), tableBetween(interval.start, interval.stop));
});

Deno.test("planes of many whole segments, with the longest stripes and fetched buckets, give primesieve's count", async () => {
  for (const wheelPrime of [2, 5]) {
    equal(
      await count(2n * 10n ** 14n, 200001n * 10n ** 9n, { method: "circles", threads: 1, overrides: { wheelPrime } }),
      30373389n,
    );
  }
});

property("a large prime's pair is kept exactly if it hits the plane, up to 2^32 and 2^64", 12, (random) => ({
  above: random.pick(2 ** 32 - 40000, 2 ** 31 - 20000, 2 ** 22),
  modulus: random.pick(1n, 1n, 1000003n),
  wheel: random.pick(1, 2, 30, 210),
  slip: random.pick(0n, 1n, 2n),
}), ({ above, modulus, wheel, slip }) => {
  const primes = primesBetween(BigInt(above + 1), BigInt(above + 40000)), columns = 2 ** 30;
  // The plane starts on, or just beside, a multiple of one of them.
  const start = primes[7] * ((2n ** 64n - 2n ** 60n) / primes[7] / 210n * 210n + 1n) + slip * 210n;
  const machine = new SieveMachine(), stride = modulus * BigInt(wheel), found = [], expected = [];
  const planes = {
    selection: { modulus, pattern: [0] },
    origin: start,
    candidates: wheel * columns,
    wheel,
    logSegment: 22,
  };
  const large = new LargePrimes(machine, planes, 40000);
  finish(large.hold(above, above + 40000, sieveSegments));
  finish(large.makePairs(start, columns, 2 ** 22 - 1, (order, { begin, end }) => {
    for (let at = begin / 4; at < end / 4; at += 2) {
      found.push([BigInt(order * 2 ** 22 + machine.u32[at + 1]), BigInt(machine.u32[at])]);
    }
  }));
  for (const p of primes) {
    const j = (p - start % p) * powerMod(stride, p - 2n, p) % p;
    if (j < columns) expected.push([p, j]);
  }
  deepEqual(found.sort((a, b) => Number(a[0] - b[0])), expected);
});

property("circles miss no mark beyond 2^64, where an f64 quotient is far from exact", 12, (random) => ({
  start: random.sized(62, 84),
  wheel: random.pick(1, 2, 6, 30, 210),
  l: random.int(12, 22),
  columns: 2 ** random.int(10, 26),
  shift: random.sized(0, 10),
}), ({ start, wheel, l, columns, shift }) => {
  const above = 2 ** l, primes = primesBetween(BigInt(above), BigInt(above + 20000)), found = [], expected = [];
  const planes = { selection: ALL_PRIMES, origin: start, candidates: wheel * columns + 1024, wheel, logSegment: l };
  const machine = new SieveMachine(), large = new LargePrimes(machine, planes, 20000), n = start + shift;
  finish(large.hold(above, above + 20000, sieveSegments));
  finish(large.makePairs(n, columns, -1, (_order, { begin, end }) => {
    for (let at = begin / 4; at < end / 4; at += 2) found.push([BigInt(machine.u32[at + 1]), BigInt(machine.u32[at])]);
  }));
  for (const p of primes) {
    const j = (p - n % p) * powerMod(BigInt(wheel), p - 2n, p) % p;
    if (j < columns) expected.push([p, j]);
  }
  deepEqual(found.sort((a, b) => Number(a[0] - b[0])), expected);
});

property("wheels whose planes are not listed give what a short wheel gives", 8, (random) => ({
  start: random.pick(0n, random.sized(20, 70)),
  length: random.sized(26, 31),
  patterns: densestPatterns(random.int(6, 9)),
  wheelPrime: random.pick(17, 19, 23),
  threads: random.pick(1, 2),
}), async ({ start, length, patterns, wheelPrime, threads }) => {
  const plain = await list(start, start + length, { threads: 1, overrides: { wheelPrime: 7 } }, { patterns });
  const settings = { threads, policy: EVERY_THREAD, overrides: { wheelPrime } };
  equal(await list(start, start + length, settings, { patterns }), plain);
  equal(await count(start, start + length, settings, { patterns }), BigInt(plain.split("\n").length - 1));
});

Deno.test("the longest wheels find the first 12-tuplet after 11", async () => {
  const first = 1418575498567n, patterns = densestPatterns(12);
  match(
    await list(32n, 2n * 10n ** 12n, { threads: 1, overrides: { wheelPrime: 29 } }, { patterns }),
    /^1418575498567 [ \d]*\n$/,
  );
  ok(patterns.some((pattern) => pattern.every((d) => isPrime(first + BigInt(d)))));
});

Deno.test("circles refuse what they cannot do, before anything is printed or saved", async () => {
  using folder = temporaryFolder();
  const refusals = {
    "count 1e18 -d 1e10 -m 16M --checkpoint state": /needs \d+M here.*method sieve/,
    "list 1e18 -m 16M": /needs \d+M/,
    "gaps 1e18 --min 2 --json -m 16M": /needs \d+M/,
    "table -l 20 -f 2^44 -n 1": /ends at 2\^64-1/,
    "nth 5 --after 1e30": /ends at 2\^64-1/,
    "goldbach 1e15 -d 100 -l 4": /l of 13 or more/,
  };
  for (const [line, pattern] of Object.entries(refusals)) {
    assertFailure(await run(`${line} --method circles`, { cwd: folder.path }), 2, pattern);
  }
  deepEqual(folder.names(), []);
  throws(() => primeChunks(0, 10n ** 18n, { method: "circles", memory: 2 ** 24 }), RangeError);
  for (const call of [countPrimes(0, 9, { method: "magic" }), nthPrime(9, { method: 1 })]) {
    await rejects(call, RangeError);
  }
});

Deno.test("with circles a table has the l that is given, or the nearest that works, and --explain counts them", async () => {
  const cases = [["-l 18", 18], ["-l 4", 10], ["-l 24", 24], ["-l 4 -m 16M", 11]];
  for (const [options, l] of cases) {
    const plan = JSON.parse(await succeeds(`table ${options} --midpoint 1e13 -n 1 --method circles --explain --json`));
    equal(plan.l, l, options);
  }
  const tight = JSON.parse(
    await succeeds("table -l 28 -m 200M --midpoint 1e17 -n 1 --method circles --explain --json"),
  );
  ok(tight.l > 22 && tight.l < 28);
  const line = "table -l 14 --midpoint 1e12 -n 200";
  const { circles, buckets, pairs, circleBytes, wheel, block } = JSON.parse(
    await succeeds(`${line} -t 1 --method circles --explain --json`),
  );
  deepEqual([circles, buckets, circleBytes], [61, 1952, 24 * 61 + 4 * 1952 + 8 * pairs]);
  const hitting = primesUpTo(1e6).filter((p) => p > 2 ** 14).reduce(
    (sum, p) => sum + Math.min(1, block / wheel / p),
    0,
  );
  ok(Math.abs(pairs / hitting - 1) < 0.03);
  equal(JSON.parse(await succeeds(`${line} --explain --json`)).l, 22);
  const table = (method) => Buffer.concat([...primeTable(6, 2 ** 30, 500, { method })]);
  deepEqual(table("circles"), table("sieve"));
});

Deno.test("the memory that a refusal names is enough", async () => {
  const [start, stop] = [10n ** 16n, 10n ** 16n + 10n ** 7n], options = { method: "circles", memory: 2 ** 23 };
  const { message } = await countPrimes(start, stop, options).catch((error) => error);
  const memory = /(\d+)M/.exec(message)[1] * 2 ** 20;
  equal(await countPrimes(start, stop, { ...options, memory }), await countPrimes(start, stop));
});

Deno.test("--explain prints a plan for each command, and writes nothing", async () => {
  using folder = temporaryFolder();
  const explain = (line) => succeeds(`${line} --explain -o out`, { cwd: folder.path });
  for (
    const line of ["list 1e20", "table -l 30 -f 0 -n 99", "gaps 1e18 --min 9 --checkpoint c", "nth 1e12 --method sieve"]
  ) {
    match(await explain(line), /^method: +sieve\nwheel: +\d+\n[^]*masks:[^]*threads:[^]*time: +about[^]*memory:/);
  }
  const { method, kernels, seconds, bytes } = JSON.parse(await explain("count 1e18 -d 1e12 --method circles --json"));
  deepEqual([method, kernels.slice(-2)], ["circles", [{ kernel: "g_k", upTo: "4194304" }, {
    kernel: "circles",
    upTo: "1000000499",
  }]]);
  ok(seconds > 10 && bytes > 1e8);
  deepEqual(folder.names(), []);
});

Deno.test("the chooser takes the cheapest method, and the plan is that method's", async () => {
  const counting = (start, stop) => ({ command: "count", start, stop, patterns: [[0]], modulus: 1n, residue: 0n });
  const shard = { index: 1, count: 2 }, [workShard] = (await COUNT.methods()).combinatorial;
  for (
    const [query, options, method, engine, detail] of [
      [counting(0n, 100n), {}, SMALL_SIEVE, "sieve", { wheel: 2 }],
      [counting(0n, 10n ** 10n), {}, SMALL_COMBINATORIAL, "combinatorial", { x: [10n ** 10n] }],
      [counting(0n, 10n ** 15n), { shard }, COMBINATORIAL, "combinatorial", { x: [5n * 10n ** 14n - 1n] }],
      [counting(0n, 10n ** 14n), { method: "combinatorial", shard }, workShard, "combinatorial", { x: [10n ** 14n] }],
      [counting(0n, 10n ** 10n), { method: "sieve" }, SIEVED_COUNT, "sieve", {}],
      [counting(10n ** 15n, 10n ** 15n + 10n ** 8n), {}, SIEVED_COUNT, "sieve", {}],
      [counting(10n ** 50n, 10n ** 50n + 10n ** 4n), {}, SIEVED_COUNT, "tests", {}],
    ]
  ) {
    ok(await chooseMethod(COUNT, query, options) === method);
    const plan = await planQuery(query, options);
    deepEqual([plan.engine, plan.details], [engine, { ...plan.details, ...detail }]);
  }
  const { kernels } = await planQuery(counting(0n, 10n ** 4n), {});
  deepEqual(kernels.at(-1), { kernel: "plain loop", upTo: 100 });
});
