/**
 * The identities that split a sum of two terms, such as a·r^n + c, where no sieve finds a factor: u^q − v^q, u^q + v^q
 * for an odd q, and Sophie Germain's u⁴ + 4v⁴. So 2^n − 1 splits for each composite n, and 9·4^n − 1 for every n. Both
 * terms are kept as products of powers, so the exponents alone show an identity, and no value is built.
 */

import { gcdWith } from "../../foundation/arithmetic/euclid.ts";
import { gcd, logOf, max, splitTwos } from "../../foundation/arithmetic/integers.ts";
import { testPrime } from "../../foundation/arithmetic/primality.ts";
import { BOOTSTRAP_LIMIT, primeFactors, smallPrimes } from "../../foundation/arithmetic/small_primes.ts";
import { asPower } from "../factoring/forms/perfect_power.ts";
import type { Form } from "./form.ts";
import { unlessTooLarge, wholeAt } from "./values.ts";

/** A product of powers, as its roots and their exponents. The first root is 2, and no root is a perfect power. */
export interface Term {
  isNegative: boolean;
  roots: bigint[];
  exponents: bigint[];
}

/** An identity in which both terms are `degree`-th powers, but for the 4 of Sophie Germain's. */
export interface Identity {
  name: string;
  degree: bigint;
}

/** The least prime factor of an exponent above this takes too long to find. */
const MOST_FACTORED = 2n ** 36n;
/** If u and v differ by this factor times the form's denominator, both factors of an identity exceed that. */
const APART = 8n;

export function abs(n: bigint): bigint {
  return n < 0n ? -n : n;
}

/** How often `factor` divides n, and what is left. Squaring the factor keeps the divisions few. */
function divideOut(n: bigint, factor: bigint): [times: bigint, rest: bigint] {
  if (n % factor !== 0n) return [0n, n];
  const [pairs, rest] = divideOut(n / factor, factor * factor);
  return rest % factor === 0n ? [2n * pairs + 2n, rest / factor] : [2n * pairs + 1n, rest];
}

/** Writes an n above 1 as a power with the least root. */
function leastRoot(n: bigint): [root: bigint, exponent: bigint] {
  const power = asPower(n, 2);
  if (!power) return [n, 1n];
  const [root, exponent] = leastRoot(power[0]);
  return [root, exponent * BigInt(power[1])];
}

/** An n that is not 0 as a product of powers of the `roots`, and of one more root if those do not make it up. */
export function termOf(n: bigint, roots: bigint[]): Term {
  const term: Term = { isNegative: n < 0n, roots: [...roots], exponents: [] };
  let rest = abs(n);
  for (const root of roots) {
    const [times, left] = divideOut(rest, root);
    term.exponents.push(times);
    rest = left;
  }
  if (rest === 1n) return term;
  const [root, exponent] = leastRoot(rest);
  return { ...term, roots: [...roots, root], exponents: [...term.exponents, exponent] };
}

/** The natural logarithm of the whole part of a term's `degree`-th root. */
function logOfRoot({ roots, exponents }: Term, degree: bigint): number {
  return roots.reduce((sum, root, i) => sum + logOf(root) * Number(exponents[i] / degree), 0);
}

function rootOf({ roots, exponents }: Term, degree: bigint): bigint {
  return roots.reduce((all, root, i) => all * root ** (exponents[i] / degree), 1n);
}

/** The least prime factor of an odd n above 1. For a long composite n it is 3, which serves as well for its sizes. */
function leastFactor(n: bigint): bigint {
  if (n <= MOST_FACTORED) return BigInt(primeFactors(Number(n))[0]);
  return testPrime(n) ? n : 3n;
}

/** The sums of any term with one `constant` term, over a `denominator`. */
export class Binomial {
  constructor(readonly constant: Term, readonly denominator: bigint) {}

