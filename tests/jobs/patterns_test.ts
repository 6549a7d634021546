import { deepEqual, equal } from "node:assert/strict";
import { densestPatterns } from "../../core/engines/jobs/tuples.ts";
import { countPrimes, primes, primeTuples, PROVEN_BELOW } from "../../core/mod.ts";
import { asLines, count, list, randomSettings } from "../support/jobs.ts";
import { property } from "../support/random.ts";
import { isPrime, tuplesBetween } from "../support/reference.ts";

async function checkTuples({ start, stop, tuples, settings = {} }) {
  const expected = tuplesBetween(start, stop, tuples);
  equal(await count(start, stop, settings, tuples), BigInt(expected.length));
  equal(await list(start, stop, settings, tuples), asLines(expected));
}

function randomPattern(random) {
  const pattern = [0], step = random.pick(1, 2, 2, 6, 6, 30);
  for (let left = random.int(0, 4); left > 0; left--) {
    pattern.push(pattern.at(-1) + step * random.int(1, random.pick(3, 400)));
  }
  return pattern;
}

Deno.test("the densest patterns have the published widths and numbers", () => {
  const found = Array.from({ length: 11 }, (_, i) => densestPatterns(i + 2));
  // OEIS A008407 and A083409.
  deepEqual(found.map(([pattern]) => pattern.at(-1)), [2, 6, 8, 12, 16, 20, 26, 30, 32, 36, 42]);
  deepEqual(found.map((patterns) => patterns.length), [1, 2, 1, 2, 1, 2, 3, 4, 2, 2, 2]);
});

Deno.test("tuplets that hold a wheel prime or a base prime are found once", async () => {
  for (let k = 2; k <= 12; k++) {
    await checkTuples({ start: 0n, stop: 200000n, tuples: { patterns: densestPatterns(k) } });
  }
});

Deno.test("a tuple counts only when all its members lie in the interval", async () => {
  for (const [start, stop] of [[101n, 109n], [101n, 108n], [102n, 109n], [5n, 13n], [5n, 12n], [6n, 19n], [0n, 3n]]) {
    await checkTuples({ start, stop, tuples: { patterns: densestPatterns(4) } });
  }
});

Deno.test("counts of tuplets agree with published values", async () => {
  // OEIS A007508 and A050258.
  equal(await countPrimes(0, 1e9, { tuplet: 2 }), 3424506n);
  equal(await countPrimes(0, 1e10, { tuplet: 4 }), 180529n);
});

property("patterns and progressions agree with a filtered plain sieve", 150, (random) => {
  const start = random.pick(0n, random.sized(0, 12), random.sized(12, 39)),
    settings = randomSettings(random, [2, 3, 5, 7]);
  const modulus = BigInt(random.pick(1, 1, random.int(2, 40), random.int(2, 3000), 30030, 1009));
  const patterns = random.pick([randomPattern(random)], [randomPattern(random)], densestPatterns(random.int(2, 5)));
  // Larger moduli have too long a period to stream, so a forced sieve could not finish the base.
  settings.overrides.rest = random.pick(undefined, "test", modulus <= 22n ? "stream" : undefined);
  if (random.int(0, 2) > 0) settings.threads = 1;
  return {
    start,
    stop: start + random.sized(4, 19),
    settings,
    tuples: { patterns, modulus, residue: random.bits(32) % modulus },
  };
}, checkTuples);

property("progressions with huge moduli are right up to 2^128", 40, (random) => {
  const modulus = random.pick(random.sized(20, 64) + 1n, 2n ** 64n - 1n, 2n ** 63n), steps = random.int(0, 1500);
  const start = random.pick(0n, random.sized(0, 127), 2n ** 128n - 1n - modulus * BigInt(steps));
  return {
    start,
    steps,
    modulus,
    residue: (random.bits(64) | 1n) % modulus,
    pattern: random.pick([0], [0], [0, 2], [0, 1e9]),
  };
}, async ({ start, steps, modulus, residue, pattern }) => {
  const stop = start + modulus * BigInt(steps), expected = [];
  for (
    let n = start + ((residue - start) % modulus + modulus) % modulus;
    n + BigInt(pattern.at(-1)) <= stop;
    n += modulus
  ) {
    const tuple = pattern.map((d) => n + BigInt(d));
    if (tuple.every(isPrime)) expected.push(tuple);
  }
  deepEqual([...primeTuples(start, stop, { modulus, residue, pattern })], expected);
  equal(await countPrimes(start, stop, { modulus, residue, pattern }), BigInt(expected.length));
});

Deno.test("a search with an obstruction gives its few solutions and ends, however long the interval", () => {
  const all = (options) => [...primeTuples(0, 2n ** 128n - 1n, options)], p = 2n ** 61n - 1n;
  deepEqual(all({ pattern: [0, 2, 4] }), [[3n, 5n, 7n]]);
  deepEqual(all({ pattern: [0, 1] }), [[2n, 3n]]);
  deepEqual(all({ pattern: [0, 7] }), []);
  deepEqual(all({ pattern: [0, 2, 6, 8, 14] }), [[5n, 7n, 11n, 13n, 19n]]);
  deepEqual(all({ pattern: [0, 2], modulus: 103, residue: 101 }), [[101n, 103n]]);
  deepEqual([...primes(0, undefined, { modulus: 2n * p, residue: p })], [p]);
  deepEqual([...primes(0, undefined, { modulus: p, residue: 0 })], [p]);
});

Deno.test("the longest pattern finds the primes that it was made from", () => {
  for (const start of [1000n, 10n ** 12n, 10n ** 30n]) {
    const members = primes(start).take(64).toArray(), pattern = members.map((p) => p - members[0]);
    deepEqual([...primeTuples(start, start + 10n ** 8n, { pattern })], [members]);
  }
});

Deno.test("twins that straddle 2^64 and the proven bound are found, and flagged from the bound on", async () => {
  await checkTuples({ start: 2n ** 64n - 9000n, stop: 2n ** 64n + 9000n, tuples: { patterns: [[0, 72]] } });
  const [start, stop, patterns] = [PROVEN_BELOW - 9000n, PROVEN_BELOW + 9000n, [[0, 2310]]];
  const lines = (await list(start, stop, {}, { patterns }, "json")).trimEnd().split("\n").map((line) =>
    JSON.parse(line)
  );
  const expected = tuplesBetween(start, stop, { patterns }).map((tuple) => ({
    primes: tuple.map(String),
    ...tuple[1] >= PROVEN_BELOW && { primality: "probable primes" },
  }));
  deepEqual(lines, expected);
});
