/**
 * Numbers with a form. Their primes are too long for curves and their products for the sieve, so only the form helps.
 */

import { deepEqual, equal, ok } from "node:assert/strict";
import { Factorization } from "../../core/engines/factoring/factorization.ts";
import { splitAlgebraically } from "../../core/engines/factoring/forms/algebraic.ts";
import { splitByFermatLiars } from "../../core/engines/factoring/forms/carmichael.ts";
import { asPower } from "../../core/engines/factoring/forms/perfect_power.ts";
import { formSearches } from "../../core/engines/factoring/forms/searches.ts";
import { FactoringProgress } from "../../core/engines/factoring/progress.ts";
import { gcd, integerRoot, logOf } from "../../core/foundation/arithmetic/integers.ts";
import { LongMachine } from "../../core/foundation/arithmetic/long/kernels.ts";
import { typedFactors } from "../../core/foundation/grammar/expression.ts";
import { finishSteps } from "../../core/foundation/wasm/machine.ts";
import { factorize } from "../../core/surface/api/factors.ts";
import { isPrime } from "../../core/surface/api/is_prime.ts";
import { parseNumber } from "../../core/surface/api/numbers.ts";
import { succeeds } from "../support/cli.ts";
import {
  ascending,
  hardNumber,
  lineFor,
  primeFrom,
  primesOfDigits,
  productOf,
  semiprime,
} from "../support/composites.ts";
import { property, Random } from "../support/random.ts";

const machine = new LongMachine();

async function assertFinds(primes) {
  const factors = await factorize(productOf(primes), { threads: 1 });
  deepEqual(factors.map(({ prime }) => prime), ascending(primes));
}

/** The first numbers that `primesAt` gives, from k on, that are all prime. */
function primesFrom(k, primesAt) {
  while (!primesAt(k).every(isPrime)) k++;
  return primesAt(k);
}

property("powers are recognised, and their neighbours are not", 300, (random) => (
  { root: 2n + random.sized(1, 90), exponent: random.pick(2, 3, 5, 7, 31, 101) }
), ({ root, exponent }) => {
  const n = root ** BigInt(exponent), [found, times] = asPower(n, 2);
  equal(found ** BigInt(times), n);
  // By Mihăilescu's theorem, only 8 and 9 are powers that follow each other.
  if (n > 9n) deepEqual([n - 1n, n + 1n].map((near) => asPower(near, 2)), [undefined, undefined]);
});

Deno.test("Aurifeuille's factors are found for every kind of base", () => {
  // Each of these has a pair of factors of about one size: for bases 1, 2 and 3 modulo 4, and with a square in them.
  const known = [
    [2, 202, 1],
    [3, 159, 1],
    [5, 115, -1],
    [6, 138, 1],
    [7, 119, 1],
    [10, 110, 1],
    [12, 93, 1],
    [13, 91, -1],
    [15, 105, 1],
    [21, 147, -1],
    [18, 94, 1],
    [20, 85, -1],
    [102, 102, 1],
    [1805, 35, -1],
  ];
  for (const [base, exponent, sign] of known) {
    const n = BigInt(base) ** BigInt(exponent) + BigInt(sign);
    const [primitive, half] = finishSteps(splitAlgebraically(n, n)).slice(-2);
    ok(primitive % half === 0n && Math.abs(2 * logOf(half) - logOf(primitive)) < 20, `${base}^${exponent}`);
    ok(half > 10n ** 6n && half < primitive);
  }
});

property("b^k ± 1 and their quotients by b ± 1 are split for any base", 60, (random) => (
  { base: 3n + random.sized(1, 30), k: random.pick(3n, 5n, 7n), j: random.pick(11n, 13n), sign: random.pick(1n, -1n) }
), ({ base, k, j, sign }) => {
  for (const over of [1n, base + sign]) {
    const n = (base ** (k * j) + sign) / over, part = (base ** j + sign) / (base + sign);
    const divisors = finishSteps(splitAlgebraically(n, n));
    ok(divisors.every((divisor) => n % divisor === 0n));
    ok(divisors.some((divisor) => part % divisor === 0n && logOf(divisor) > logOf(part) / 3));
  }
});

Deno.test("a multiple of b^k ± 1 gives up that part, in either lane and for bases up to 101", () => {
  const other = primeFrom(10n ** 60n);
  for (const [base, k, sign] of [[2n, 127n, -1n], [10n, 53n, 1n], [7n, 61n, -1n], [12n, 47n, 1n], [97n, 29n, -1n]]) {
    const part = (base ** k + sign) / (base + sign), searches = formSearches(part * other);
    ok(searches.some(({ run }) => finishSteps(run(machine)).some((divisor) => divisor > 1n && part % divisor === 0n)));
  }
});

