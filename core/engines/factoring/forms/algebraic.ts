/**
 * Recognises, from its value alone, a number that has algebraic factors, and splits it into them: a^k ± c^k, a repunit
 * in any base, a Fibonacci number or a Lucas number.
 */

import { gcdWith } from "../../../foundation/arithmetic/euclid.ts";
import { bitLength, gcd, logOf, mod } from "../../../foundation/arithmetic/integers.ts";
import { fibonacciAndLucas, LOG_GOLDEN_RATIO } from "../../../foundation/arithmetic/sequences.ts";
import { divisorsOf } from "../../../foundation/arithmetic/small_primes.ts";
import type { Steps } from "../../../foundation/wasm/machine.ts";
import { mostBinomialBase } from "../tuning.ts";
import { type Base, partsByOrder } from "./cyclotomic.ts";
import { asPower, FLOAT_ROOTS } from "./perfect_power.ts";

/** A number that divides base^order − 1. */
interface Form {
  base: Base;
  order: number;
}

/** Floats tell two logarithms apart if they differ by more than this. */
const LOG_ERROR = 1e-6;

/** n as b^k with the least b, for an n of any size from 2 up. */
function leastBase(n: bigint): [base: bigint, exponent: number] {
  const power = asPower(n, 2);
  if (!power) return [n, 1];
  const [base, exponent] = leastBase(power[0]);
  return [base, exponent * power[1]];
}

/** The form of a divisor of a^k + sign·c^k. A fraction that is a power has more algebraic factors through its root. */
function formOf(a: bigint, c: bigint, k: number, sign: number): Form {
  const [top, topPower] = leastBase(a / gcd(a, c));
  const [bottom, bottomPower] = c === gcd(a, c) ? [1n, 0] : leastBase(c / gcd(a, c));
  const shared = Number(gcd(BigInt(topPower), BigInt(bottomPower)));
  const base = { top: top ** BigInt(topPower / shared), bottom: bottom ** BigInt(bottomPower / shared) };
  return { base, order: k * shared * (sign > 0 ? 2 : 1) };
}

/** The form of n, if n is b^k ± 1 for a b of any size. */
function asPowerAndOne(n: bigint): Form | undefined {
  for (const sign of [-1, 1]) {
    const power = asPower(n - BigInt(sign), 2);
    if (power) return formOf(power[0], 1n, power[1], sign);
  }
}

/** The form of n, if n is (b^k ± 1) / (b ± 1). That is b^e ∓ b^(e − 1) + …, whose e-th root is nearest to b. */
function* asRepunit(n: bigint): Steps<Form | undefined> {
  const log = logOf(n);
  for (let e = Math.max(3, Math.ceil(log / Math.log(FLOAT_ROOTS))); e < log / Math.log(2.5); e++) {
    const b = BigInt(Math.round(Math.exp(log / e)));
    for (const sign of [-1n, 1n]) {
      const hasSize = Math.abs(log - (e + 1) * logOf(b) + logOf(b + sign)) < LOG_ERROR;
      if (hasSize && (n - 1n) % (b * b) === mod(-sign * b, b * b)) return formOf(b, 1n, e + 1, Number(sign));
    }
    if (e % 1024 === 0) yield 0;
  }
}

/** The form of n, if n is a^k ± c^k with a small a above c. Then a^k is the power of a just below n, or just above. */
function* asBinomial(n: bigint): Steps<Form | undefined> {
  const log = logOf(n);
  for (let a = 3, most = mostBinomialBase(bitLength(n)); a <= most; a++) {
    const below = Math.floor(log / Math.log(a));
    for (const k of [below, below + 1]) {
      // c^k is the distance from a^k to n. Where floats lose that distance, it is computed exactly.
      const excess = Math.abs(Math.expm1(log - k * Math.log(a)));
      const estimate = a * excess ** (1 / k);
      if (excess >= 1 || (excess > LOG_ERROR && Math.abs(estimate - Math.round(estimate)) > 1e-4)) continue;
      const rest = n - BigInt(a) ** BigInt(k);
      const size = rest < 0n ? -rest : rest;
      const c = BigInt(Math.round(Math.exp(logOf(size) / k)));
      if (c > 0n && c ** BigInt(k) === size) return formOf(BigInt(a), c, k, rest < 0n ? -1 : 1);
      yield 0;
    }
  }
}

/** An index k for which n divides F_k, if n is a Fibonacci number, or a Lucas number, which divides F_2k. */
function fibonacciIndex(n: bigint): number | undefined {
  const ofLucas = logOf(n) / LOG_GOLDEN_RATIO;
  const ofFibonacci = ofLucas + Math.log(5) / 2 / LOG_GOLDEN_RATIO;
  const termsAt = (index: number) =>
    Math.abs(index - Math.round(index)) < LOG_ERROR ? fibonacciAndLucas(Math.round(index)) : undefined;
  if (termsAt(ofFibonacci)?.fibonacci === n) return Math.round(ofFibonacci);
  if (termsAt(ofLucas)?.lucas === n) return 2 * Math.round(ofLucas);
}

/**
 * Divisors of a divisor n of F_k: for each d that divides k, the part whose primes first divide F_d. For an odd j, the
 * part of F_10j splits again, since L_5j = L_j·(5F_j² + 5F_j + 1)·(5F_j² − 5F_j + 1).
 */
function* partsByRank(n: bigint, k: number): Steps<bigint[]> {
  const divisors: bigint[] = [];
  for (const d of divisorsOf(k)) {
    const part = gcdWith(n, fibonacciAndLucas(d).fibonacci);
    const f = d % 20 === 10 ? fibonacciAndLucas(d / 10).fibonacci : 0n;
    divisors.push(part, gcdWith(part, 5n * f * (f + 1n) + 1n));
    n /= part;
    yield 0;
  }
  return divisors;
}

/** Divisors of `rest`, which divides n, if n has one of these forms. Some of them may be 1. */
export function* splitAlgebraically(n: bigint, rest: bigint): Steps<bigint[]> {
  const index = fibonacciIndex(n);
  if (index) return yield* partsByRank(rest, index);
  const form = asPowerAndOne(n) ?? (yield* asRepunit(n)) ?? (yield* asBinomial(n));
  if (!form) return [];
  // A prime that a and c share has no order, and stays in what is left.
  return yield* partsByOrder(rest, form.base, divisorsOf(form.order));
}
