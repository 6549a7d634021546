/**
 * Factoring one number: the kernels against BigInt, and products of known primes in the shapes that trip other tools.
 */

import { deepEqual, equal, match, ok, rejects } from "node:assert/strict";
import { Factorization } from "../../core/engines/factoring/factorization.ts";
import { FactoringMachine } from "../../core/engines/factoring/kernels.ts";
import { lineOf } from "../../core/engines/factoring/lines.ts";
import { finishSteps } from "../../core/foundation/wasm/machine.ts";
import { factorize } from "../../core/mod.ts";
import { ascending, hardNumber, lineFor, primeFrom, primeOfBits, productOf } from "../support/composites.ts";
import { property } from "../support/random.ts";
import { isPrime, primesUpTo } from "../support/reference.ts";

const machine = new FactoringMachine(), { factoring } = machine;
machine.prepareForWords();

async function primesOf(n, options) {
  return (await factorize(n, options)).flatMap(({ prime, exponent }) => Array(exponent).fill(prime));
}

async function assertFinds(primes, options) {
  deepEqual(await primesOf(productOf(primes), options), ascending(primes));
}

/** For a number whose factors are not known in advance. */
async function assertSplits(n) {
  const primes = await primesOf(n);
  equal(productOf(primes), n);
  ok(primes.every(isPrime), `${n}: ${primes}`);
}

property("the product of words agrees with BigInt", 2000, (random) => {
  const n = random.pick(random.sized(2, 64), 2n ** 64n - 1n - random.bits(8), 2n ** 63n + random.bits(8)) | 3n;
  return [n, ...[0, 1].map(() => random.pick(random.bits(80) % n, n - 1n))];
}, ([n, a, b]) => {
  const product = BigInt.asUintN(64, factoring.times(a, b, n, factoring.inverseOfOdd(n)));
  ok(product < n);
  equal((product << 64n) % n, a * b % n);
});

Deno.test("rho never gives a trivial divisor, though the cycles of small primes close together", () => {
  const primes = primesUpTo(4400).slice(-30).map(BigInt);
  for (const [i, p] of primes.entries()) {
    for (const q of primes.slice(0, i)) {
      ok([p, q].includes(factoring.splitWord(p * q)));
    }
  }
});

property("words in every shape", 3000, (random) => {
  const primes = [];
  for (let left = random.int(2, 64), bits; left >= 2; left -= bits) {
    bits = Math.min(left, random.pick(random.int(2, 32), random.int(2, left), 7, 12));
    const prime = primeOfBits(random, bits);
    for (let times = random.pick(1, 1, 2, 3); times > 0 && productOf(primes) * prime < 2n ** 64n; times--) {
      primes.push(prime);
    }
  }
  return primes;
}, (primes) => deepEqual(machine.factorWord(productOf(primes)), ascending(primes)));

property("large numbers in every shape, on any threads", 120, (random) => {
  const primes = [];
  for (let count = random.int(1, 5); count > 0; count--) {
    primes.push(...Array(random.pick(1, 1, 2, 3)).fill(primeOfBits(random, random.int(2, 38))));
  }
  const times = random.pick(0, 1, 1, 2, 3),
    room = Math.floor((1020 - productOf(primes).toString(2).length) / (times || 1));
  const large = primeOfBits(random, Math.min(room, random.pick(70, 140, random.int(40, 500))));
  return { primes: [...primes, ...Array(times).fill(large)], threads: random.int(1, 3) };
}, ({ primes, threads }) => assertFinds(primes, { threads }));

property(
  "powers, and two primes close together",
  25,
  (random) => primeOfBits(random, random.int(12, 330)),
  async (p) => {
    for (
      const primes of [[p, p], [p, p, p], [p, primeFrom(p + 1n)], [p, p, 4099n], [p, primeFrom(p + 10n ** 6n), 3n]]
    ) {
      await assertFinds(primes);
    }
  },
);

Deno.test("strong pseudoprimes and Carmichael numbers are split", async () => {
  const known = [2047n, 3215031751n, 2152302898747n, 341550071728321n, 3825123056546413051n, 318665857834031151167461n];
  for (const n of [...known, 3317044064679887385961981n, 1194649n, 12327121n]) await assertSplits(n);
  for (let k = 10n ** 13n, found = 0; found < 2; k++) {
    const primes = [6n * k + 1n, 12n * k + 1n, 18n * k + 1n];
    if (primes.every(isPrime)) await assertFinds(primes).then(() => found++);
  }
});

Deno.test("the values beside 2^32, 2^63, 2^64 and 2^128 are split", async () => {
  for (const bits of [32n, 63n, 64n, 128n]) for (let d = -40n; d <= 40n; d++) await assertSplits(2n ** bits + d);
});

Deno.test("0 and 1 have no factors, and the limits are held", async () => {
  deepEqual([await factorize(0), await factorize(1n)], [[], []]);
  deepEqual(await factorize(2n ** 1023n), [{ prime: 2n, exponent: 1023 }]);
  for (const n of [-1, 2n ** 65536n, 1.5]) await rejects(factorize(n), RangeError);
  await rejects(factorize("6"), TypeError);
});

Deno.test("an abort stops curves and the quadratic sieve", async () => {
  for (const digits of [36, 80]) {
    const n = hardNumber(digits);
    await rejects(factorize(n, { signal: AbortSignal.timeout(500), threads: 2 }), { name: "TimeoutError" });
  }
});

Deno.test("long numbers lose their small primes at once, and the rest is tested in steps", async () => {
  const small = primesUpTo(9000).map(BigInt), large = 2n ** 2203n - 1n;
  await assertFinds([...small, large, large, 1000003n, primeFrom(10n ** 11n)]);
  const factorization = new Factorization(6n * large);
  match(lineOf(factorization, "json"), /"composites":\[\{"composite":"\d+","exponent":1,"tested":false\}\]/);
  finishSteps(factorization.test(factorization.cofactors[0]));
  equal(lineOf(factorization, "text"), `${lineFor([2n, 3n, large])}\n`);
});