Deno.test("Mersenne primes come apart, from each other and from a prime with no form", async () => {
  await assertFinds([2n ** 107n - 1n, 2n ** 521n - 1n, 2n ** 607n - 1n]);
  await assertFinds([(10n ** 317n - 1n) / 9n, primeFrom(3n ** 100n)]);
});

property("primes in a small ratio, close primes and Carmichael numbers", 3, (random) => (
  { k: 10n ** 58n + random.bits(180), u: random.int(2, 9), v: random.int(10, 20), close: random.bits(300) }
), async ({ k, u, v, close }) => {
  await assertFinds([BigInt(u) * k, BigInt(v) * k + 10n ** 20n].map(primeFrom));
  await assertFinds([k ** 4n, k ** 4n + close].map(primeFrom));
  const p = primesFrom(k / 6n, (k) => [6n * k + 1n, 1000002n * 6n * k + 1n]);
  ok(p.includes(finishSteps(splitByFermatLiars(machine, productOf(p)))[0]));
});

Deno.test("a Carmichael number of 120 digits is split", () =>
  assertFinds([1n, 2n, 3n].map((times) => times * (6n * 10n ** 39n + 501960n) + 1n)));

Deno.test("a prime with a smooth p + 1 is found", () =>
  assertFinds([31016909307184053816617543287912291993982653n, 10n ** 70n + 33n]));

Deno.test("a number with no form gets no divisor from any cheap search", () => {
  const n = productOf(semiprime(new Random(1), 60));
  for (const { run } of formSearches(n).slice(0, -1)) deepEqual(finishSteps(run(machine)), []);
  deepEqual(finishSteps(splitAlgebraically(n, n)), []);
});

Deno.test("a product is split where it was typed", async () => {
  const [p, q, r] = primesOfDigits(new Random(2), 70, 3);
  deepEqual(typedFactors("(2^70+1)*3"), [2n ** 70n + 1n]);
  equal(await succeeds(["factor", `${p}*(${q * r - 1n}+1)/${q}*${p}^2`]), `${lineFor([p, p, p, r])}\n`);
  equal(await succeeds("factor", { input: `${p} * ${q}\n` }), `${lineFor([p, q])}\n`);
  equal(await succeeds(`totient ${p}×${q}`), `${p * q}: ${(p - 1n) * (q - 1n)}\n`);
});

Deno.test("progress is a number while a form is sought in several cofactors, whose product the sieve would refuse", () => {
  const parts = [hardNumber(30), hardNumber(31)];
  const factorization = new Factorization(productOf(parts), parts);
  let whole;
  new FactoringProgress(factorization, { report: (progress) => whole = progress })
    .report({ cofactor: productOf(parts), stage: "curves", activity: "" });
  equal(whole.fraction, 0);
});

property("a^k ± c^k is split into its cyclotomic values, from its value alone", 60, (random) => {
  const a = random.int(3, 400);
  return { a: BigInt(a), c: BigInt(random.int(1, a - 1)), j: random.pick(29n, 37n, 53n), sign: random.pick(1n, -1n) };
}, ({ a, c, j, sign }) => {
  const n = a ** (3n * j) + sign * c ** (3n * j), part = (a ** j + sign * c ** j) / gcd(a, c) ** j;
  const divisors = finishSteps(splitAlgebraically(n, n / gcd(a, c) ** (3n * j)));
  ok(divisors.some((divisor) => part % divisor === 0n && logOf(divisor) > logOf(part) / 7));
});

Deno.test("Fibonacci and Lucas numbers and Aurifeuillian fractions come apart into short parts", () => {
  const longest = {
    "fib(706)": 74,
    "lucas(480)": 54,
    "lucas(505)": 43,
    "8^159-7^159": 94,
    "5^195-3^195": 68,
    "3^150+2^150": 20,
  };
  for (const [text, digits] of Object.entries(longest)) {
    const n = parseNumber(text), divisors = finishSteps(splitAlgebraically(n, n));
    const parts = divisors.flatMap((part, at) => at % 2 ? [part, divisors[at - 1] / part] : []);
    deepEqual([productOf(parts), Math.max(...parts.map((part) => `${part}`.length)) <= digits], [n, true], text);
  }
});

property("a long power is seen before any test, and roots are exact", 20, (random) => (
  { root: primeFrom(random.sized(12, 200) + 5000n), k: random.int(2, 300) }
), ({ root, k }) => {
  const n = root ** BigInt(k), { powers, cofactors } = new Factorization(n);
  deepEqual([powers, cofactors], [[{ prime: root, exponent: k }], []]);
  deepEqual([n - 1n, n, n + 1n].map((near) => integerRoot(near, k)), [root - 1n, root, root]);
});
