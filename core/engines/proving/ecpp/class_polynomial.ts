/**
 * A factor of Hilbert's class polynomial, whose roots modulo N are the j of the curves with a discriminant D.
 *
 * The forms of D fall into 2^(g−1) genera, where D has g prime discriminants. The product of x − j over one genus has
 * real coefficients Σ v·√d / 2^(g−1), with a whole v for each positive product d of those prime discriminants. The
 * genera differ only in the signs of the roots √d, so adding their coefficients with those signs gives each v·√d.
 * Modulo N the roots are known, which leaves a polynomial of the degree of one genus.
 */

import { bitLength, integerRoot, product } from "../../../foundation/arithmetic/integers.ts";
import { jacobi } from "../../../foundation/arithmetic/modular.ts";
import type { Steps } from "../../../foundation/wasm/machine.ts";
import { primeDiscriminantsOf } from "./discriminants.ts";
import { jBits, jInvariant } from "./j_invariant.ts";
import { monic } from "./polynomials.ts";

/** A reduced form ax² + bxy + cy² with b ≥ 0. */
interface Form {
  a: number;
  b: number;
  /** Whether it is its own inverse, so that its j is real. Otherwise it stands for the form with −b too. */
  isAmbiguous: boolean;
}

/** The whole numbers v of each coefficient, lowest first, for the product d of the `factors`. */
interface Component {
  factors: number[];
  coefficients: bigint[];
}

/** The bits that are computed beyond those of the largest coefficient, and how many of them must come out as 0. */
const SPARE_BITS = 48;
const CHECKED_BITS = 24n;

/** This many of the latest polynomials are kept, since the cheapest discriminants recur. */
const KEPT = 256;
const kept = new Map<number, Component[]>();

/** The forms of each genus, under a bit for each of the prime discriminants whose character is −1 on them. */
function generaOf(discriminant: number, factors: number[]): Map<number, Form[]> {
  const genera = new Map<number, Form[]>();
  for (let a = 1; 3 * a * a <= -discriminant; a++) {
    for (let b = discriminant & 1; b <= a; b += 2) {
      const c = (b * b - discriminant) / (4 * a);
      if (c < a || !Number.isInteger(c)) continue;
      // The form takes the values a and c, and one of them is coprime to each factor.
      const character = (factor: number): number =>
        factor % 2 === 0
          ? jacobi(factor, BigInt(a % 2 === 1 ? a : c))
          : jacobi(a % factor === 0 ? c : a, BigInt(Math.abs(factor)));
      const signs = factors.reduce((bits, factor, at) => bits | Number(character(factor) < 0) << at, 0);
      genera.set(signs, [...genera.get(signs) ?? [], { a, b, isAmbiguous: b === 0 || b === a || a === c }]);
    }
  }
  return genera;
}

/** The product of x − j over a genus, in fixed point with SPARE_BITS. */
function* genusPolynomial(discriminant: number, forms: Form[]): Steps<bigint[]> {
  const height = forms.reduce((sum, { a, isAmbiguous }) => sum + (isAmbiguous ? 1 : 2) * jBits(discriminant, a), 0);
  const bits = Math.ceil(height) + SPARE_BITS;
  const precision = BigInt(bits);
  let polynomial = [1n << precision];
  for (const { a, b, isAmbiguous } of forms) {
    const { re, im } = jInvariant(discriminant, a, b, bits);
    const lower = isAmbiguous ? [-re] : [re * re + im * im >> precision, -2n * re];
    const longer = [...lower.map(() => 0n), ...polynomial];
    for (const [i, term] of lower.entries()) {
      for (const [k, coefficient] of polynomial.entries()) longer[i + k] += term * coefficient >> precision;
    }
    polynomial = longer;
    yield 0;
  }
  return polynomial.map((coefficient) => coefficient >> BigInt(bits - SPARE_BITS));
}

/** The whole number v, from v·√d in fixed point. */
function wholeMultiple(value: bigint, d: number): bigint {
  const spare = BigInt(SPARE_BITS);
  const precision = BigInt(bitLength(value < 0n ? -value : value));
  const quotient = d === 1 ? value : (value << precision) / integerRoot(BigInt(d) << 2n * precision, 2);
  const near = quotient + (1n << spare - CHECKED_BITS - 1n);
  if (BigInt.asUintN(SPARE_BITS, near) >> spare - CHECKED_BITS === 0n) return near >> spare;
  throw new Error("Internal fault: a class polynomial is not whole");
}

function* componentsOf(discriminant: number): Steps<Component[]> {
  const all = primeDiscriminantsOf(discriminant);
  const polynomials = new Map<number, bigint[]>();
  for (const [signs, forms] of generaOf(discriminant, all)) {
    polynomials.set(signs, yield* genusPolynomial(discriminant, forms));
  }
  const components = [];
  for (let subset = 0; subset < 2 ** all.length; subset++) {
    const factors = all.filter((_, at) => subset >> at & 1);
    if (product(factors) < 0) continue;
    const sums = polynomials.get(0)!.map(() => 0n);
    for (const [signs, polynomial] of polynomials) {
      const isNegated = all.filter((_, at) => (subset & signs) >> at & 1).length % 2 === 1;
      for (const [k, coefficient] of polynomial.entries()) sums[k] += isNegated ? -coefficient : coefficient;
    }
    components.push({ factors, coefficients: sums.map((sum) => wholeMultiple(sum, product(factors))) });
    yield 0;
  }
  return components;
}

/** The monic factor modulo n, lowest coefficient first. `rootOf` gives the square root of a prime discriminant. */
export function* classPolynomial(discriminant: number, n: bigint, rootOf: (factor: number) => bigint): Steps<bigint[]> {
  const components = kept.get(discriminant) ?? (yield* componentsOf(discriminant));
  kept.delete(discriminant);
  kept.set(discriminant, components);
  if (kept.size > KEPT) kept.delete(kept.keys().next().value!);
  const sums = components[0].coefficients.map(() => 0n);
  for (const { factors, coefficients } of components) {
    // The roots of two negative factors are imaginary, so their product is minus the positive root.
    const sign = factors.filter((factor) => factor < 0).length % 4 === 0 ? 1n : -1n;
    const root = factors.reduce((root, factor) => root * rootOf(factor) % n, sign);
    for (const [k, coefficient] of coefficients.entries()) sums[k] += coefficient * root;
  }
  return monic(sums, n);
}
