/** ECM, p ± 1 and rho, against the orders of their groups, which are counted here point by point. */

import { deepEqual, equal, ok } from "node:assert/strict";
import { expectedCurves } from "../../bench/curve_model.ts";
import { runStages } from "../../core/engines/factoring/curves/attempts.ts";
import { startingPoint } from "../../core/engines/factoring/curves/edwards.ts";
import { DOUBLINGS_SHIFT } from "../../core/engines/factoring/curves/layout.ts";
import { Multiplier } from "../../core/engines/factoring/curves/multiplier.ts";
import { Pairing, shapeFor } from "../../core/engines/factoring/curves/pairing.ts";
import { PlanCache } from "../../core/engines/factoring/curves/plan_cache.ts";
import { splitByRho } from "../../core/engines/factoring/curves/rho.ts";
import { attemptNs, boundsAt, seriesNs } from "../../core/engines/factoring/curves/series.ts";
import { CURVE_STAGE_RATIO, LEVELS } from "../../core/engines/factoring/curves/tuning.ts";
import { inverseModulo } from "../../core/foundation/arithmetic/euclid.ts";
import { gcd, mod } from "../../core/foundation/arithmetic/integers.ts";
import { LongMachine, quickestPath } from "../../core/foundation/arithmetic/long/kernels.ts";
import { PairedRing } from "../../core/foundation/arithmetic/long/paired_ring.ts";
import { primeFactors } from "../../core/foundation/arithmetic/small_primes.ts";
import { finishSteps } from "../../core/foundation/wasm/machine.ts";
import { isPrime } from "../../core/surface/api/is_prime.ts";
import { primeFrom, primeOfBits, productOf } from "../support/composites.ts";
import { property, Random } from "../support/random.ts";
import { primesUpTo } from "../support/reference.ts";

const MACHINES = [...new Set([quickestPath(), "integer"])].map((path) => new LongMachine(path));
const LARGE = primeFrom(10n ** 30n);
const plans = Object.assign(new PlanCache(), { room: 2 ** 24 });

function attempt(n, place, bounds, machine = MACHINES[0]) {
  const mark = machine.mark();
  const divisor = finishSteps(runStages(new PairedRing(machine, n), place, bounds, plans));
  machine.release(mark);
  return divisor;
}

/** The number of points of curve `index` modulo a small p, by its Montgomery form B·v² = u³ + A·u² + u. */
function orderOfCurve(index, p) {
  const over = (a, b) => mod(a * inverseModulo(b, p), p);
  const [X, Y, Z] = startingPoint(index, p), [xx, yy] = [X, Y].map((c) => over(c, Z) ** 2n % p);
  const d = over(yy - xx - 1n, xx * yy);
  if (d === 0n || d === p - 1n) return undefined;
  const [A, B, q] = [over(2n * (1n - d), 1n + d), over(-4n, 1n + d), p].map(Number);
  const symbols = new Int8Array(q).fill(-1).fill(0, 0, 1);
  for (let u = 1; u < q; u++) symbols[u * u % q] = 1;
  let order = q + 1;
  for (let u = 0; u < q; u++) order += symbols[((u + A) * u + 1) % q * u % q * B % q];
  return order;
}

/** Whether every element of a group of this order is found with these bounds. */
function isSmooth(order, b1, b2) {
  const powers = primeFactors(order).map((p) => ({ p, power: Number(gcd(BigInt(order), BigInt(p) ** 40n)) }));
  const beyond = powers.filter(({ power }) => power > b1);
  return beyond.length === 0 || (beyond.length === 1 && beyond[0].p === beyond[0].power && beyond[0].p <= b2);
}

property("a curve's order is a multiple of 12, and a smooth one gives its prime at any size", 60, (random) => ({
  p: primeOfBits(random, 19),
  other: random.pick(LARGE, 2n ** 521n - 1n, 2n ** 607n - 1n, 2n ** 1279n - 1n),
  place: 2 * random.pick(random.int(0, 20), random.int(0, 1e6)),
  b1: random.int(40, 200),
  ratio: random.pick(2, 100),
  path: random.int(0, MACHINES.length - 1),
}), ({ p, other, place, b1, ratio, path }) => {
  const orders = [place, place + 1].map((index) => orderOfCurve(index, p)).filter(Boolean);
  ok(orders.length > 0 && orders.every((order) => order % 12 === 0), `${orders}`);
  const divisor = attempt(p * other, place, { b1, b2: ratio * b1 }, MACHINES[path]);
  ok(divisor === p || (divisor === 1n && !orders.some((order) => isSmooth(order, b1, ratio * b1))), `${orders}`);
});

