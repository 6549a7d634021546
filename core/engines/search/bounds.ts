/**
 * Bounds on the values that a form takes while its variable runs through an interval. This is interval arithmetic, so
 * the bounds are safe, and become tight as the interval shrinks. A bound may be far too long to write out.
 */

import { logOf } from "../../foundation/arithmetic/integers.ts";
import { LOG_GOLDEN_RATIO } from "../../foundation/arithmetic/sequences.ts";
import { type Operation, operation, stepOf, type Tree } from "../../foundation/grammar/tree.ts";
import { ratioAt, unlessTooLarge, wholeAt } from "./values.ts";

/** An integer, or for one of over EXACT_BITS bits, perhaps its binary logarithm with its sign. */
export type Real = bigint | number;
export type Bounds = [least: Real, most: Real];

export type Precision = "exact" | "rough";

/** 1 rounds up, and −1 down. */
type Rounding = 1 | -1;

const EXACT_BITS = 4096;
/** Factorials and their like are computed up to this argument, and estimated beyond. */
const EXACT_ARGUMENT = 300;
const UNKNOWN: Bounds = [-Infinity, Infinity];

/** The binary logarithm of the size. */
export function bitsOf(real: Real): number {
  return typeof real === "number" ? Math.abs(real) : logOf(real < 0n ? -real : real) / Math.LN2;
}

function signOf(real: Real): number {
  return real > 0 ? 1 : real < 0 ? -1 : 0;
}

export function isBelow(a: Real, b: Real): boolean {
  if (typeof a === typeof b) return a < b;
  return signOf(a) !== signOf(b) ? signOf(a) < signOf(b) : signOf(a) * bitsOf(a) < signOf(b) * bitsOf(b);
}

/** The real of a sign and a logarithm, moved in the direction of the rounding by more than any error of floats. */
function fromBits(sign: number, bits: number, rounding: Rounding): Real {
  if (Number.isNaN(bits)) return rounding * Infinity;
  const grows = sign === rounding;
  const safe = grows ? bits * (1 + 1e-12) + 1e-9 : Math.min(bits, Number.MAX_VALUE) * (1 - 1e-12) - 1e-9;
  if (safe > EXACT_BITS) return sign * safe;
  if (safe < 0) return grows ? BigInt(sign) : 0n;
  return BigInt(sign) << BigInt(grows ? Math.ceil(safe) : Math.floor(safe));
}

function plus(a: Real, b: Real, rounding: Rounding): Real {
  if (typeof a === "bigint" && typeof b === "bigint") return a + b;
  if (bitsOf(a) < bitsOf(b)) [a, b] = [b, a];
  const apart = bitsOf(b) - bitsOf(a);
  const sign = signOf(a) * signOf(b);
  // Where two logarithms nearly cancel, not even the sign of the sum is known.
  if (sign < 0 && !(apart < -1e-3)) return fromBits(rounding, bitsOf(a), rounding);
  return fromBits(signOf(a), bitsOf(a) + Math.log2(1 + sign * 2 ** (apart || 0)), rounding);
}

function times(a: Real, b: Real, rounding: Rounding): Real {
  if (a === 0n || b === 0n) return 0n;
  const bits = bitsOf(a) + bitsOf(b);
  if (typeof a === "bigint" && typeof b === "bigint" && bits < 32 * EXACT_BITS) return a * b;
  return fromBits(signOf(a) * signOf(b), bits, rounding);
}

function over(a: Real, b: Real, rounding: Rounding): Real {
  const sign = signOf(a) * signOf(b);
  if (typeof a === "bigint" && typeof b === "bigint") {
    return a / b + BigInt(a % b !== 0n && sign === rounding ? rounding : 0);
  }
  return a === 0n ? 0n : fromBits(sign, bitsOf(a) - bitsOf(b), rounding);
}

/** A real that is not negative, as a float. */
function toFloat(real: Real): number {
  return typeof real === "bigint" ? Number(real) : Infinity;
}

/** The power of a `base` of any sign. The exponent is not negative, and is exact unless the base is not negative. */
function raised(base: Real, exponent: Real, rounding: Rounding): Real {
  if (exponent === 0n) return 1n;
  const sign = base < 0 && (exponent as bigint) % 2n === 1n ? -1 : 1;
  if (base === 0n || bitsOf(base) === 0) return base === 0n ? 0n : BigInt(sign);
  const bits = bitsOf(base) * toFloat(exponent);
  if (typeof base === "bigint" && bits <= EXACT_BITS) return base ** (exponent as bigint);
  return fromBits(sign, bits, rounding);
}

