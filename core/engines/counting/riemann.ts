/**
 * Riemann's R, the best simple estimate of π(x), and its inverse, to the nearest integer at any size. With L = ln x and
 * E(t) = Σ t^k / (k·k!), Gram's series gives R(x) = 1 + Σ μ(n) / n · E(L / n).
 */

import { logFixed, sumSeries } from "../../foundation/arithmetic/fixed_point.ts";
import { bitLength, integerRoot, logOf, max } from "../../foundation/arithmetic/integers.ts";

/** The bits after the point in an argument or a value. */
const POINT = 40;
const ONE = 1n << BigInt(POINT);
/** Up to this t, floats are exact enough for E. */
const MOST_FLOAT_T = 12;
/** Beyond these n, only the first term of E is summed, in closed form. The rest is below 10^−5. */
const LEAST_TERMS = 2e4;
const TERMS_PER_LOG = 40;

function moebiusUpTo(limit: number): Int8Array {
  const mus = new Int8Array(limit + 1);
  mus[1] = 1;
  for (let n = 1; n <= limit; n++) for (let m = 2 * n; mus[n] !== 0 && m <= limit; m += n) mus[m] -= mus[n];
  return mus;
}

/** R of a real from 1 up. */
function riemann(x: bigint): bigint {
  const bits = BigInt(bitLength(x) + 64);
  const log = logFixed(x, POINT, bits);
  const real = Number(log >> bits - 64n) / 2 ** 64;
  let long = 0n;
  let short = 1 + real * 6 / Math.PI ** 2;
  moebiusUpTo(Math.ceil(Math.max(LEAST_TERMS, TERMS_PER_LOG * real))).forEach((mu, n) => {
    if (mu === 0) return;
    const t = real / n;
    if (t > MOST_FLOAT_T) {
      const own = BigInt(Math.ceil(t / Math.LN2) + POINT + 48);
      const z = (log << own >> bits) / BigInt(n);
      const series = sumSeries(z, own, Math.ceil(Math.E * t) + 64, (k) => [k, (k + 1n) ** 2n]);
      long += (z * series >> 2n * own - BigInt(POINT)) / BigInt(mu * n);
      short -= mu * t / n;
      return;
    }
    for (let k = 2, term = t * t / 2; term > 1e-18; k++) {
      short += mu * term / k / n;
      term *= t / (k + 1);
    }
  });
  return long + BigInt(Math.round(short * 2 ** POINT));
}

function nearest(real: bigint): bigint {
  return real + ONE / 2n >> BigInt(POINT);
}

/** The integer nearest to R(stop) − R(start − 1), where R is 0 below 1. */
export function estimateCount(start: bigint, stop: bigint): bigint {
  const at = (x: bigint): bigint => x < 1n ? 0n : riemann(x * ONE);
  return nearest(at(stop) - at(start - 1n));
}

/** The integer nearest to the x with R(x) = n, for an n from 1 up, by Newton's method. */
export function estimateNth(n: bigint): bigint {
  let x = n * ONE * BigInt(Math.ceil(logOf(n) + 1e-9));
  while (true) {
    // The slope of R is close to 1 over this, so each step gets half of the digits of a large x right.
    const bits = BigInt(bitLength(x));
    const spacing = logFixed(x, POINT, bits) + (2n << bits + BigInt(POINT / 2)) / integerRoot(x, 2);
    const next = max(ONE, x + ((n * ONE - riemann(x)) * spacing >> bits));
    if (max(next - x, x - next) < ONE >> 12n) return nearest(next);
    x = next;
  }
}