  /** Whether a term and the constant are u⁴ and 4v⁴, in either order. */
  #isGermain(term: Term): boolean {
    const [twos, ...others] = term.exponents;
    const [ownTwos, ...ownOthers] = this.constant.exponents;
    const hasOneFour = twos % 2n === 0n && (twos + ownTwos) % 4n === 2n;
    const areFourthPowers = [...others, ...ownOthers].every((exponent) => exponent % 4n === 0n);
    return term.isNegative === this.constant.isNegative && hasOneFour && areFourthPowers;
  }

  /** The identities that hold for each of some terms, with the constant. */
  identitiesOf(terms: Term[]): Identity[] {
    const degree = [...terms, this.constant].flatMap(({ exponents }) => exponents).reduce(gcd);
    if (degree === 0n) return [];
    const odd = splitTwos(2n * degree).d;
    const areOpposite = terms.every(({ isNegative }) => isNegative !== this.constant.isNegative);
    const found: Identity[] = [];
    if (degree % 2n === 0n && areOpposite) found.push({ name: "a difference of squares", degree: 2n });
    if (odd > 1n) {
      found.push({ name: `a ${areOpposite ? "difference" : "sum"} of odd powers`, degree: leastFactor(odd) });
    }
    if (terms.every((term) => this.#isGermain(term))) found.push({ name: "of the shape u^4+4v^4", degree: 4n });
    return found;
  }

  /** Whether both of an identity's factors exceed the denominator, so that the form's value is composite. */
  #hasProperFactors(term: Term, { degree }: Identity): boolean {
    const { constant } = this;
    const least = this.denominator;
    if (Math.abs(logOfRoot(term, degree) - logOfRoot(constant, degree)) > logOf(APART * least)) return true;
    const [u, v] = [rootOf(term, degree), rootOf(constant, degree)];
    // The smaller of Sophie Germain's factors has the square of the root whose term has the 4.
    if (degree === 4n) return (u - v) ** 2n + (term.exponents[0] % 4n === 2n ? u : v) ** 2n > least;
    if (term.isNegative !== constant.isNegative) return abs(u - v) > least;
    return u + v > least && Number(degree - 1n) * logOf(max(u, v)) > logOf(2n * least);
  }

  /** Whether an identity shows the sum with a term to be composite. */
  splits(term: Term): boolean {
    return this.identitiesOf([term]).some((identity) => this.#hasProperFactors(term, identity));
  }
}

/** The identities of a form a·r^n + c. */
export class Identities {
  /** The term that varies, where the variable is `from`, and its ratio over the same roots. */
  readonly #start: Term;
  readonly #ratio: Term;
  readonly #binomial: Binomial;
  readonly #from: bigint;
  readonly #size: bigint;

  constructor(start: bigint, ratio: bigint, constant: bigint, from: bigint, denominator: bigint) {
    const common = gcdWith(abs(constant), start);
    const primes = smallPrimes(BOOTSTRAP_LIMIT).map(BigInt).filter((p) => p === 2n || ratio % p === 0n);
    this.#ratio = termOf(ratio, primes);
    this.#start = termOf(start / common, this.#ratio.roots);
    this.#binomial = new Binomial(termOf(constant / common, [2n]), denominator);
    this.#from = from;
    this.#size = abs(constant);
  }

  #termAt(x: bigint): Term {
    const steps = x - this.#from;
    const { isNegative, roots, exponents } = this.#start;
    return {
      isNegative: isNegative !== (this.#ratio.isNegative && steps % 2n === 1n),
      roots,
      exponents: exponents.map((exponent, i) => exponent + steps * (this.#ratio.exponents[i] ?? 0n)),
    };
  }

  /** False if the exponents that never change have no common factor, as is usual. */
  get maySplit(): boolean {
    const fixed = this.#start.exponents.filter((_, i) => !this.#ratio.exponents[i]);
    return [...fixed, ...this.#binomial.constant.exponents].reduce(gcd) !== 1n;
  }

  /** Whether an identity shows the value at `x` to be composite. */
  splits(x: bigint): boolean {
    return x >= this.#from && this.#binomial.splits(this.#termAt(x));
  }

  /** An identity that holds at first + step·j for every j, and the size above which it splits each numerator. */
  throughout(first: bigint, step: bigint): { name: string; limit: bigint } | undefined {
    if (first < this.#from) return undefined;
    const [identity] = this.#binomial.identitiesOf([this.#termAt(first), this.#termAt(first + step)]);
    if (!identity || identity.degree > BOOTSTRAP_LIMIT) return undefined;
    return { name: identity.name, limit: 8n * this.#size * (APART * this.#binomial.denominator) ** identity.degree };
  }
}

function findIdentities({ shape, numerator, denominator }: Form): Identities | undefined {
  if (shape.kind !== "exponential") return undefined;
  const trees = [numerator, shape.ratio, shape.constant];
  const [whole, ratio, constant] = trees.map((tree) => unlessTooLarge(() => wholeAt(tree, shape.from)));
  if (typeof whole !== "bigint" || !ratio || !constant || whole === constant || abs(ratio) < 2n) return undefined;
  return new Identities(whole - constant, ratio, constant, shape.from, denominator);
}

const known = new WeakMap<Form, Identities | undefined>();

/** The identities of a form, if it is of the shape a·r^n + c. */
export function identitiesOf(form: Form): Identities | undefined {
  if (!known.has(form)) known.set(form, findIdentities(form));
  return known.get(form);
}
