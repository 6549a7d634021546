/** The library's functions on integers, beside their definitions. */

import { deepEqual, equal, ok, throws } from "node:assert/strict";
import { gcd, integerRoot, jacobi, modInverse, modPow } from "../../core/mod.ts";
import { property } from "../support/random.ts";
import { powerMod, primesUpTo } from "../support/reference.ts";

const signed = (random, most) => random.pick(1n, -1n) * random.bits(random.pick(1, 3, random.int(1, most)));
const residueOf = (a, m) => (a % m + m) % m;
const euclid = (a, b) => b === 0n ? a < 0n ? -a : a : euclid(b, a % b);

property("gcd, modInverse and modPow take integers of any sign", 400, (random) => {
  const common = random.pick(1n, 1n, 1n + random.bits(90));
  return { a: common * signed(random, 900), e: signed(random, 90), m: common * (1n + random.bits(random.int(1, 900))) };
}, ({ a, e, m }) => {
  deepEqual([gcd(a, m), gcd(-m, a), gcd(a, 0)], [euclid(a, m), euclid(a, m), euclid(a, 0n)]);
  const size = e < 0n ? -e : e;
  equal(modPow(a, size, m), powerMod(residueOf(a, m), size, m) % m);
  if (euclid(a, m) > 1n) return throws(() => modInverse(a, m), RangeError), throws(() => modPow(a, -1, m), RangeError);
  const inverse = modInverse(a, m);
  ok(inverse >= 0n && inverse < m && (a * inverse - 1n) % m === 0n);
  equal(modPow(a, -size, m), powerMod(inverse, size, m) % m);
});

property("integerRoot rounds down, also beside a power", 400, (random) => {
  const degree = BigInt(random.pick(1, 2, 3, random.int(1, 70)));
  const n = random.pick(signed(random, 3000), signed(random, 90) ** degree + BigInt(random.int(-1, 1)));
  return { n, degree };
}, ({ n, degree }) => {
  if (n < 0n && degree % 2n === 0n) return throws(() => integerRoot(n, degree), RangeError);
  const root = integerRoot(n, degree);
  ok(root ** degree <= n && (root + 1n) ** degree > n);
});

const ODD_PRIMES = Array.from(primesUpTo(300), BigInt).slice(1).concat(2n ** 61n - 1n, 2n ** 127n - 1n);

property("jacobi is the product of Euler's criterion over the prime factors", 400, (random) => (
  { a: signed(random, 300), primes: Array.from({ length: random.int(0, 6) }, () => random.pick(...ODD_PRIMES)) }
), ({ a, primes }) => {
  const symbols = primes.map((p) => (powerMod(residueOf(a, p), (p - 1n) / 2n, p) + 1n) % p - 1n);
  const product = (all) => all.reduce((x, y) => x * y, 1n);
  equal(jacobi(a, product(primes)), Number(product(symbols)));
});

Deno.test("the functions on integers refuse what has no answer", () => {
  deepEqual([integerRoot(99), integerRoot(2n ** 999n, 2 ** 40), modPow(0, 0, 1)], [9n, 1n, 0n]);
  const calls = [
    () => gcd(1.5, 2),
    () => modPow(2, 2, 0),
    () => integerRoot(4, 0),
    () => jacobi(1, 4),
    () => jacobi(1, -3),
  ];
  for (const call of calls) throws(call, RangeError);
  throws(() => gcd("4", 2), TypeError);
});
