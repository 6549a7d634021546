/**
 * Factoring one number: the kernels against BigInt, and products of known primes in the shapes that trip other tools.
 */

import { deepEqual, equal, ok, rejects } from "node:assert/strict";
import { limbsFor, MontgomeryRing } from "../../core/arithmetic/montgomery_ring.ts";
import { testPrime } from "../../core/arithmetic/primality.ts";
import { runCurve } from "../../core/factoring/curves/ecm.ts";
import { runPMinus1 } from "../../core/factoring/curves/p_minus_1.ts";
import { splitByRho } from "../../core/factoring/curves/rho.ts";
import { planStages } from "../../core/factoring/curves/stage_plan.ts";
import { FactoringMachine } from "../../core/factoring/kernels.ts";
import { A24, FIRST_X, LADDER, PRODUCT } from "../../core/factoring/layout.ts";
import { finishSteps } from "../../core/wasm/machine.ts";
import { ascending, primeFrom, primeOfBits, productOf } from "../support/composites.ts";
import { property } from "../support/random.ts";
import { isPrime, primesUpTo } from "../support/reference.ts";
import { factorize } from "../../core/mod.ts";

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

property("products, sums and differences of every size agree with BigInt", 3, (random) => random, (random) => {
  for (let bits = 65n; bits <= 1024n; bits++) {
    const n = random.pick(random.bits(Number(bits)) | 1n << bits - 1n | 1n, (1n << bits) - 1n),
      ring = new MontgomeryRing(machine, n);
    const draw = (most) => random.pick(most * n, random.bits(1100) % (most * n)), [a, b, c] = [8n, 8n, 2n].map(draw);
    [[A24, a], [FIRST_X, b]].forEach(([register, value]) => ring.write(register, value));
    factoring.multiply(PRODUCT, A24, FIRST_X);
    ok(ring.read(PRODUCT) < 2n * n);
    equal((ring.read(PRODUCT) << BigInt(29 * limbsFor(n))) % n, a * b % n);
    const d = ring.read(PRODUCT);
    ring.write(A24, c);
    factoring.combine(FIRST_X, LADDER, PRODUCT, A24);
    deepEqual([ring.read(FIRST_X), ring.read(LADDER)], [d + c, d - c + 2n * n]);
  }
});

Deno.test("the second stage of p − 1 finds what the first cannot, for any last prime", () => {
  const plan = finishSteps(planStages(machine, 100, 8000)), other = primeFrom(10n ** 40n);
  const lasts = primesUpTo(8000).filter((q) => q > 100).map(BigInt).filter((q) => isPrime(30030n * q + 1n));
  ok(lasts.length > 100);
  for (const p of lasts.map((q) => 30030n * q + 1n)) {
    equal(finishSteps(runPMinus1(new MontgomeryRing(machine, p * other), plan, 7n)), p);
  }
});

Deno.test("the second stage of a curve finds several times as many factors as the first", () => {
  const p = primeFrom(10n ** 10n), n = p * primeFrom(10n ** 40n);
  const [short, long] = [2, 80].map((ratio) => {
    const plan = finishSteps(planStages(machine, 300, 300 * ratio));
    const divisors = Array.from(
      { length: 400 },
      (_, i) => finishSteps(runCurve(new MontgomeryRing(machine, n), plan, BigInt(6 + i))),
    );
    ok(divisors.every((divisor) => divisor === 1n || divisor === p));
    return divisors.filter((divisor) => divisor === p).length;
  });
  ok(long > 40 && long > 2 * short, `${short} and ${long}`);
});

Deno.test("rho never gives a trivial divisor, though the cycles of small primes close together", () => {
  const primes = primesUpTo(4400).slice(-30).map(BigInt);
  for (const [i, p] of primes.entries()) {
    for (const q of primes.slice(0, i)) {
      ok([p, q].includes(factoring.splitWord(p * q)));
      ok([p, q, undefined].includes(splitByRho(new MontgomeryRing(machine, p * q), 1n)));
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

property("primality of any size agrees with the reference", 150, (random) => {
  const n = random.sized(120, 600);
  return random.pick(() => n, () => primeFrom(n >> 300n), () => primeFrom(n >> 400n) ** 2n)();
}, (n) => equal(testPrime(n), isPrime(n)));

Deno.test("Mersenne numbers pass the test to base 2, and only the primes pass it all", () => {
  deepEqual(primesUpTo(1024).filter((p) => p > 100 && testPrime(2n ** BigInt(p) - 1n)), [107, 127, 521, 607]);
});

Deno.test("0 and 1 have no factors, and the limits are held", async () => {
  deepEqual([await factorize(0), await factorize(1n)], [[], []]);
  deepEqual(await factorize(2n ** 1023n), [{ prime: 2n, exponent: 1023 }]);
  for (const n of [-1, 2n ** 1024n, 1.5]) await rejects(factorize(n), RangeError);
  await rejects(factorize("6"), TypeError);
});

Deno.test("an abort stops curves and the quadratic sieve", async () => {
  for (const digits of [35n, 80n]) {
    const n = primeFrom(10n ** digits) * primeFrom(3n * 10n ** digits);
    await rejects(factorize(n, { signal: AbortSignal.timeout(500), threads: 2 }), { name: "TimeoutError" });
  }
});
