/** Small calls, which take a way of their own, and the iterators that all sequences use. */

import { deepEqual, equal, ok, rejects, throws } from "node:assert/strict";
import { countPrimes, nthPrime, primeArray, primes } from "../../core/mod.ts";
import { property } from "../support/random.ts";
import { primesBetween, tuplesBetween } from "../support/reference.ts";

async function checkWindow({ start, stop }) {
  const expected = primesBetween(start, stop);
  equal(await countPrimes(start, stop), BigInt(expected.length));
  deepEqual([...primes(start, stop)], expected);
  deepEqual(primeArray(start, stop), Float64Array.from(expected, Number));
  if (expected.length > 0) equal(await nthPrime(expected.length, { before: stop + 1n }), expected[0]);
}

Deno.test("every interval of the smallest numbers is right", async () => {
  for (let start = 0n; start <= 50n; start++) {
    for (let stop = start; stop <= 50n; stop++) await checkWindow({ start, stop });
  }
});

Deno.test("the longest small interval, and the shortest that is not, agree", async () => {
  // π(2^23), from OEIS A007053.
  for (const stop of [2 ** 23 - 1, 2 ** 23]) {
    deepEqual([await countPrimes(0, stop), primeArray(0, stop).length], [564163n, 564163]);
  }
});

property("intervals are right on both sides of 2^24, where the small way ends", 16, (random) => {
  const start = random.pick(0n, random.sized(0, 24), 2n ** 24n - random.sized(0, 12), 4093n ** 2n - random.sized(0, 4));
  return { start, stop: start + random.pick(random.sized(0, 13), random.sized(0, 17), random.sized(0, 20)) };
}, checkWindow);

Deno.test("primeArray reaches 2^53, takes a class, and refuses what it cannot hold", () => {
  const top = 2n ** 53n - 1n, options = { modulus: 10n, residue: 7n };
  deepEqual([...primeArray(top - 2000n, top)], primesBetween(top - 2000n, top).map(Number));
  deepEqual([...primeArray(0, 1e5, options)], tuplesBetween(0n, 100000n, options).map(Number));
  const all = primeArray(0, 1e8);
  deepEqual([all.length, all.buffer.byteLength, all.at(-1)], [5761455, 8 * 5761455, 99999989]);
  for (const stop of [top + 1n, top]) throws(() => primeArray(0, stop), RangeError);
});

Deno.test("no small call can spoil another, even from inside it", async () => {
  const [one, other] = [primes(0, 3000), primes(1000, 4000)], onProgress = () => primeArray(0, 5000).fill(0);
  primeArray(0, 3000).fill(0);
  deepEqual([one.next().value, other.next().value, await countPrimes(0, 3000, { onProgress })], [2n, 1009n, 430n]);
  deepEqual([2n, ...one], primesBetween(0n, 3000n));
  deepEqual([...primeArray(0, 3000, { onProgress })], primesBetween(0n, 3000n).map(Number));
});

Deno.test("a sequence behaves as a generator does", async () => {
  const sequence = primes(0, 100);
  equal(sequence[Symbol.iterator](), sequence);
  ok(sequence instanceof Iterator && String(sequence) === "[object Generator]");
  deepEqual(
    [sequence.next(), sequence.return(), sequence.next()],
    [2n, undefined, undefined].map((value) => ({ value, done: !value })),
  );
  throws(() => primes().throw(new Error("mine")), /mine/);

  const threaded = primes(0, 7)[Symbol.asyncIterator]();
  const results = await Promise.all([threaded.next(), threaded.next(), threaded.return(), threaded.next()]);
  deepEqual(results.map(({ value }) => value), [2n, 3n, undefined, undefined]);
  await rejects(primes()[Symbol.asyncIterator]().throw(new Error("mine")), /mine/);
});
