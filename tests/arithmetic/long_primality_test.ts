/** The Baillie–PSW test beyond 2^128, on both paths. */

import { deepEqual, equal, ok } from "node:assert/strict";
import { passesLucasTest, passStrongTests } from "../../core/foundation/arithmetic/long/baillie_psw.ts";
import { LongMachine, quickestPath } from "../../core/foundation/arithmetic/long/kernels.ts";
import { jacobi } from "../../core/foundation/arithmetic/modular.ts";
import { finishSteps } from "../../core/foundation/wasm/machine.ts";
import { isPrime } from "../../core/mod.ts";
import { property } from "../support/random.ts";
import * as reference from "../support/reference.ts";

const MACHINES = [...new Set(["integer", quickestPath()])].map((path) => new LongMachine(path));

function primeFrom(n, step = 2n) {
  while (!reference.isPrime(n)) n += step;
  return n;
}

property(
  "a pair of strong tests agrees with the plain test, whatever the two numbers' sizes and powers of 2",
  40,
  (random) => {
    const bits = random.int(70, 260);
    return [0, 1].map(() => {
      const step = 1n << BigInt(random.pick(1, 1, 2, 5, 31, 32, 33, 50));
      const n = (random.bits(bits + random.pick(0, 0, 60)) | 1n << 69n) / step * step + random.pick(1n, -1n);
      return random.int(0, 2) ? primeFrom(n, step) : n;
    });
  },
  (pair) => {
    for (const machine of MACHINES) {
      deepEqual(
        finishSteps(passStrongTests(machine, ...pair)),
        pair.map((n) => reference.isStrongProbablePrime(n, 2n)),
      );
      for (const n of pair) equal(finishSteps(passesLucasTest(machine, n)), reference.isPrime(n));
    }
  },
);

Deno.test("beside a long power of 2, the strong test needs no chain and is still that of the reference", () => {
  const machine = new LongMachine();
  for (const n of [4095n, 4096n, 4097n, 4099n, 4423n].flatMap((k) => [2n ** k - 1n, 2n ** k + 1n])) {
    equal(finishSteps(passStrongTests(machine, n, n))[0], reference.isStrongProbablePrime(n, 2n));
    equal(finishSteps(passesLucasTest(machine, n)), n === 2n ** 4423n - 1n);
  }
});

Deno.test("Mersenne and Fermat numbers all pass the strong test, and only the primes pass the whole test", () => {
  // OEIS A000043.
  const exponents = reference.primesUpTo(1300).filter((p) => p > 128);
  deepEqual(exponents.filter((p) => isPrime((1n << BigInt(p)) - 1n)), [521, 607, 1279]);
  for (const n of [2n ** 137n - 1n, 2n ** 256n + 1n, 2n ** 4096n + 1n, 2n ** 3001n - 1n]) {
    for (const machine of MACHINES) deepEqual(finishSteps(passStrongTests(machine, n, n)), [true, true]);
    equal(isPrime(n), false);
  }
});

Deno.test("published primes of special forms pass, and their neighbours and squares do not", () => {
  const factorial = (n) => n > 1n ? n * factorial(n - 1n) : 1n;
  // OEIS A000043, A002981, A002982, A004023, A002253 and A002235.
  const primes = [2n ** 3217n - 1n, factorial(154n) + 1n, factorial(166n) - 1n, (10n ** 317n - 1n) / 9n];
  for (const p of [...primes, 3n * 2n ** 534n + 1n, 3n * 2n ** 827n - 1n]) {
    deepEqual([p, p + 2n, p - 2n].map(isPrime), [true, false, false]);
    equal(finishSteps(passesLucasTest(MACHINES[0], p * p)), false);
  }
});

Deno.test("long strong pseudoprimes to base 2 are composite", () => {
  for (let p = 2n ** 70n + 1n, found = 0; found < 2; p += 4n) {
    if (!isPrime(p) || !isPrime(2n * p - 1n) || !reference.isStrongProbablePrime(p * (2n * p - 1n), 2n)) continue;
    ok(!isPrime(p * (2n * p - 1n)));
    found++;
  }
});

Deno.test("the Jacobi symbol is Euler's criterion, multiplied over the primes", () => {
  const primes = [3n, 7n, 2n ** 61n - 1n, 2n ** 64n + 13n];
  const euler = (a, p) => Number((reference.powerMod((BigInt(a) % p + p) % p, p >> 1n, p) + 1n) % p) - 1;
  for (let a = -60; a <= 60; a++) {
    for (const p of primes) for (const q of primes) equal(jacobi(a, p * q) + 0, euler(a, p) * euler(a, q) + 0);
  }
});
