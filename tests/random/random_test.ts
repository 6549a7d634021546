/** Random primes: that they are what was asked for, and how evenly they fall. */

import { deepEqual, equal, notEqual, ok, rejects } from "node:assert/strict";
import { primes as primesIn, randomPrime } from "../../core/mod.ts";
import { checkDraw } from "../../core/surface/queries/validate.ts";
import { assertFailure, run, succeeds } from "../support/cli.ts";
import { EVERY_THREAD } from "../support/jobs.ts";
import { answer } from "../support/queries.ts";
import { property } from "../support/random.ts";
import * as reference from "../support/reference.ts";

function draw(count, options, settings = {}) {
  return answer({ command: "random", ...checkDraw(options), count }, settings);
}

/** Pearson's χ² against equal chances, in standard deviations from its mean. */
function unevenness(drawn, primes) {
  const counts = new Map(primes.map((p) => [p, 0]));
  for (const p of drawn) counts.set(p, counts.get(p) + 1);
  equal(counts.size, primes.length);
  const mean = drawn.length / primes.length, freedom = primes.length - 1;
  return ([...counts.values()].reduce((sum, count) => sum + (count - mean) ** 2 / mean, 0) - freedom) /
    Math.sqrt(2 * freedom);
}

const isSafe = (p) => p > 3n && reference.isPrime(p >> 1n);

Deno.test("below 2^64 every prime of the range is equally likely, whatever the gap before it", async () => {
  for (
    const [start, stop, safe] of [[0n, 1400n, false], [2n ** 64n - 2000n, 2n ** 64n - 1n, false], [0n, 3000n, true]]
  ) {
    const primes = reference.primesBetween(start, stop).filter((p) => !safe || isSafe(p));
    // A secure draw is seven deviations off less than once in a million runs.
    for (const seed of ["even", undefined]) {
      ok(
        unevenness(await draw(100 * primes.length, { start, stop, safe, seed }), primes) < 7,
      );
    }
    // The prime after a random number would fail this test.
    const biased = Array.from(
      { length: 100 * primes.length },
      (_, i) => primes.find((p) => p >= start + BigInt(i) % (primes.at(-1) - start)),
    );
    ok(unevenness(biased, primes) > 50);
  }
});

Deno.test("beyond 2^128 they are nearly so", async () => {
  const [start, stop] = [2n ** 130n, 2n ** 130n + 12000n], primes = [...primesIn(start, stop)];
  ok(unevenness(await draw(25 * primes.length, { start, stop, seed: "even" }), primes) < 4);
});

property(
  "a draw gives primes of its range and class, and fails exactly when there are none",
  150,
  (random) => {
    const start = random.pick(0n, random.sized(1, 12), 2n ** 128n + random.sized(1, 140));
    const modulus = BigInt(random.pick(1, 1, random.int(2, 12), 30));
    const stop = start + random.sized(1, start > 2n ** 64n ? 9 : 7);
    return {
      start,
      stop,
      modulus,
      residue: random.bits(8) % modulus,
      safe: random.pick(false, true),
      seed: String(random.bits(20)),
    };
  },
  async (options) => {
    const { start, stop, modulus, residue, safe } = options;
    const primes = [...primesIn(start, stop, { modulus, residue })].filter((p) => !safe || isSafe(p));
    if (primes.length === 0) return await rejects(randomPrime(options), /^RangeError: There is no (safe )?prime from/);
    ok((await draw(3, options)).every((p) => primes.includes(p)));
  },
);

Deno.test("sizes, safe primes and classes hold for long primes, and a seed gives the same on any threads", async () => {
  const modulus = 2n ** 64n - 59n;
  for (
    const options of [{ bits: 129 }, { digits: 100 }, { bits: 200, safe: true }, {
      bits: 160,
      safe: true,
      modulus,
      residue: 6n,
    }]
  ) {
    const drawn = await draw(4, { ...options, seed: "a" });
    deepEqual(await draw(4, { ...options, seed: "a" }, { threads: 3, policy: EVERY_THREAD }), drawn);
    equal(new Set([...drawn, await randomPrime({ ...options, seed: "b" })]).size, 5);
    for (const p of drawn) {
      equal(p.toString(options.bits ? 2 : 10).length, options.bits ?? options.digits);
      ok(
        reference.isPrime(p) && (!options.safe || isSafe(p)) && p % (options.modulus ?? 1n) === (options.residue ?? 0n),
      );
    }
  }
});

Deno.test("without a seed, the randomness is that of crypto.getRandomValues", async () => {
  const genuine = crypto.getRandomValues;
  for (const bits of [60, 300]) {
    const fixed = [];
    try {
      for (let run = 0, state; run < 2; run++) {
        state = 1;
        crypto.getRandomValues = (words) => words.forEach((_, i) => words[i] = state = Math.imul(state, 747796405) + 1);
        fixed.push(await randomPrime({ bits }));
      }
    } finally {
      crypto.getRandomValues = genuine;
    }
    equal(fixed[0], fixed[1]);
    notEqual(await randomPrime({ bits }), await randomPrime({ bits }));
  }
});

Deno.test("an impossible or malformed request ends at once", async () => {
  const impossible = [{ bits: 1 }, { bits: 60000, modulus: 6, residue: 3 }, {
    bits: 60000,
    safe: true,
    modulus: 4,
    residue: 1,
  }];
  for (const options of [...impossible, { bits: 64, safe: true, modulus: 3, residue: 1 }]) {
    await rejects(randomPrime(options), /There is no/);
  }
  for (const options of [{}, { bits: 8, digits: 3 }, { bits: 65537 }, { start: 5, stop: 4 }]) {
    await rejects(randomPrime(options), RangeError);
  }
  for (const options of [undefined, { start: 5 }, { bits: 8, safe: 1 }, { bits: 8, seed: {} }]) {
    await rejects(randomPrime(options), TypeError);
  }
  assertFailure(await run("random 24 28"), 1, /there is no prime from 24 to 28/);
  assertFailure(await run("random --bits 8 100"), 2, /exactly one size/);
});

Deno.test("the command prints what the library draws", async () => {
  const drawn = await draw(3, { bits: 200, seed: "s" });
  const { out, err } = await run("random --bits 200 --count 3 --seed s");
  deepEqual([out, err.match(/probable/g).length], [`${drawn.join("\n")}\n`, 1]);
  equal(await succeeds("random 24 50 --safe --json"), '{"prime":"47","primality":"proven"}\n');
});
