/**
 * The N − 1 and N + 1 tests of Brillhart, Lehmer and Selfridge, "New primality criteria and factorizations of 2^m ± 1",
 * for an N whose neighbour M = N ∓ 1 has a smooth divisor F above the cube root of N.
 *
 * Both work in a group that has the order M if N is prime: the units modulo N, or the elements of norm 1 in a
 * quadratic extension. Suppose that for each prime p of F some element has an M-th power of 1, and an (M / p)-th power
 * that is 1 modulo no prime of N. Then every prime of N is 1 modulo F, or in the second group ±1. So a composite N has
 * just two primes, and they can be read from its digits to the base F.
 */

import { gcdWith, inverseModulo } from "../../../foundation/arithmetic/euclid.ts";
import { bitLength, exactSquareRoot, integerRoot, longProduct, mod } from "../../../foundation/arithmetic/integers.ts";
import { chainsModulo } from "../../../foundation/arithmetic/long/chains.ts";
import type { LongMachine } from "../../../foundation/arithmetic/long/kernels.ts";
import { jacobi } from "../../../foundation/arithmetic/modular.ts";
import { listPrimes } from "../../../foundation/sieve/prime_list.ts";
import { asShare, type Steps } from "../../../foundation/wasm/machine.ts";
import { smoothParts } from "../smooth_parts.ts";
import { smoothBoundLog } from "../tuning.ts";

/** A neighbour M = N − `sign`, and the primes of its divisor F. */
export interface Neighbour {
  sign: 1n | -1n;
  primes: bigint[];
  f: bigint;
}

/** Elements are given as numbers modulo N: units as they are, and those of norm 1 by their traces. */
interface Group {
  identity: bigint;
  power(element: bigint, exponent: bigint): Steps<bigint>;
  /** Elements that are not squares, if N is prime. */
  elements: Iterator<bigint, never>;
}

/** For a prime N, an element fails for a prime p once in p times. */
const MOST_ELEMENTS = 64;

/** The fewest primes of a smooth `part` whose powers make it large enough for n, which it must be as a whole. */
function* choosePrimes(part: bigint, n: bigint): Steps<Omit<Neighbour, "sign">> {
  const powers: { prime: bigint; power: bigint }[] = [];
  for (let above = 0; part > 1n; above += 2 ** 16) {
    const primes = yield* listPrimes(above, above + 2 ** 16);
    for (let at = 0; at < primes.length && part > 1n; at++) {
      if (at % 128 === 0) yield 0;
      const prime = BigInt(primes[at]);
      if (part % prime !== 0n) continue;
      let power = prime;
      while (part % (power * power) === 0n) power *= power;
      power = gcdWith(power * power, part);
      part /= power;
      powers.push({ prime, power });
    }
  }
  const chosen = { primes: [] as bigint[], f: 1n };
  const least = integerRoot(n, 3) + 2n;
  for (const { prime, power } of powers.sort((a, b) => a.power > b.power ? -1 : 1)) {
    if (chosen.f >= least) break;
    chosen.primes.push(prime);
    chosen.f *= power;
  }
  return chosen;
}

/** A neighbour of an odd n that is smooth enough, if there is one. N − 1 has the quicker test. */
export function* smoothNeighbour(n: bigint): Steps<Neighbour | undefined> {
  const parts = yield* smoothParts([n - 1n, n + 1n], Math.max(16, smoothBoundLog(bitLength(n))));
  const index = parts.findIndex((part) => (part - 1n) ** 3n > n);
  return index < 0 ? undefined : { sign: index === 0 ? 1n : -1n, ...yield* choosePrimes(parts[index], n) };
}

/** The numbers x from 1 on for which `symbolOf(x)` is no square modulo n. */
function* whereNoSquare(n: bigint, symbolOf: (x: number) => number): Generator<bigint, never, void> {
  for (let x = 1;; x++) if (jacobi(symbolOf(x), n) < 0) yield BigInt(x);
}

function unitsOf(machine: LongMachine, n: bigint): Group {
  const chains = chainsModulo(machine, n, 1);
  return {
    identity: 1n,
    power: (unit, exponent) => chains.power(unit, exponent),
    elements: whereNoSquare(n, (x) => x),
  };
}

/** The elements are (x + √d) / (x − √d), for one d that is no square. They are squares if x² − d is. */
function normOneOf(machine: LongMachine, n: bigint): Group {
  const chains = chainsModulo(machine, n, 2);
  const d = whereNoSquare(n, (x) => x).next().value;
  function* traces(): Generator<bigint, never, void> {
    for (const xs = whereNoSquare(n, (x) => x * x - Number(d));;) {
      const xx = xs.next().value ** 2n;
      yield mod(2n * (xx + d) * inverseModulo(xx - d, n), n);
    }
  }
  function* power(trace: bigint, exponent: bigint): Steps<bigint> {
    return (yield* chains.lucasPair(trace, exponent))[0];
  }
  return { identity: 2n, power, elements: traces() };
}

function productOf(primes: bigint[]): bigint {
  return longProduct(primes.map(Number));
}

/** For each of the primes, the element to the power of all the others. */
function* powersWithoutEach(group: Group, element: bigint, primes: bigint[]): Steps<bigint[]> {
  if (primes.length === 1) return [element];
  const halves = [primes.slice(0, primes.length >> 1), primes.slice(primes.length >> 1)];
  const powers = [];
  for (const half of [0, 1]) {
    const raised = yield* asShare(0, group.power(element, productOf(halves[1 - half])));
    powers.push(...yield* powersWithoutEach(group, raised, halves[half]));
  }
  return powers;
}

/** Whether n = (aF + 1)(bF + sign), for some a and b above 0. It must be below (F − 1)³. */
export function splitsByDigits(n: bigint, sign: bigint, f: bigint): boolean {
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

/** Whether an odd n above 2^64 is prime. Undefined means that no element settled it, as for some Carmichael numbers. */
export function* testByNeighbour(machine: LongMachine, n: bigint, neighbour: Neighbour): Steps<boolean | undefined> {
  if (exactSquareRoot(n) !== undefined) return false;
  const { sign, f } = neighbour;
  const group = sign > 0n ? unitsOf(machine, n) : normOneOf(machine, n);
  let open = neighbour.primes;
  for (let tried = 0; open.length > 0; tried++) {
    if (tried === MOST_ELEMENTS) return undefined;
    const common = group.power(group.elements.next().value, (n - sign) / productOf(open));
    const roots = yield* powersWithoutEach(group, yield* asShare(0.5 ** tried, common), open);
    if ((yield* asShare(0, group.power(roots[0], open[0]))) !== group.identity) return false;
    let witness = 1n;
    for (const root of roots.filter((root) => root !== group.identity)) {
      witness = witness * (root - group.identity) % n;
      yield 0;
    }
    if (gcdWith(n, witness) !== 1n) return false;
    open = open.filter((_, at) => roots[at] === group.identity);
  }
  return !splitsByDigits(n, sign, f);
}
