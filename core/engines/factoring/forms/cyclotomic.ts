/**
 * Splits divisors and multiples of b^k ± 1. The primes of b^k − 1 differ in the order that b has modulo them: those of
 * order d divide the cyclotomic value Φ_d(b). For some d, Aurifeuille's identities split those again. The base may be a
 * fraction, since a^k − c^k has the primes of (a / c)^k − 1.
 */

import { gcdWith, inverseModulo } from "../../../foundation/arithmetic/euclid.ts";
import { exactSquareRoot, max, product } from "../../../foundation/arithmetic/integers.ts";
import { ONE } from "../../../foundation/arithmetic/long/layout.ts";
import { raise } from "../../../foundation/arithmetic/long/paired_chains.ts";
import type { PairedRing } from "../../../foundation/arithmetic/long/paired_ring.ts";
import { jacobi, powerModulo } from "../../../foundation/arithmetic/modular.ts";
import { primeFactors } from "../../../foundation/arithmetic/small_primes.ts";
import { asShare, type Steps } from "../../../foundation/wasm/machine.ts";
import { laneDivisors, properAmong } from "../curves/group.ts";

/** A base as a fraction in its lowest terms. */
export interface Base {
  top: bigint;
  bottom: bigint;
}

/**
 * A divisor of a `part` modulo whose primes b has the order d, or 1. Let b = s·t² with s squarefree, and m be the odd
 * part of d. Then u = b^m is a fourth root of 1, and u·b has the square root b^((m + 1) / 2). If s divides d, a Gauss
 * sum in the powers of b is a root of ±s, and so gives a second square root. The two agree modulo only some of the
 * primes.
 */
function aurifeuilleDivisor(part: bigint, { top, bottom }: Base, order: number): bigint {
  const primes = primeFactors(order).filter((p) => {
    let times = 0;
    for (let rest = top * bottom; rest % BigInt(p) === 0n; rest /= BigInt(p)) times++;
    return times % 2 === 1;
  });
  const scaledT = exactSquareRoot(top * bottom / BigInt(product(primes)));
  if (scaledT === undefined) return 1n;
  const [t, base] = [scaledT, top].map((numerator) => numerator * inverseModulo(bottom, part) % part);
  const odd = product(primes.filter((p) => p > 2));
  const rootOfOne = powerModulo(base, BigInt(order / odd), part);
  let sum = 0n;
  for (let a = odd - 1; a >= 0; a--) sum = (sum * rootOfOne + BigInt(jacobi(a, BigInt(odd)))) % part;
  const m = order / (order & -order);
  const u = powerModulo(base, BigInt(m), part);
  const root = powerModulo(base, BigInt(m + 1 >> 1), part);
  // For an even s, (1 ± u)² = ±2u supplies the factor 2.
  const others = primes.includes(2) ? [1n + u, 1n - u] : [1n];
  return others.map((factor) => gcdWith(part, t * sum * factor - root)).reduce(max);
}

/** Divisors of n: for each of the ascending `orders`, the part whose primes have it, and any half of that part. */
export function* partsByOrder(n: bigint, base: Base, orders: Iterable<number>): Steps<bigint[]> {
  const residue = base.top * inverseModulo(base.bottom, n) % n;
  const divisors: bigint[] = [];
  let [power, reached] = [1n, 0];
  for (const order of orders) {
    if (n === 1n) break;
    power = power * powerModulo(residue, BigInt(order - reached), n) % n;
    reached = order;
    const part = gcdWith(n, power - 1n);
    if (part > 1n) divisors.push(part, aurifeuilleDivisor(part, base, order));
    n /= part;
    yield 0;
  }
  return divisors;
}

/** The highest order that is tried for a base. Φ_d(b) has φ(d)·log b digits, and d is seldom above 6·φ(d). */
function highestOrder(bits: number, base: number, reach: number): number {
  return Math.ceil(reach * bits / Math.log2(base));
}

/** This many orders share one gcd, when the orders of a divisor's primes are sought. */
const ORDERS_AT_ONCE = 64;

/** The orders up to `highest` that a base has modulo the primes of n, among some that it has not. */
function* likelyOrders(n: bigint, base: bigint, highest: number): Steps<number[]> {
  const orders: number[] = [];
  for (let first = 1, power = 1n; first <= highest && n > 1n; first += ORDERS_AT_ONCE) {
    let product = 1n;
    for (let i = 0; i < ORDERS_AT_ONCE; i++) {
      power = power * base % n;
      product = product * (power - 1n) % n;
    }
    const shared = gcdWith(n, product);
    if (shared > 1n) orders.push(...Array.from({ length: ORDERS_AT_ONCE }, (_, i) => first + i));
    n /= shared;
    yield 0;
  }
  return orders;
}

/**
 * Divisors of n that divide b^k − 1 for one of an even number of ascending `bases`. Every order up to the highest has a
 * multiple in the upper half of that range, so only those k are multiplied together, for a base in each lane.
 */
export function* splitByBases(ring: PairedRing, bases: readonly number[], reach: number): Steps<bigint[]> {
  const { n, bits, kernels, machine, productsPerStep } = ring;
  const [power, product, difference] = ring.allocate(3);
  for (let at = 0; at < bases.length; at += 2) {
    const pair = bases.slice(at, at + 2);
    const half = highestOrder(bits, pair[0], reach) + 1 >> 1;
    ring.setSmall(power, pair[0], pair[1]);
    yield* asShare(0, raise(ring, power, BigInt(half)));
    ring.copy(product, ONE);
    for (let k = 0; k <= half; k++) {
      kernels.subtract(difference, power, ONE);
      kernels.multiply(product, product, difference);
      machine.products.scale(power, power, pair[0], pair[1]);
      if (k % productsPerStep === 0) yield 0;
    }
    for (const [lane, shared] of laneDivisors(ring, product).entries()) {
      const base = BigInt(pair[lane]);
      const parts = yield* partsByOrder(shared, { top: base, bottom: 1n }, yield* likelyOrders(shared, base, 2 * half));
      if (properAmong(parts, n)) return parts;
    }
  }
  return [];
}

/** About the squares that `splitByBases` takes the time of. */
export function basesCost(bits: number, bases: readonly number[], reach: number): number {
  return bases.reduce((sum, base, i) => sum + (i % 2 === 0 ? highestOrder(bits, base, reach) + 200 : 0), 0);
}