property("the second stage's pairs cover every prime between the bounds", 30, (random) => {
  const b1 = random.int(100, 20000);
  return { b1, b2: b1 * random.pick(2, 30, 100), registers: random.pick(140, 1000, 1e5) };
}, ({ b1, b2, registers }) => {
  const pairing = new Pairing(b1, b2, shapeFor(b1, b2, registers)), { step, batch } = pairing.shape;
  const covered = new Uint8Array(b2 + 1);
  for (let first = Math.round((b1 + 1) / step), last = Math.round(b2 / step); first <= last; first += batch) {
    finishSteps(pairing.masks(first, Math.min(batch, last + 1 - first))).forEach((word, at) => {
      const giant = (first + Math.floor(at / pairing.words)) * step;
      for (let bit = 0; bit < 32; bit++) {
        const baby = pairing.babies[32 * (at % pairing.words) + bit];
        if (word >> bit & 1) covered[giant - baby] = covered[giant + baby] = 1;
      }
    });
  }
  deepEqual(primesUpTo(b2).filter((q) => q > b1 && !covered[q]), []);
});

property("signed windows add up to their multiplier", 300, (random) => (
  { value: random.pick(1n + random.sized(0, 5000), (2n << random.bits(8)) - random.bits(1)), room: random.int(1, 2000) }
), ({ value, room }) => {
  const { steps, doublings, width } = new Multiplier(value).windows(room);
  const indexOf = (step) => step % 2 ** DOUBLINGS_SHIFT >> 1;
  ok(2 ** (width - 2) <= room && steps.every((step) => indexOf(step) < 2 ** (width - 2)));
  const take = (sum, step) => (sum << BigInt(step >> DOUBLINGS_SHIFT)) + BigInt((2 * indexOf(step) + 1) * (-1) ** step);
  equal(steps.reduce(take, 0n) << BigInt(doublings), value);
});

Deno.test("p − 1 and p + 1 find a prime whatever the last prime of its order is", () => {
  for (const [sign, discriminant] of [[1n, 1], [-1n, -3]]) {
    const primes = primesUpTo(8000).filter((q) => q > 100).map((q) => 9699690n * BigInt(q) + sign).filter(isPrime);
    ok(primes.length > 100);
    for (const [i, p] of primes.entries()) {
      const discriminants = i % 2 ? [discriminant, 5] : [5, discriminant];
      equal(attempt(p * LARGE, 0, { b1: 100, b2: 8000, discriminants }), p);
    }
  }
});

Deno.test("primes that turn up together are parted, in either stage", () => {
  const primesFor = (from, to) =>
    primesUpTo(to).filter((q) => q > from).map((q) => 997n * 991n * 30030n * BigInt(q) + 1n).filter(isPrime);
  for (const [p, q] of [primesFor(100, 990), primesFor(5000, 9000), primesFor(20000, 30000).slice(-2)]) {
    ok([p, q].includes(attempt(p * q, 0, { b1: 1000, b2: 30000, discriminants: [1, 1] })));
  }
});

Deno.test("both stages go on across their chunks and batches", () => {
  const firstOf = (from, times) => {
    for (let q = primeFrom(from);; q = primeFrom(q + 1n)) if (isPrime(times * q + 1n)) return times * q + 1n;
  };
  const p = firstOf(17_500_000n, 30030n * 599999n);
  equal(attempt(p * LARGE, 0, { b1: 6e5, b2: 18e6, discriminants: [1, 1] }), p);
  equal(attempt(p * LARGE, 0, { b1: 6e5, b2: 17e6, discriminants: [1, 1] }), 1n);
});

Deno.test("curves find planted factors as often as the levels expect", () => {
  for (const { digits, b1, curves } of LEVELS) {
    ok(Math.abs(expectedCurves(digits, b1, CURVE_STAGE_RATIO * b1) - curves) < 2, `${digits} digits`);
  }
  const random = new Random(12), { b1, curves } = LEVELS.find(({ digits }) => digits === 12);
  const planted = Array.from({ length: 600 }, () => primeFrom(3n * 10n ** 11n + random.bits(35)));
  const hits = planted.filter((p, i) => attempt(p * LARGE, 2 * i, { b1, b2: CURVE_STAGE_RATIO * b1 }) === p).length;
  const expected = planted.length * (1 - (1 - 1 / curves) ** 2);
  ok(hits > 0.75 * expected && hits < 1.4 * expected, `${hits} of ${expected}`);
});

Deno.test("the time of the series is the sum of its attempts, and no seed of p + 1 comes twice", () => {
  const seeds = [];
  for (let place = 0, ns = 0; place < 3000; ns += attemptNs(place, 80), place += 2) {
    ok(Math.abs(seriesNs(place, 80) - ns) <= 1e-9 * ns);
    seeds.push(...boundsAt(place).discriminants?.filter((d) => d < -3) ?? []);
  }
  ok(seeds.length > 20 && new Set(seeds).size === seeds.length);
});

Deno.test("rho finds small primes, and gives a proper divisor where their cycles close together", () => {
  const primes = primesUpTo(5000).slice(-40).map(BigInt);
  for (let i = 0; i + 6 <= primes.length; i++) {
    const n = productOf(primes.slice(i, i + 6));
    const divisor = finishSteps(splitByRho(new PairedRing(MACHINES[0], n), i + 1));
    ok(divisor > 1n && divisor < n && n % divisor === 0n);
  }
});
