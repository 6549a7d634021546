/**
 * Obstructions: reasons why forms are prime together only where something is small. With one, a search needs to look at
 * a few candidates alone, and can end at once.
 */

import { gcdWith } from "../../foundation/arithmetic/euclid.ts";
import { abridged, gcd, min, mod } from "../../foundation/arithmetic/integers.ts";
import { powerModulo } from "../../foundation/arithmetic/modular.ts";
import { divisorsOf } from "../../foundation/arithmetic/small_primes.ts";
import { type Stretch, within } from "../../foundation/arithmetic/stretch.ts";
import { operation, spell, type Tree, varies } from "../../foundation/grammar/tree.ts";
import { degreeOf, fold, powerOf } from "./algebra.ts";
import { identitiesOf } from "./algebraic.ts";
import { bitsOf, boundsOf, isBelow } from "./bounds.ts";
import type { Form } from "./form.ts";
import { firstWhere, type MayHold } from "./regions.ts";
import { unlessTooLarge, wholeAt } from "./values.ts";

/** Wherever all the forms are prime, one of the `small` trees is at most `limit` in size. */
interface Obstruction {
  reason: string;
  small: Tree[];
  limit: bigint;
}

/** Fixed divisors are sought in at most this many classes, and rational roots among divisors up to this. */
const MOST_CLASSES = 4096n;
const MOST_DIVISOR = 1024n;
/** The search for a fixed divisor gives up after values of this many bits in all, which take some milliseconds. */
const MOST_SAMPLED_BITS = 2 ** 23;
/** What computing a value takes, however short it is, in the same measure. */
const VALUE_BITS = 256;
/** A rational root is tried modulo this prime first, which spares nearly all of them the long powers. */
const SCREENING_PRIME = 2n ** 31n - 1n;

/**
 * What divides d + 1 successive values of a polynomial of degree d divides them all, and likewise two of a·r^n + c.
 * Each class modulo the denominators is taken by itself.
 */
function fixedDivisor(forms: Form[], { first, step }: Stretch): Obstruction | undefined {
  const period = forms.reduce((all, { denominator }) => all / gcd(all, denominator) * denominator, 1n);
  const samples = forms.reduce((sum, { terms }) => sum + (terms ? degreeOf(terms) : 1), 1);
  if (forms.length === 0 || period > MOST_CLASSES) return undefined;
  let common = 1n;
  let isEverWhole = false;
  let sampledBits = 0;
  for (let turn = 0n; turn < period; turn++) {
    let divisor = 0n;
    for (let i = 0n; i < samples; i++) {
      const values = forms.map((form) => form.tryAt(first % (step * period) + step * (turn + period * i)));
      if (values.includes(null)) return undefined;
      sampledBits += values.reduce((sum, value) => sum + VALUE_BITS + bitsOf(value || 1n), 0);
      if (sampledBits > MOST_SAMPLED_BITS) return undefined;
      if (values.includes(undefined)) break;
      const product = (values as bigint[]).reduce((all, value) => divisor ? all * value % divisor : all * value, 1n);
      divisor = divisor ? gcdWith(divisor, product) : product < 0n ? -product : product;
      if (divisor === 1n) return undefined;
      isEverWhole = true;
      // Modulo the divisor, the values repeat after that many.
      if (divisor > 0n && i >= divisor) break;
    }
    if (divisor > 0n) common *= divisor / gcdWith(divisor, common);
  }
  const names = `${forms.length > 1 ? "the product of " : ""}${forms.map(({ text }) => text).join(" and ")}`;
  if (!isEverWhole) return { reason: `${names} is never whole`, small: [], limit: 0n };
  const reason = `${names} has the fixed divisor ${abridged(common)}`;
  return { reason, small: forms.map(({ numerator }) => numerator), limit: common * period };
}

/** Like `fixedDivisor`, for a form of the shape a·r^n + c. */
function fixedInPowers(form: Form, { first, step }: Stretch): Obstruction | undefined {
  const { shape, numerator, denominator } = form;
  if (shape.kind !== "exponential" || shape.from > first) return undefined;
  const [one, next] = [first, first + step].map((x) => unlessTooLarge(() => wholeAt(numerator, x)));
  const common = one && next ? gcdWith(one < 0n ? -one : one, next) : 1n;
  const divisor = common / gcd(common, denominator);
  const reason = `${form.text} has the fixed divisor ${abridged(divisor)}`;
  return divisor > 1n ? { reason, small: [numerator], limit: divisor * denominator } : undefined;
}

/** The divisors of `n` up to MOST_DIVISOR, and their cofactors. */
function someDivisors(n: bigint): bigint[] {
  const size = n < 0n ? -n : n;
  const all = Array.from({ length: Number(min(size, MOST_DIVISOR)) }, (_, i) => BigInt(i + 1));
  return [...new Set(all.filter((d) => size % d === 0n).flatMap((d) => [d, size / d]))].slice(0, 32);
}

