import { deepEqual, equal, ok } from "node:assert/strict";
import * as layout from "../../core/foundation/arithmetic/layout.ts";
import { ARITHMETIC_MODULE } from "../../core/foundation/arithmetic/primality.ts";
import { Machine } from "../../core/foundation/wasm/machine.ts";
import { isPrime, PROVEN_BELOW } from "../../core/mod.ts";
import { property } from "../support/random.ts";
import * as reference from "../support/reference.ts";

const { FACTOR, HEADROOM_BITS, LIMB_BITS, NEXT_POWER, ONE, POWER, ZERO } = layout;
const machine = new Machine(layout.REGISTERS_END), kernels = machine.load(ARITHMETIC_MODULE);
const words = new BigUint64Array(machine.u8.buffer);

function store(register, value) {
  for (let i = 0; i < layout.MAX_LIMBS; i++) {
    words[register / 8 + i] = BigInt.asUintN(LIMB_BITS, value >> BigInt(LIMB_BITS * i));
  }
}

function load(register, limbs) {
  return words.subarray(register / 8, register / 8 + limbs).reduceRight(
    (sum, limb) => (sum << BigInt(LIMB_BITS)) + limb,
    0n,
  );
}

function passes(test, limbs, n, ...base) {
  kernels[`setModulus${limbs}`](n, n >> 64n);
  return kernels[`${test}${limbs}`](n, n >> 64n, ...base) === 1;
}

function randomModulus(random) {
  const limbs = random.int(layout.MIN_LIMBS, layout.MAX_LIMBS), most = Math.min(128, LIMB_BITS * limbs - HEADROOM_BITS);
  const bits = random.pick(most, random.int(19, most)), top = 1n << BigInt(bits - 1);
  return { limbs, n: random.pick(top | random.bits(bits) | 1n, 2n * top - 1n, top + 1n) };
}

property("Montgomery products agree with BigInt, up to the largest inputs", 3000, (random) => {
  const { limbs, n } = randomModulus(random), below = (limit) => random.pick(limit - 1n, 0n, random.bits(140) % limit);
  return { limbs, n, a: below(4n * n), b: below(8n * n), c: below(n), factor: BigInt(random.int(-(2 ** 24), 2 ** 24)) };
}, ({ limbs, n, a, b, c, factor }) => {
  const radix = 1n << BigInt(LIMB_BITS * limbs);
  kernels[`setModulus${limbs}`](n, n >> 64n);
  equal(load(ONE, limbs), radix % n);
  const check = (kernel, args, product, addend) => {
    [[POWER, a], [NEXT_POWER, b], [FACTOR, c]].forEach(([register, value]) => store(register, value));
    kernels[kernel + limbs](POWER, ...args);
    equal((load(POWER, limbs) - addend) * radix % n, product % n);
    ok(load(POWER, limbs) < 2n * n + addend);
  };
  check("multiply", [POWER, NEXT_POWER, FACTOR], a * b, c);
  check("square", [NEXT_POWER, 0, FACTOR], b * b, c);
  check("square", [POWER, 1, ZERO], 2n * a * a, 0n);
  kernels[`scale${limbs}`](POWER, NEXT_POWER, factor);
  equal(load(POWER, limbs), (b * factor % n + n) % n);
});

property("primality agrees with BigInt at every size", 150, randomModulus, ({ limbs, n }) => {
  for (let m = n; m > n - 200n; m -= 2n) {
    const expected = reference.isPrime(m);
    equal(isPrime(m), expected, String(m));
    if (expected) ok(passes("lucasTest", limbs, m) && passes("strongTest", limbs, m, 41n));
  }
});

Deno.test("primality agrees with a plain sieve on both sides of the switch from trial division", () => {
  const limit = 2 ** 18 + 50000;
  deepEqual(Array.from({ length: limit }, (_, n) => n).filter((n) => isPrime(n)), reference.primesUpTo(limit));
});

Deno.test("each half of Baillie–PSW is fooled by exactly its published pseudoprimes", () => {
  const composites = Array.from({ length: 40000 }, (_, i) => BigInt(1025 + 2 * i)).filter((n) => !reference.isPrime(n));
  for (let limbs = layout.MIN_LIMBS; limbs <= layout.MAX_LIMBS; limbs++) {
    const fooling = (...test) => composites.filter((n) => passes(test[0], limbs, n, ...test.slice(1))).map(Number);
    // OEIS A001262 and A217719.
    deepEqual(fooling("strongTest", 2n), [
      2047,
      3277,
      4033,
      4681,
      8321,
      15841,
      29341,
      42799,
      49141,
      52633,
      65281,
      74665,
      80581,
    ]);
    deepEqual(fooling("lucasTest"), [3239, 5777, 10877, 27971, 29681, 30739, 31631, 39059, 72389, 73919, 75077]);
  }
});

Deno.test("the least strong pseudoprimes to the first primes are composite, the proven bound among them", () => {
  // OEIS A014233, each with the number of prime bases that it fools.
  const pseudoprimes = [
    [1373653n, 2],
    [25326001n, 3],
    [3215031751n, 4],
    [2152302898747n, 5],
    [3474749660383n, 6],
    [341550071728321n, 8],
    [3825123056546413051n, 11],
    [318665857834031151167461n, 12],
    [PROVEN_BELOW, 13],
  ];
  for (const [n, fooled] of pseudoprimes) {
    const verdicts = reference.primesUpTo(43).slice(0, fooled + 1).map((base) =>
      passes("strongTest", 4, n, BigInt(base))
    );
    deepEqual(verdicts, [...Array(fooled).fill(true), false]);
    equal(isPrime(n), false);
  }
});

Deno.test("Carmichael numbers and strong pseudoprimes of every size are composite", () => {
  let strong = 0;
  for (const bits of [4n, 12n, 18n, 24n, 30n, 38n]) {
    for (let k = 1n << bits, found = 0; found < 3; k++) {
      const factors = [6n * k + 1n, 12n * k + 1n, 18n * k + 1n];
      if (!factors.every(reference.isPrime)) continue;
      equal(isPrime(factors[0] * factors[1] * factors[2]), false);
      found++;
    }
    for (let p = (1n << bits * 3n / 2n + 5n) + 1n, found = 0; found < 2; p += 2n) {
      const n = p * (2n * p - 1n);
      if (!reference.isPrime(p) || !reference.isStrongProbablePrime(n, 2n)) continue;
      equal(isPrime(n), false);
      found++, strong++;
    }
  }
  equal(strong, 12);
});

Deno.test("squares and products of primes near 2^32 and 2^64 are composite", () => {
  const primes = [2n ** 32n, 2n ** 64n].flatMap((edge) => reference.primesBetween(edge - 200n, edge + 200n));
  // The squares of the Wieferich primes pass the strong test, and have no Lucas parameter.
  for (const p of [1093n, 3511n, ...primes]) {
    ok(isPrime(p));
    for (const q of [p, ...primes]) if (p * q < 2n ** 128n) equal(isPrime(p * q), false);
  }
  equal(passes("lucasTest", 5, (2n ** 64n - 59n) ** 2n), false);
});
