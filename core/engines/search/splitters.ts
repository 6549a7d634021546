/** Tells of single values of any forms whether one of the identities of algebraic.ts splits them. */

import { gcd } from "../../foundation/arithmetic/integers.ts";
import { BOOTSTRAP_LIMIT, smallPrimes } from "../../foundation/arithmetic/small_primes.ts";
import { operation, type Tree, varies } from "../../foundation/grammar/tree.ts";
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

let higherPowers: Set<number> | undefined;

/** Whether a safe integer is 1 or a perfect power, once the `primes` are divided out. */
function isPowerBut(primes: number[], n: number): boolean {
  if (!higherPowers) {
    higherPowers = new Set();
    for (let root = 2; root ** 5 < 2 ** 53; root++) {
      for (let power = root * root * root * root * root; power < 2 ** 53; power *= root) higherPowers.add(power);
    }
  }
  for (const p of primes) while (n > 0 && n % p === 0) n /= p;
  const square = Math.round(Math.sqrt(n));
  const cube = Math.round(Math.cbrt(n));
  return square * square === n || cube * cube * cube === n || higherPowers.has(n);
}

/** Whether an identity splits a form's value at some x. */
export type Splitter = (x: bigint) => boolean;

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
    if (isPlain && x < Number.MAX_SAFE_INTEGER && !isPowerBut(primes, Number(x))) return false;
    const term = timesPowers(unit, [...fixed, ...running], x);
    return term !== undefined && binomial.splits(term);
  };
}

/** Whether an identity splits any of the forms at some x, or undefined if none ever does. */
export function splitterOf(forms: Form[]): Splitter | undefined {
  const splitters = forms.flatMap((form) => {
    const identities = identitiesOf(form);
    if (!identities) return productSplitter(form) ?? [];
    return identities.maySplit ? (x: bigint) => identities.splits(x) : [];
  });
  return splitters.length > 0 ? (x) => splitters.some((splits) => splits(x)) : undefined;
}
