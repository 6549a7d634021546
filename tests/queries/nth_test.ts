import { deepEqual, equal, rejects, throws } from "node:assert/strict";
import { nextPrime, nthPrime, prevPrime } from "../../core/mod.ts";
import { property } from "../support/random.ts";
import { primesBetween, tuplesBetween } from "../support/reference.ts";

const LAST = 2n ** 128n - 159n;

property("the n-th prime after or before a number is the plain sieve's", 50, (random) => {
  const high = random.int(0, 7) === 0, start = high ? random.sized(60, 127) : random.pick(0n, random.sized(0, 39));
  return { start, stop: start + 2000n + random.sized(0, high ? 13 : 20), onPrimes: random.pick(true, false) };
}, async ({ start, stop, onPrimes }) => {
  let primes = primesBetween(start + 1n, stop - 1n);
  if (onPrimes) [start, stop, primes] = [primes[0], primes.at(-1), primes.slice(1, -1)];
  equal(await nthPrime(primes.length, { after: start }), primes.at(-1));
  equal(await nthPrime(primes.length, { before: stop }), primes[0]);
  equal(nextPrime(start), primes[0]);
  equal(prevPrime(stop), primes.at(-1));
});

Deno.test("the first primes and the published powers of ten are right", async () => {
  for (const [index, p] of primesBetween(0n, 1000n).entries()) equal(await nthPrime(index + 1), p);
  // OEIS A006988.
  equal(await nthPrime(1e7, { threads: 3 }), 179424673n);
  equal(await nthPrime(1e8), 2038074743n);
});

Deno.test("there is no prime before 2, and a search goes on past the last below 2^128", async () => {
  equal(nextPrime(LAST - 1n), LAST);
  equal(await nthPrime(78498, { before: 1e6 }), 2n);
  for (const x of [0, 1, 2]) throws(() => prevPrime(x), /no prime before/);
  for (const x of [LAST, 2n ** 128n - 1n]) equal(nextPrime(x), 2n ** 128n + 51n);
  await rejects(nthPrime(78499, { before: 1e6 }), /fewer than 78499 primes before 1000000/);
  equal(await nthPrime(2, { after: LAST - 1n }), 2n ** 128n + 51n);
});

Deno.test("a count that cannot be met is refused without counting", async () => {
  await rejects(nthPrime(10n ** 37n), RangeError);
  await rejects(nthPrime(10n ** 17n, { before: 10n ** 18n }), RangeError);
});

property("in a residue class too", 60, (random) => {
  const modulus = BigInt(random.pick(random.int(1, 12), random.int(2, 300), 4099)),
    start = random.pick(0n, random.sized(0, 39));
  return { start, stop: start + 2n + random.sized(8, 20), options: { modulus, residue: random.bits(32) % modulus } };
}, async ({ start, stop, options }) => {
  const primes = tuplesBetween(start + 1n, stop - 1n, options).flat();
  if (start === 0n) await rejects(nthPrime(primes.length + 1, { before: stop, ...options }), RangeError);
  if (primes.length === 0) return;
  equal(await nthPrime(primes.length, { after: start, ...options }), primes.at(-1));
  equal(await nthPrime(primes.length, { before: stop, ...options }), primes[0]);
  deepEqual([nextPrime(start, options), prevPrime(stop, options)], [primes[0], primes.at(-1)]);
});

Deno.test("a class with one prime or none is answered at once", async () => {
  deepEqual([nextPrime(2, { modulus: 6, residue: 3 }), prevPrime(2n ** 127n, { modulus: 7, residue: 0 })], [3n, 7n]);
  for (const residue of [0, 3, 4]) throws(() => nextPrime(3, { modulus: 6, residue }), /no prime after 3.*modulo 6/);
  await rejects(nthPrime(1e9, { modulus: 4, residue: 2 }), RangeError);
  await rejects(nthPrime(2n ** 66n, { modulus: 2n ** 63n, residue: 1 }), RangeError);
  deepEqual([10, 20].map(nextPrime), [11n, 23n]);
});
