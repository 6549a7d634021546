/** The exact values of a form. Fractions may occur on the way, as in n^2/2+n/2+1. */

import { gcdWith } from "../../foundation/arithmetic/euclid.ts";
import { BoundedArithmetic } from "../../foundation/grammar/bounded.ts";
import { Refusal } from "../../foundation/grammar/tokens.ts";
import type { Operation, Tree } from "../../foundation/grammar/tree.ts";

/** A fraction in lowest terms, whose denominator is positive. */
export type Ratio = [top: bigint, bottom: bigint];

const constants = new WeakMap<Operation, Ratio | undefined>();

function reduced(top: bigint, bottom: bigint): Ratio | undefined {
  if (bottom === 0n) return undefined;
  if (top % bottom === 0n) return [top / bottom, 1n];
  const divisor = bottom < 0n ? -gcdWith(-bottom, top) : gcdWith(bottom, top);
  return [top / divisor, bottom / divisor];
}

function combine({ op }: Operation, [a, underA]: Ratio, [b, underB]: Ratio): Ratio | undefined {
  const arithmetic = new BoundedArithmetic(true);
  const times = (x: bigint, y: bigint): bigint => y === 1n ? x : arithmetic.apply("*", x, y);
  if (op === "+" || op === "-") {
    return reduced(op === "+" ? a * underB + b * underA : a * underB - b * underA, times(underA, underB));
  }
  if (op === "*") return reduced(times(a, b), times(underA, underB));
  if (op === "/") return reduced(times(a, underB), times(underA, b));
  if (underB !== 1n) return undefined;
  if (op === "^") {
    const [top, bottom] = [a, underA].map((base) => arithmetic.apply(op, base, b < 0n ? -b : b));
    return b < 0n ? reduced(bottom, top) : [top, bottom];
  }
  return underA !== 1n || a < (op === "phi" ? 1n : 0n) ? undefined : [arithmetic.apply(op, a, b), 1n];
}

/**
 * The value where the variable is `x`, or undefined where there is none: after a division by 0, for an exponent that
 * is not whole, or for a factorial of a negative number. Throws a Refusal if a value on the way is too large.
 */
export function ratioAt(tree: Tree, x: bigint): Ratio | undefined {
  if (typeof tree !== "object") return [typeof tree === "bigint" ? tree : x, 1n];
  if (!tree.varies && constants.has(tree)) return constants.get(tree);
  const a = ratioAt(tree.a, x);
  const b = a && ratioAt(tree.b, x);
  const value = b && combine(tree, a!, b);
  if (!tree.varies) constants.set(tree, value);
  return value;
}

/** Like `ratioAt`, but undefined also where the value is not whole. */
export function wholeAt(tree: Tree, x: bigint): bigint | undefined {
  const ratio = ratioAt(tree, x);
  return ratio?.[1] === 1n ? ratio[0] : undefined;
}

/** What `evaluate` gives, or null if it meets a value that is too large to compute. */
export function unlessTooLarge<Value>(evaluate: () => Value): Value | null {
  try {
    return evaluate();
  } catch (error) {
    if (error instanceof Refusal) return null;
    throw error;
  }
}
