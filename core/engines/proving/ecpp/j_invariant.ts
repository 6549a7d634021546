/** Klein's j of a quadratic form, as a complex number in fixed point: a bigint x stands for x / 2^precision. */

import { integerRoot } from "../../../foundation/arithmetic/integers.ts";

export interface Complex {
  re: bigint;
  im: bigint;
}

/** The most precise π so far. */
let knownPi = { value: 3n, precision: 0n };

/** arctan(1 / k), by Gregory's series. */
function arctanOfInverse(k: bigint, precision: bigint): bigint {
  let sum = 0n;
  for (let power = (1n << precision) / k, odd = 1n; power !== 0n; power /= -k * k, odd += 2n) sum += power / odd;
  return sum;
}

/** By Machin's formula. */
function pi(precision: bigint): bigint {
  if (knownPi.precision < precision + 32n) {
    const finer = 2n * precision + 32n;
    knownPi = { value: 16n * arctanOfInverse(5n, finer) - 4n * arctanOfInverse(239n, finer), precision: finer };
  }
  return knownPi.value >> knownPi.precision - precision;
}

/** Complex arithmetic with one precision. */
class FixedPoint {
  readonly one: Complex;

  constructor(readonly precision: bigint) {
    this.one = { re: 1n << precision, im: 0n };
  }

  times(a: Complex, b: Complex): Complex {
    return { re: a.re * b.re - a.im * b.im >> this.precision, im: a.re * b.im + a.im * b.re >> this.precision };
  }

  square({ re, im }: Complex): Complex {
    return { re: (re + im) * (re - im) >> this.precision, im: re * im >> this.precision - 1n };
  }

  over(a: Complex, b: Complex): Complex {
    const norm = b.re * b.re + b.im * b.im;
    const re = a.re * b.re + a.im * b.im;
    const im = a.im * b.re - a.re * b.im;
    return { re: (re << this.precision) / norm, im: (im << this.precision) / norm };
  }

  /** e^z, by Taylor's series for z / 2^halvings, and as many squarings. Each of those costs a bit of precision. */
  exp(z: Complex, halvings: number): Complex {
    const small = { re: z.re >> BigInt(halvings), im: z.im >> BigInt(halvings) };
    let sum = this.one;
    for (let term = small, k = 2n; !isNegligible(term); k++) {
      sum = { re: sum.re + term.re, im: sum.im + term.im };
      const { re, im } = this.times(term, small);
      term = { re: re / k, im: im / k };
    }
    for (; halvings > 0; halvings--) sum = this.square(sum);
    return sum;
  }

  /** Π (1 − q^k) = 1 − q − q² + q⁵ + q⁷ − …, by Euler's pentagonal numbers. */
  euler(q: Complex): Complex {
    const qq = this.square(q);
    let { re, im } = this.one;
    // For k from 1: the powers of q to k, to 2k + 1, and to k(3k − 1) / 2.
    let [gap, stride, power] = [q, this.times(q, qq), q];
    for (let sign = -1n; !isNegligible(power); sign = -sign) {
      const second = this.times(power, gap);
      re += sign * (power.re + second.re);
      im += sign * (power.im + second.im);
      [gap, stride, power] = [this.times(gap, q), this.times(stride, qq), this.times(second, stride)];
    }
    return { re, im };
  }
}

function isNegligible({ re, im }: Complex): boolean {
  return re < 4n && re > -4n && im < 4n && im > -4n;
}

/** At least log₂ (1 + |j|), for a reduced form whose first coefficient is a. */
export function jBits(discriminant: number, a: number): number {
  return Math.max(12.1, Math.PI * Math.sqrt(-discriminant) / a / Math.LN2 + 1);
}

/**
 * j(τ) or its conjugate, for the root τ of a reduced form (a, b, c), to `bits` bits: its error is about 2^−bits
 * times its size, or times 1 if that is more.
 */
export function jInvariant(discriminant: number, a: number, b: number, bits: number): Complex {
  const halvings = Math.ceil(Math.sqrt(bits) + Math.log2(jBits(discriminant, a)));
  const guard = BigInt(halvings + 32);
  const precision = BigInt(bits) + guard;
  const fixed = new FixedPoint(precision);
  // With q = e^(2πiτ) and R = Π (1 + q^k)²⁴, j = (1 + 256·q·R)³ / (q·R). 1 / q is the one to know precisely.
  const angle = pi(precision) / BigInt(a);
  const height = integerRoot(BigInt(-discriminant) << 2n * precision, 2);
  const inverse = fixed.exp({ re: angle * height >> precision, im: angle * BigInt(b) }, halvings);
  const q = fixed.over(fixed.one, inverse);
  const ratio = fixed.over(fixed.euler(fixed.square(q)), fixed.euler(q));
  const r = fixed.square(fixed.square(fixed.square(fixed.times(ratio, fixed.square(ratio)))));
  const { re, im } = fixed.times(q, r);
  const base = { re: fixed.one.re + 256n * re, im: 256n * im };
  const j = fixed.times(inverse, fixed.over(fixed.times(base, fixed.square(base)), r));
  return { re: j.re >> guard, im: j.im >> guard };
}
