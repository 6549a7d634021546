/** The proofs that need no curves: Lucas–Lehmer, and the N − 1 and N + 1 tests. */

import { deepEqual, equal, ok } from "node:assert/strict";
import { testMersenne } from "../../core/engines/proving/quick/lucas_lehmer.ts";
import { splitsByDigits } from "../../core/engines/proving/quick/neighbours.ts";
import { smoothNeighbour } from "../../core/engines/proving/quick/smooth_neighbours.ts";
import { quickRouteFor, routeByNeighbour, settleQuickly } from "../../core/engines/proving/routes.ts";
import { bitLength } from "../../core/foundation/arithmetic/integers.ts";
import { hasSmallFactor } from "../../core/foundation/arithmetic/long/baillie_psw.ts";
import { LONG_MACHINES } from "../../core/foundation/arithmetic/long/kernels.ts";
import { withChains } from "../../core/foundation/arithmetic/long/quickest_chains.ts";
import { finishSteps } from "../../core/foundation/wasm/machine.ts";
import { isPrime, parseNumber } from "../../core/mod.ts";
import { productOf } from "../support/composites.ts";
import { property } from "../support/random.ts";

function isMersennePrime(p) {
  return LONG_MACHINES.lend((machine) => withChains(machine, 2n ** BigInt(p) - 1n, { squares: 1 }, testMersenne));
}

Deno.test("Lucas-Lehmer finds the published Mersenne primes from 2^89 - 1 to 2^2300", () => {
  const found = [];
  for (let p = 83; p < 2300; p += 2) if (finishSteps(isMersennePrime(p))) found.push(p);
  deepEqual(found, [89, 107, 127, 521, 607, 1279, 2203, 2281]);
});

Deno.test("each kind of number takes its own route, which proves it", () => {
  const routes = {
    "2^1279-1": "the Lucas-Lehmer test",
    "3*2^534+1": "the N-1 test",
    "154!+1": "the N-1 test",
    "379#+1": "the N-1 test",
    "3*2^470-1": "the N+1 test",
    "166!-1": "the N+1 test",
    "317#-1": "the N+1 test",
    "2*3^1454+1": "the N-1 test",
    "2657#+1": "the N-1 test",
    "2377#-1": "the N+1 test",
    "10^100+267": undefined,
    "10^999+7": undefined,
  };
  for (const [text, method] of Object.entries(routes)) {
    const route = finishSteps(quickRouteFor(parseNumber(text)));
    equal(route?.method, method, text);
    if (route) equal(finishSteps(route.test()), true, text);
  }
});

function smoothNumber(random, bits) {
  let f = 2n;
  while (bitLength(f) < bits) f *= BigInt(random.pick(2, 3, 5, random.int(2, 5000)));
  return f;
}

function testBy(n) {
  const neighbour = finishSteps(smoothNeighbour(n));
  return finishSteps(routeByNeighbour(n, neighbour).test());
}

property("the N - 1 and N + 1 tests agree with Baillie-PSW, down to a smooth third", 30, (random) => {
  const bits = random.int(70, 250);
  const f = smoothNumber(random, random.pick(Math.ceil(bits / 3) + 2, bits >> 1, bits));
  return {
    f,
    k: random.bits(Math.max(1, bits - bitLength(f))) | 1n << BigInt(Math.max(0, bits - bitLength(f))),
    sign: random.pick(1n, -1n),
  };
}, ({ f, k, sign }) => {
  for (let isFound = false; !isFound; k++) {
    const n = k * f + sign;
    if (hasSmallFactor(n)) continue;
    isFound = isPrime(n);
    equal(testBy(n), isFound, `${n}`);
  }
});

property("a product of two primes that are 1 or -1 modulo F is found from its digits", 200, (random) => {
  const bits = random.int(2, 38);
  return {
    f: 2n ** 40n + 2n * random.bits(38),
    a: 1n + random.bits(bits),
    b: 1n + random.bits(38 - bits),
    sign: random.pick(1n, -1n),
  };
}, ({ f, a, b, sign }) => {
  ok(splitsByDigits((a * f + 1n) * (b * f + sign), sign, f));
  let prime = a * b * f * f + sign;
  while (!isPrime(prime)) prime += f;
  ok(!splitsByDigits(prime, sign, f));
});

Deno.test("a Carmichael number with a smooth N - 1 is never proven prime", () => {
  let found = 0;
  for (let k = 2n ** 40n; found < 3; k += 2n ** 32n) {
    const primes = [6n * k + 1n, 12n * k + 1n, 18n * k + 1n];
    if (!primes.every((p) => isPrime(p)) || !finishSteps(smoothNeighbour(productOf(primes)))) continue;
    equal(finishSteps(settleQuickly(productOf(primes))), false);
    found++;
  }
});
