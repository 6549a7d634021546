/**
 * Rewrites the tree of a form as a fraction, a polynomial or a geometric sequence. A long constant stays a tree, since
 * the sieve needs it only modulo each prime.
 */

import { gcd } from "../../foundation/arithmetic/integers.ts";
import { cyclotomicValue } from "../../foundation/arithmetic/sequences.ts";
import { totient } from "../../foundation/arithmetic/small_primes.ts";
import { operation, spell, type Tree, varies } from "../../foundation/grammar/tree.ts";
import { bitsOf } from "./bounds.ts";
import { MAX_DEGREE } from "./layout.ts";
import { ratioAt, unlessTooLarge, wholeAt } from "./values.ts";

/** A constant below this is written out. A longer one is quicker to reduce by the way in which it was built. */
const SHORT = 2n ** 96n;
/** A product of literals stays a tree if it would be longer than this. */
const MOST_WRITTEN_BITS = 2 ** 14;
/** A denominator times its primes must be a modulus of the kernels. */
const MAX_DENOMINATOR = 2n ** 31n;
/** The highest power of the variable, and the highest degree to which long coefficients are multiplied out. */
const MAX_POWER = 2 ** 24;
const MAX_LONG_DEGREE = 4;

/** A sum, a difference or a product, with literals worked out and with no idle 0 or 1. */
export function fold(op: "+" | "-" | "*", a: Tree, b: Tree): Tree {
  if (typeof a === "bigint" && typeof b === "bigint") {
    if (op !== "*") return op === "+" ? a + b : a - b;
    if (bitsOf(a) + bitsOf(b) <= MOST_WRITTEN_BITS) return a * b;
  }
  const idle = op === "*" ? 1n : 0n;
  return b === idle ? a : a === idle && op !== "-" ? b : operation(op, a, b);
}

export function powerOf(base: Tree, exponent: bigint): Tree {
  if (exponent === 1n || base === 1n) return base;
  const isShort = typeof base === "bigint" && exponent <= MAX_DEGREE &&
    bitsOf(base) * Number(exponent) <= MOST_WRITTEN_BITS;
  return isShort ? base ** exponent : operation("^", base, exponent);
}

/** A numerator in which nothing is divided, apart from the arguments of powers and sequences; and its denominator. */
export type Fraction = [numerator: Tree, denominator: bigint];

/** Φ_index(x), written out. At x = 2^32 its coefficients are the digits of its value. */
function cyclotomicTree(index: number, x: Tree): Tree {
  let tree: Tree = 0n;
  for (let value = cyclotomicValue(index, 2n ** 32n), degree = 0n; value > 0n; degree++) {
    const digit = BigInt.asIntN(32, value);
    if (digit !== 0n) tree = fold("+", tree, fold("*", digit, operation("^", x, degree)));
    value = value - digit >> 32n;
  }
  return tree;
}

function combineFractions(op: string, [a, underA]: Fraction, [b, underB]: Fraction): Fraction | undefined {
  if (op === "*") return [fold(op, a, b), underA * underB];
  if (op === "/") {
    if (typeof b !== "bigint" || b === 0n) return undefined;
    return b < 0n ? [fold("*", a, -underB), -b * underA] : [fold("*", a, underB), b * underA];
  }
  const common = underA / gcd(underA, underB) * underB;
  return [fold(op as "+" | "-", fold("*", a, common / underA), fold("*", b, common / underB)), common];
}

function fractionOfAnySize(tree: Tree): Fraction | undefined {
  if (typeof tree !== "object") return [tree, 1n];
  const { op, a, b } = tree;
  const ratio = tree.varies ? undefined : unlessTooLarge(() => ratioAt(tree, 0n));
  if (ratio && (op === "/" || op === "phi" || ratio[1] > 1n || ratio[0] ** 2n < SHORT ** 2n)) return ratio;
  if (op === "^") {
    const base = asFraction(a);
    const exponent = varies(b) ? b : unlessTooLarge(() => wholeAt(b, 0n)) ?? -1n;
    if (!base || typeof exponent !== "bigint") return base?.[1] === 1n ? [operation(op, base[0], b), 1n] : undefined;
    if (exponent < 0n || (base[1] > 1n && exponent > MAX_DEGREE)) return undefined;
    return [operation(op, base[0], exponent), base[1] > 1n ? base[1] ** exponent : 1n];
  }
  if (op === "phi") {
    const x = typeof a === "bigint" && a > 0n && a < MAX_POWER && totient(Number(a)) <= MAX_DEGREE && asFraction(b);
    return x && x[1] === 1n ? [cyclotomicTree(Number(a), x[0]), 1n] : undefined;
  }
  if (!"+-*/".includes(op)) return [tree, 1n];
  const [first, second] = [asFraction(a), asFraction(b)];
  return first && second && combineFractions(op, first, second);
}

