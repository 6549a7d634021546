import { deepEqual, equal, ok, throws } from "node:assert/strict";
import { factorizations, isPrime } from "../../core/mod.ts";
import { ascending, productOf } from "../support/composites.ts";
import { EVERY_THREAD } from "../support/jobs.ts";
import { openStream } from "../support/queries.ts";
import { property } from "../support/random.ts";
import { isPrime as isReferencePrime } from "../support/reference.ts";

const MiB = 2 ** 20;

/** Every line has its number and ascending factors that multiply to it. Some are tested by the reference too. */
async function assertRange({ start, length, circles, ...settings }) {
  const pieces = [], stop = start + BigInt(length - 1), step = Math.ceil(length / 20000);
  const query = { command: "range", format: "text", start, stop };
  for await (const piece of openStream(query, { ...settings, overrides: { circles } }).pieces()) {
    pieces.push(new TextDecoder().decode(piece));
  }
  const lines = pieces.join("").split("\n");
  deepEqual([lines.pop(), lines.length], ["", length]);
  for (let i = (length - 1) % step; i < length; i += step) {
    const n = start + BigInt(i), primes = lines[i].split(" ").slice(1).map(BigInt);
    equal(lines[i], [`${n}:`, ...ascending(primes)].join(" "));
    equal(productOf(primes), n || 1n);
    ok(primes.every(i % 499 === 0 ? isReferencePrime : isPrime), lines[i]);
  }
}

property("a range is factored alike by any threads and memory, with circles or without", 30, (random) => {
  const length = Number(random.sized(0, 17)) + 1, start = random.sized(0, 64), last = 2n ** 64n - BigInt(length);
  return {
    start: start < last ? start : last,
    length,
    threads: random.int(1, 3),
    memory: random.pick(undefined, 8 * MiB, 24 * MiB, 64 * MiB),
    circles: start < 2n ** 54n ? random.pick(undefined, true, false) : undefined,
    policy: EVERY_THREAD,
  };
}, assertRange);

Deno.test("circles turn through many segments", async () => {
  await assertRange({ start: 10n ** 13n, length: 2e6, memory: 40 * MiB, threads: 1, circles: true });
});

Deno.test("a range reaches 0, the squares of large primes, and 2^64 − 1", async () => {
  for (const start of [0n, 1048583n ** 2n - 9n, 4294967291n ** 2n - 9n, 2n ** 63n - 9n, 2n ** 64n - 3000n]) {
    await assertRange({ start, length: 3000 });
  }
  await assertRange({ start: 1048583n ** 2n - 9n, length: 50, method: "circles" });
});

Deno.test("both loops of the library give the same factors", async () => {
  const awaited = [];
  for await (const line of factorizations(2998, 3000)) awaited.push(line);
  deepEqual(awaited, [...factorizations(2998, 3000)]);
  const factors = [{ prime: 2n, exponent: 3 }, { prime: 3n, exponent: 1 }, { prime: 5n, exponent: 3 }];
  deepEqual(awaited.slice(1), [{ n: 2999n, factors: [{ prime: 2999n, exponent: 1 }] }, { n: 3000n, factors }]);
  throws(() => factorizations(0, 2n ** 64n), RangeError);
  throws(() => factorizations(0, 9, { method: "combinatorial" }), RangeError);
});
