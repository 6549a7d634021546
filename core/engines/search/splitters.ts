/** Tells of single values of any forms whether one of the identities of algebraic.ts splits them. */

import { gcd } from "../../foundation/arithmetic/integers.ts";
import { BOOTSTRAP_LIMIT, smallPrimes } from "../../foundation/arithmetic/small_primes.ts";
import { operation, type Tree, varies } from "../../foundation/grammar/tree.ts";
import { asBigInts, endsOf, type Values } from "../jobs/value_text.ts";
import { abs, Binomial, identitiesOf, type Term, termOf } from "./algebraic.ts";
import type { Form } from "./form.ts";
import { unlessTooLarge, wholeAt } from "./values.ts";

/** A tree as a product of powers: the trees of each base and of its exponent. */
function powersIn(tree: Tree, exponent: Tree = 1n): [base: Tree, exponent: Tree][] {
  if (typeof tree !== "object") return [[tree, exponent]];
  if (tree.op === "*") return [...powersIn(tree.a, exponent), ...powersIn(tree.b, exponent)];
  return tree.op === "^" ? powersIn(tree.a, operation("*", exponent, tree.b)) : [[tree, exponent]];
}

/** A base above this is taken to be no perfect power. */
const MOST_BASE = 2n ** 512n;

/** The `term` times some powers at `x`, or undefined if one of them is 0, is not whole, or has a long base. */
function timesPowers(term: Term, powers: [Tree, Tree][], x: bigint): Term | undefined {
  for (const trees of powers) {
    const [base, exponent] = trees.map((tree) => unlessTooLarge(() => wholeAt(tree, x)));
    if (!base || abs(base) > MOST_BASE || typeof exponent !== "bigint" || exponent < 0n) return undefined;
    const { isNegative, roots, exponents } = termOf(base, term.roots);
    const earlier = term.exponents;
    term = {
      isNegative: term.isNegative !== (isNegative && exponent % 2n === 1n),
      roots,
      exponents: exponents.map((own, i) => own * exponent + (earlier[i] ?? 0n)),
    };
  }
  return term;
}

/** Below this, a float's quotient is whole only if the division leaves nothing. */
const FLOAT_LIMIT = 2 ** 50;
const POWER_BITS = 2 ** 16 - 1;
/** A byte for the low bits of each fifth or higher power below that limit. */
let higherPowers: Uint8Array | undefined;

/** Whether n may be 1 or a perfect power, once the `primes` are divided out. This turns most others away. */
function mayBePowerBut(primes: number[], n: number): boolean {
  if (!higherPowers) {
    higherPowers = new Uint8Array(POWER_BITS + 1);
    for (let root = 3; root ** 5 < FLOAT_LIMIT; root += 2) {
      const fifth = root * root * root * root * root;
      for (let power = fifth; power < FLOAT_LIMIT; power *= root) higherPowers[power & POWER_BITS] = 1;
    }
  }
  for (const p of primes) while (n > 0 && Number.isInteger(n / p)) n /= p;
  const cube = Math.round(Math.cbrt(n));
  if (Number.isInteger(Math.sqrt(n)) || cube * cube * cube === n) return true;
  return higherPowers[n & POWER_BITS] === 1 && isHigherPower(n);
}

function isHigherPower(n: number): boolean {
  for (let q = 5; 3 ** q <= n; q += 2) {
    const root = n ** (1 / q);
    if (Math.abs(root - Math.round(root)) < 1e-9) return true;
  }
  return false;
}

/** Whether an identity splits a form's value at some x. */
export type Splitter = (x: bigint | number) => boolean;

/** The splitter of a form that is a product of powers plus a constant, as k·2^1000 − 1, n² + 1 and n·2^n − 1 are. */
function productSplitter({ tree, shape }: Form): Splitter | undefined {
  if (typeof tree !== "object" || (tree.op !== "+" && tree.op !== "-") || varies(tree.a) === varies(tree.b)) return;
  const [product, other] = varies(tree.a) ? [tree.a, tree.b] : [tree.b, tree.a];
  const constant = timesPowers({ isNegative: false, roots: [2n], exponents: [0n] }, powersIn(other), 0n);
  if (!constant || constant.exponents.reduce(gcd) === 1n) return undefined;
  const binomial = new Binomial(constant, 1n);

  const fixed = powersIn(product).filter(([base]) => !varies(base));
  const running = powersIn(product).filter(([base]) => varies(base));
  const bases = fixed.map(([base]) => unlessTooLarge(() => wholeAt(base, 0n)) ?? 0n);
  if (bases.some((base) => base === 0n || abs(base) > MOST_BASE)) return undefined;
  const roots = smallPrimes(BOOTSTRAP_LIMIT).map(BigInt).filter((p) => p === 2n || bases.some((b) => b % p === 0n));
  // Only the signs' difference matters, so the product takes that of the operator.
  const unit = { isNegative: tree.op === "-", roots, exponents: roots.map(() => 0n) };
  // Where the variable is the one base that varies, and its exponent gives no identity, it must be nearly a power.
  const isPlain = running.length === 1 && typeof running[0][0] === "string" &&
    (running[0][1] === 1n || shape.kind === "Fermat");
  const primes = bases.reduce((term: Term, base) => termOf(base, term.roots), unit).roots.map(Number);
  return (x) => {
    if (isPlain && x < FLOAT_LIMIT && !mayBePowerBut(primes, Number(x))) return false;
    const term = timesPowers(unit, [...fixed, ...running], BigInt(x));
    return term !== undefined && binomial.splits(term);
  };
}

/** Whether an identity splits any of the forms at some x, or undefined if none ever does. */
export function splitterOf(forms: Form[]): Splitter | undefined {
  const splitters = forms.flatMap((form) => {
    const identities = identitiesOf(form);
    if (!identities) return productSplitter(form) ?? [];
    return identities.maySplit ? (x: bigint | number) => identities.splits(BigInt(x)) : [];
  });
  return splitters.length > 0 ? (x) => splitters.some((splits) => splits(x)) : undefined;
}

/** Those of some values at which a form splits. Nearly all are ruled out as floats, where they are safe integers. */
export function splitAmong(values: Values, splits: Splitter): Set<bigint> {
  if (Array.isArray(values) || endsOf(values).stop > Number.MAX_SAFE_INTEGER) {
    return new Set(asBigInts(values).filter(splits));
  }
  const first = Number(values.first);
  const step = Number(values.step);
  const split = new Set<bigint>();
  for (let i = 0; i < values.indexes.length; i++) {
    const x = first + step * values.indexes[i];
    if (splits(x)) split.add(BigInt(x));
  }
  return split;
}
