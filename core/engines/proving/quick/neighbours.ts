/**
 * The N − 1 and N + 1 tests of Brillhart, Lehmer and Selfridge, "New primality criteria and factorizations of 2^m ± 1",
 * for an N whose neighbour M = N ∓ 1 has a smooth divisor F above the cube root of N.
 *
 * Both work in a group that has the order M if N is prime: the units modulo N, or the elements of norm 1 in a
 * quadratic extension. Suppose that for each prime p of F some element has an M-th power of 1, and an (M / p)-th power
 * that is 1 modulo no prime of N. Then every prime of N is 1 modulo F, or in the second group ±1. So a composite N has
 * just two primes, and they can be read from its digits to the base F.
 */

import { gcdInSteps, inverseModulo } from "../../../foundation/arithmetic/euclid.ts";
import { bitLength, exactSquareRoot, longProduct, mod } from "../../../foundation/arithmetic/integers.ts";
import { type Bookmark, type Chains, lucasTerm } from "../../../foundation/arithmetic/long/chains.ts";
import { jacobi, productInSteps } from "../../../foundation/arithmetic/modular.ts";
import { asShare, type Steps } from "../../../foundation/wasm/machine.ts";
import type { Neighbour } from "./smooth_neighbours.ts";

/** Elements are given as numbers modulo N: units as they are, and those of norm 1 by their traces. */
interface Group {
  identity: bigint;
  /** A power that `isSaved` takes bookmarks. */
  power(element: bigint, exponent: bigint, isSaved?: boolean): Steps<bigint>;
  /** Elements that are not squares, if N is prime. */
  elements: Iterator<bigint, never>;
}

/** For a prime N, an element fails for a prime p once in p times. */
const MOST_ELEMENTS = 64;

/** The numbers x from 1 on for which `symbolOf(x)` is no square modulo n. */
function* whereNoSquare(n: bigint, symbolOf: (x: number) => number): Generator<bigint, never, void> {
  for (let x = 1;; x++) if (jacobi(symbolOf(x), n) < 0) yield BigInt(x);
}

function unitsOf(chains: Chains): Group {
  return {
    identity: 1n,
    power: (unit, exponent, isSaved) => chains.power(unit, exponent, isSaved ? chains.bookmark() : undefined),
    elements: whereNoSquare(chains.n, (x) => x),
  };
}

/** The elements are (x + √d) / (x − √d), for one d that is no square. They are squares if x² − d is. */
function normOneOf(chains: Chains): Group {
  const { n } = chains;
  const d = whereNoSquare(n, (x) => x).next().value;
  function* traces(): Generator<bigint, never, void> {
    for (const xs = whereNoSquare(n, (x) => x * x - Number(d));;) {
      const xx = xs.next().value ** 2n;
      yield mod(2n * (xx + d) * inverseModulo(xx - d, n), n);
    }
  }
  const power: Group["power"] = (trace, exponent, isSaved = false) => lucasTerm(chains, trace, exponent, isSaved);
  return { identity: 2n, power, elements: traces() };
}

function productOf(primes: bigint[]): bigint {
  return longProduct(primes.map(Number));
}

/**
 * Finds, for each of some `primes`, its root: the `element` to the power of all the others. The `mark` counts the roots
 * that are found. Its values are the product of each root less the identity, where that is not 0; and a mask of the
 * primes whose roots are the identity. The product becomes 0 if any root to the power of its prime is not the identity.
 */
function* takeRoots(
  group: Group,
  n: bigint,
  element: bigint,
  { primes, first }: { primes: bigint[]; first: number },
  mark: Bookmark,
): Steps {
  if (primes.length === 1) {
    let [witness, unsettled] = mark.values;
    if (element === group.identity) unsettled |= 1n << BigInt(first);
    else if ((yield* group.power(element, primes[0])) !== group.identity) witness = 0n;
    else witness = yield* productInSteps(witness, mod(element - group.identity, n), n);
    Object.assign(mark, { at: first + 1, values: [witness, unsettled] });
    return;
  }
  const middle = primes.length >> 1;
  const halves = [{ primes: primes.slice(0, middle), first }, { primes: primes.slice(middle), first: first + middle }];
  for (const [i, half] of halves.entries()) {
    const isDone = mark.at >= half.first + half.primes.length || mark.values[0] === 0n;
    if (!isDone) yield* takeRoots(group, n, yield* group.power(element, productOf(halves[1 - i].primes)), half, mark);
  }
}

/** Whether n = (aF + 1)(bF + sign), for some a and b above 0. It must be below (F − 1)³. */
export function splitsByDigits(n: bigint, sign: bigint, f: bigint): boolean {
  if (2 * (bitLength(f - 1n) - 1) >= bitLength(n)) return false;
  // (n − sign) / F is ab·F + (b + sign·a), and the second term is below F in size, though it may be negative.
  const rest = (n - sign) / f;
  return [0n, 1n].some((borrow) => {
    const [product, sum] = [rest / f + borrow, rest % f - borrow * f];
    const discriminant = sum * sum - 4n * sign * product;
    const root = discriminant < 0n ? undefined : exactSquareRoot(discriminant);
    const divisor = root === undefined ? 0n : (sum + root) / 2n * f + sign;
    return divisor > 1n && divisor < n && n % divisor === 0n;
  });
}

function* testInGroup(chains: Chains, group: Group, { sign, primes, f }: Neighbour): Steps<boolean | undefined> {
  const { n } = chains;
  for (let tried = 0; primes.length > 0; tried++) {
    if (tried === MOST_ELEMENTS) return undefined;
    const raising = group.power(group.elements.next().value, (n - sign) / productOf(primes), true);
    const common = yield* asShare(tried === 0 ? 1 : 0, raising);
    const mark = chains.bookmark();
    if (mark.at === 0) mark.values = [1n, 0n];
    if (mark.at < primes.length) yield* asShare(0, takeRoots(group, n, common, { primes, first: 0 }, mark));
    const [witness, unsettled] = mark.values;
    if ((yield* gcdInSteps(n, witness)) !== 1n) return false;
    primes = primes.filter((_, i) => unsettled >> BigInt(i) & 1n);
  }
  return !splitsByDigits(n, sign, f);
}

/**
 * Whether the modulus of the chains, which is odd and above 2^64, is prime. Undefined means that no element settled it,
 * as for some Carmichael numbers.
 */
export function* testByNeighbour(chains: Chains, neighbour: Neighbour): Steps<boolean | undefined> {
  if (exactSquareRoot(chains.n) !== undefined) return false;
  if (neighbour.sign > 0n) return yield* testInGroup(chains, unitsOf(chains), neighbour);
  return yield* chains.confirmed(() => testInGroup(chains, normOneOf(chains), neighbour));
}