/** The hull of what an operation gives at the corners of its operands' bounds. */
function corners(as: Real[], bs: Real[], operate: (a: Real, b: Real, rounding: Rounding) => Real): Bounds {
  const extreme = (rounding: Rounding): Real =>
    as.flatMap((a) => bs.map((b) => operate(a, b, rounding)))
      .reduce((best, next) => isBelow(next, best) === rounding < 0 ? next : best);
  return [extreme(-1), extreme(1)];
}

function boundPower(bases: Bounds, exponents: Bounds): Bounds {
  // A negative power of a base from 1 up lies between 0 and 1.
  if (exponents[0] < 0) {
    return bases[0] >= 1 ? [0n, boundPower(bases, [0n, exponents[1] < 0 ? 0n : exponents[1]])[1]] : UNKNOWN;
  }
  const isFixed = exponents[0] === exponents[1] && typeof exponents[0] === "bigint";
  const turns = bases[0] <= 0 && bases[1] >= 0 ? [0n] : [];
  if (bases[0] >= 0 || isFixed) return corners([...bases, ...turns], exponents, raised);
  const [, most] = corners(bases.map((base) => base < 0 ? -base : base), exponents, raised);
  return [-most, most];
}

/** A bound on the factorial, the primorial, or the term of a sequence, at an `argument` that is not negative. */
function sequenceAt({ op, b }: Operation, argument: Real, rounding: Rounding): Real {
  const n = toFloat(argument);
  if (n <= EXACT_ARGUMENT) return wholeAt(operation(op, argument as bigint, b), 0n)!;
  const stirling = n * (Math.log(n) - 1) / stepOf({ op, b }) + (rounding > 0 ? Math.log(n) + 1 : 0);
  // The bounds on Chebyshev's θ are Büthe's up to 10^19, and Dusart's beyond.
  const theta = rounding > 0 ? 1.0001 * n : Math.min(n - 2.1 * Math.sqrt(n) || n, 0.9999 * n);
  const log = op[0] === "!" ? stirling : op === "#" ? theta : n * LOG_GOLDEN_RATIO + rounding;
  return fromBits(1, log / Math.LN2, rounding);
}

/** Φ_n(x) has at most n factors x − ζ, each of which is at most |x| + 1 in size. */
function boundCyclotomic([, index]: Bounds, xs: Bounds): Bounds {
  const sizes = xs.map((x) => plus(x < 0 ? -x : x, 1n, 1));
  const [, most] = corners(sizes, [index < 0 ? 0n : index], raised);
  return [-most, most];
}

function boundOperation(node: Operation, a: Bounds, b: Bounds): Bounds {
  const { op } = node;
  if (op === "+") return [plus(a[0], b[0], -1), plus(a[1], b[1], 1)];
  if (op === "-") return [plus(a[0], -b[1], -1), plus(a[1], -b[0], 1)];
  if (op === "*") return corners(a, b, times);
  if (op === "/") return b[0] > 0 || b[1] < 0 ? corners(a, b, over) : UNKNOWN;
  if (op === "^") return boundPower(a, b);
  if (op === "phi") return boundCyclotomic(a, b);
  // Only Lucas's numbers ever fall, from index 0 to 1.
  const turns = a[0] < 1 && a[1] >= 1 ? [1n] : [];
  return corners([...a, ...turns].map((n) => n < 0 ? 0n : n), [0n], (n, _, rounding) => sequenceAt(node, n, rounding));
}

/** The same bounds, with any that is longer than EXACT_BITS as its logarithm. */
function roughened(bounds: Bounds): Bounds {
  return bounds.map((real, end) =>
    bitsOf(real) > EXACT_BITS + 1 ? fromBits(signOf(real), bitsOf(real), end ? 1 : -1) : real
  ) as Bounds;
}

const constants = new WeakMap<Operation, { exact: Bounds; rough: Bounds }>();

/**
 * Bounds on every value that the tree has for a variable from `least` to `most`. Bounds that are `rough` do no
 * arithmetic on long constants, whose garbage would swell the heap of a planner that asks very often.
 */
export function boundsOf(tree: Tree, least: bigint, most: bigint, precision: Precision = "exact"): Bounds {
  if (typeof tree !== "object") return typeof tree === "bigint" ? [tree, tree] : [least, most];
  const fromOperands = (precision?: Precision): Bounds =>
    boundOperation(tree, boundsOf(tree.a, least, most, precision), boundsOf(tree.b, least, most, precision));
  if (tree.varies) return fromOperands(precision);
  if (!constants.has(tree)) {
    const ratio = unlessTooLarge(() => ratioAt(tree, 0n));
    const exact = ratio ? corners([ratio[0]], [ratio[1]], over) : fromOperands();
    constants.set(tree, { exact, rough: roughened(exact) });
  }
  return constants.get(tree)![precision];
}