/** A factor b·x^g − a of a polynomial in x^g, from a rational root. */
function binomialFactor({ terms, variable }: Form): Tree | undefined {
  if (!terms || degreeOf(terms) < 2) return undefined;
  const degree = degreeOf(terms);
  if (!terms.has(0)) return variable;
  const written = [...terms].map(([power, scale]) => [power, unlessTooLarge(() => wholeAt(scale, 0n))!] as const);
  if (written.some(([, scale]) => !scale)) return undefined;
  const [tops, bottoms] = [0, degree].map((power) => someDivisors(new Map(written).get(power)!));
  const residues = written.map(([power, scale]) => [power, scale % SCREENING_PRIME] as const);
  /** The sum of the terms at x^g = a / b, times a power of b. `raise` gives the powers of a and b. */
  const sumAt = (all: typeof written, g: number, a: bigint, b: bigint, raise: (n: bigint, k: bigint) => bigint) =>
    all.reduce(
      (sum, [power, scale]) => sum + scale * raise(a, BigInt(power / g)) * raise(b, BigInt((degree - power) / g)),
      0n,
    );
  const screened = (n: bigint, k: bigint): bigint => powerModulo(mod(n, SCREENING_PRIME), k, SCREENING_PRIME);
  const common = Number(written.map(([power]) => BigInt(power)).reduce(gcd));
  for (const g of divisorsOf(common).filter((g) => 2 * g <= degree)) {
    for (const [a, b] of tops.flatMap((a) => bottoms.flatMap((b) => [[a, b], [-a, b]]))) {
      if ((a * b).toString(2).length * degree / g > 2 ** 17) continue;
      if (sumAt(residues, g, a, b, screened) % SCREENING_PRIME !== 0n || gcd(a < 0n ? -a : a, b) > 1n) continue;
      if (sumAt(written, g, a, b, (n, k) => n ** k) !== 0n) continue;
      return fold(a < 0n ? "+" : "-", fold("*", b, powerOf(variable, BigInt(g))), a < 0n ? -a : a);
    }
  }
}

/** If two factors of a numerator both exceed the denominator, the form is composite. */
function algebraicFactor(form: Form): Obstruction | undefined {
  const { tree, numerator, denominator, terms } = form;
  const isProduct = terms && denominator === 1n && typeof tree === "object" && varies(tree.a) &&
    (tree.op === "*" ? varies(tree.b) : tree.op === "^" && typeof tree.b === "bigint" && tree.b > 1n);
  const factor = isProduct ? tree.a : binomialFactor(form);
  if (factor === undefined) return undefined;
  const small = [factor, operation("/", numerator, factor)];
  return { reason: `${form.text} has the factor ${spell(factor)}`, small, limit: denominator };
}

/** An identity that splits every value of a form of the shape a·r^n + c. */
function fixedIdentity(form: Form, { first, step }: Stretch): Obstruction | undefined {
  const identity = identitiesOf(form)?.throughout(first, step);
  return identity && { reason: `${form.text} is ${identity.name}`, small: [form.numerator], limit: identity.limit };
}

/** Where in a stretch some forms can all be prime. If an obstruction narrows that, it gives the `reason`. */
export interface Liveness {
  mayHold: MayHold;
  reason?: string;
}

export function livenessIn(forms: Form[], stretch: Stretch): Liveness {
  const obstruction = fixedDivisor(forms.filter(({ terms }) => terms), stretch) ??
    forms.map((form) => fixedInPowers(form, stretch) ?? fixedIdentity(form, stretch) ?? algebraicFactor(form))
      .find(Boolean);
  function mayHold(least: bigint, most: bigint): boolean {
    if (forms.some((form) => form.bounds(least, most)[1] < 2)) return false;
    return obstruction?.small.some((tree) => {
      const [low, high] = boundsOf(tree, least, most);
      return !isBelow(obstruction.limit, low) && !isBelow(high, -obstruction.limit);
    }) ?? true;
  }
  return { mayHold, reason: obstruction?.reason };
}

/** A stretch without those candidates at its two ends of which something cannot hold. */
export function trimmed(stretch: Stretch, mayHold: MayHold): Stretch {
  const [first, last] = [false, true].map((descending) => firstWhere(stretch, mayHold, descending)?.index);
  const count = first === undefined || last === undefined || last < first ? 0n : last - first + 1n;
  return within(stretch, first ?? 0n, count);
}

/** The part of a stretch in which the forms can all be prime, and the `reason` of any obstruction. */
export function liveStretch(forms: Form[], stretch: Stretch): { stretch: Stretch; reason?: string } {
  const { mayHold, reason } = livenessIn(forms, stretch);
  return { stretch: trimmed(stretch, mayHold), reason };
}