/** Undefined if the tree divides by something that varies or is long. It must then be computed in full. */
export function asFraction(tree: Tree): Fraction | undefined {
  const fraction = fractionOfAnySize(tree);
  return fraction && fraction[1] < MAX_DENOMINATOR ? fraction : undefined;
}

/** The coefficient of each power of the variable that occurs. */
export type Terms = Map<number, Tree>;

export function degreeOf(terms: Terms): number {
  return Math.max(0, ...terms.keys());
}

function addTerm(terms: Terms, op: "+" | "-", degree: number, coefficient: Tree): void {
  terms.set(degree, fold(op, terms.get(degree) ?? 0n, coefficient));
  if (terms.get(degree) === 0n) terms.delete(degree);
}

function multiplyTerms(a: Terms, b: Terms): Terms | undefined {
  const isLong = [...a.values(), ...b.values()].some((coefficient) => typeof coefficient !== "bigint");
  const most = Math.min(a.size, b.size) <= 1 ? MAX_POWER : isLong ? MAX_LONG_DEGREE : MAX_DEGREE;
  if (degreeOf(a) + degreeOf(b) > most) return undefined;
  const terms: Terms = new Map();
  for (const [i, first] of a) for (const [j, second] of b) addTerm(terms, "+", i + j, fold("*", first, second));
  return terms;
}

/** The terms of a numerator, if it is a polynomial. */
export function asPolynomial(tree: Tree): Terms | undefined {
  if (!varies(tree)) return new Map(tree === 0n ? [] : [[0, tree]]);
  if (typeof tree !== "object") return new Map([[1, 1n]]);
  const { op, b } = tree;
  const first = asPolynomial(tree.a);
  if (first && op === "^" && typeof b === "bigint" && b <= MAX_POWER) {
    if (degreeOf(first) * Number(b) > MAX_POWER) return undefined;
    if (first.size === 1) return new Map([...first].map(([degree, scale]) => [degree * Number(b), powerOf(scale, b)]));
    let power: Terms | undefined = new Map([[0, 1n]]);
    for (let i = 0; power?.size && i < b; i++) power = multiplyTerms(power, first);
    return power;
  }
  const second = "+-*".includes(op) && asPolynomial(b);
  if (!first || !second) return undefined;
  if (op === "*") return multiplyTerms(first, second);
  for (const [degree, coefficient] of second) addTerm(first, op as "+" | "-", degree, coefficient);
  return first;
}

export function polynomialTree(terms: Terms, x: Tree): Tree {
  return [...terms].reduce<Tree>(
    (sum, [degree, scale]) => fold("+", sum, degree > 0 ? fold("*", scale, powerOf(x, BigInt(degree))) : scale),
    0n,
  );
}

/** A `constant`, and a part that is whole and grows by a `ratio` at each step of the variable from `from` on. */
export interface Geometric {
  constant: Tree;
  /** Undefined if there is only the constant. */
  ratio?: Tree;
  from: bigint;
}

/** The parts of a numerator, if it is of the shape a·r^n + c. */
export function asGeometric(tree: Tree): Geometric | undefined {
  if (!varies(tree)) return { constant: tree, from: 0n };
  if (typeof tree !== "object") return undefined;
  const { op, a, b } = tree;
  if (op === "^" && !varies(a)) {
    const [exponent, denominator] = asFraction(b) ?? [];
    const terms = denominator === 1n ? asPolynomial(exponent!) : undefined;
    const [slope, offset] = [terms?.get(1), terms?.get(0) ?? 0n];
    if (typeof slope !== "bigint" || typeof offset !== "bigint" || slope < 0n || degreeOf(terms!) > 1) return undefined;
    return { constant: 0n, ratio: powerOf(a, slope), from: offset < 0n ? (slope - 1n - offset) / slope : 0n };
  }
  const [first, second] = [asGeometric(a), asGeometric(b)];
  if (!first || !second) return undefined;
  const from = first.from > second.from ? first.from : second.from;
  if (op === "^") {
    return typeof b === "bigint" && first.constant === 0n ? { ...first, ratio: powerOf(first.ratio!, b) } : undefined;
  }
  const ratios = [first.ratio, second.ratio].filter((ratio) => ratio !== undefined);
  if (op === "*" && ratios.length === 2) {
    const isPure = first.constant === 0n && second.constant === 0n;
    return isPure ? { constant: 0n, ratio: fold(op, ratios[0], ratios[1]), from } : undefined;
  }
  if (!"+-*".includes(op) || spell(ratios[0]) !== spell(ratios.at(-1)!)) return undefined;
  return { constant: fold(op as "+" | "-" | "*", first.constant, second.constant), ratio: ratios[0], from };
}
