/** Real numbers as bigints in units of 2^−bits: series, logarithms, and their digits. Every host gets the same bits. */

import { bitLength, integerRoot, logOf } from "./integers.ts";

/**
 * The sum of the first `terms` terms of a series in z that starts with 1, where `ratioAt(k)` gives the k-th coefficient
 * over the one before. After Paterson and Stockmeyer, only about 2√terms of its products are long.
 */
export function sumSeries(z: bigint, bits: bigint, terms: number, ratioAt: (k: bigint) => [bigint, bigint]): bigint {
  const width = Math.ceil(Math.sqrt(terms));
  const powers = [1n << bits];
  for (let i = 0; i < width; i++) powers.push(powers[i] * z >> bits);
  let sum = 0n;
  for (let k = terms; k > 0; k--) {
    const [top, bottom] = ratioAt(BigInt(k));
    sum = (k % width === 0 ? sum * powers[width] >> bits : sum) * top / bottom + powers[(k - 1) % width];
  }
  return sum;
}

const GUARD_BITS = 64n;

/** The logarithm of a real from 1 to 2, by square roots and then the series of the inverse hyperbolic tangent. */
function logOfMantissa(mantissa: bigint, bits: bigint): bigint {
  const roots = bits > 1024n ? 12 : 0;
  for (let i = 0; i < roots; i++) mantissa = integerRoot(mantissa << bits, 2);
  const z = (mantissa - (1n << bits) << bits) / (mantissa + (1n << bits));
  const terms = Math.ceil(Number(bits) / (2 * roots + 3));
  return z * sumSeries(z * z >> bits, bits, terms, (k) => [2n * k - 1n, 2n * k + 1n]) >> bits - 1n - BigInt(roots);
}

/** ln(top / 2^`shift`), to within a unit, for a `top` above 0. */
export function logFixed(top: bigint, shift: number, bits: bigint): bigint {
  const wide = bits + GUARD_BITS;
  const exponent = bitLength(top) - 1;
  const twos = exponent === shift ? 0n : BigInt(exponent - shift) * logOfMantissa(2n << wide, wide);
  return logOfMantissa(top << wide >> BigInt(exponent), wide) + twos + (1n << GUARD_BITS - 1n) >> GUARD_BITS;
}

/** A real that is not negative, rounded to a number of significant `digits`, in the notation of `toPrecision`. */
export function toDigits(real: bigint, bits: number, digits: number): string {
  if (real === 0n) return "0";
  for (let exponent = Math.floor((logOf(real) - bits * Math.LN2) / Math.LN10 - 1e-6);; exponent++) {
    const places = BigInt(digits - 1 - exponent);
    const scaled = places < 0n ? real / 10n ** -places : real * 10n ** places;
    const text = String((scaled >> BigInt(bits - 1)) + 1n >> 1n);
    if (text.length > digits) continue;
    if (exponent < -6 || exponent >= digits) return `${text[0]}.${text.slice(1)}e${exponent < 0 ? "" : "+"}${exponent}`;
    if (exponent < 0) return `0.${"0".repeat(-exponent - 1)}${text}`;
    return `${text.slice(0, exponent + 1)}.${text.slice(exponent + 1)}`.replace(/\.$/, "");
  }
}
