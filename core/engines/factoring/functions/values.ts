/** The arithmetic functions of a number, from its prime powers. */

import { InputError } from "../../../errors.ts";
import { abridged, bitLength, logOf, mostBigIntBits } from "../../../foundation/arithmetic/integers.ts";
import type { Steps } from "../../../foundation/wasm/machine.ts";
import type { Factors, Power } from "../factorization.ts";

/** A function that has one value for each number. `power` is the k of σ_k, the sum of the divisors' k-th powers. */
export type ArithmeticFunction = { name: "totient" | "moebius" } | { name: "sigma"; power: number };

/** The largest k of σ_k, and the most bits of a value. */
export const MAX_POWER = 1e6;
const MAX_SUM_BITS = 2 ** 24;

/** An engine sizes a product by the whole words of its factors, so a value must stay this far below its limit. */
const SPARE_BITS = 256;

/** The most divisors that are listed, and the most digits that they may have together. */
const MAX_DIVISORS = 1e7;
const MAX_LISTED_DIGITS = 25e7;

/** The function's value at one prime power. Each is multiplicative. */
export function valueAtPower(of: ArithmeticFunction, { prime, exponent }: Power): bigint {
  if (of.name === "totient") return (prime - 1n) * prime ** BigInt(exponent - 1);
  if (of.name !== "sigma") return exponent > 1 ? 0n : -1n;
  const ratio = prime ** BigInt(of.power);
  // No term on the way is longer than the sum.
  const last = ratio ** BigInt(exponent);
  return ratio === 1n ? BigInt(exponent + 1) : last + (last - 1n) / (ratio - 1n);
}

export function valueAt(of: ArithmeticFunction, powers: Power[]): bigint {
  return powers.reduce((value, power) => value * valueAtPower(of, power), 1n);
}

/** Throws if the function's values up to `n` would be too long to compute. */
export function checkValueSize(of: ArithmeticFunction, n: bigint): void {
  if (of.name !== "sigma") return;
  const allowed = Math.floor(MAX_SUM_BITS / bitLength(n));
  const fitting = Math.floor((mostBigIntBits() - SPARE_BITS) * Math.LN2 / logOf(n));
  const most = Math.min(allowed, fitting);
  if (of.power <= most) return;
  const cause = fitting < allowed ? `, since a bigint has at most ${mostBigIntBits()} bits in this runtime` : "";
  throw new InputError(`the power ${of.power} is too large for ${abridged(n)}: it may be at most ${most}${cause}`);
}

/** Whether a square is known to divide the number, so that μ is 0 whatever its other factors are. */
export function hasSquare({ powers, cofactors }: Factors): boolean {
  return [...powers, ...cofactors].some(({ exponent }) => exponent > 1);
}

/** The function's value, or undefined if too little is known of the factors. */
export function valueFrom(of: ArithmeticFunction, factors: Factors): bigint | undefined {
  if (of.name === "moebius" && hasSquare(factors)) return 0n;
  return factors.cofactors.length > 0 ? undefined : valueAt(of, factors.powers);
}

/** The number of divisors, or while there are cofactors, a lower bound. */
function divisorCount({ powers, cofactors }: Factors): bigint {
  return valueAt({ name: "sigma", power: 0 }, powers) * (cofactors.length > 0 ? 2n : 1n);
}

/** A divisor has half of the number's digits on average. */
function mostDivisors(n: bigint): number {
  return Math.min(MAX_DIVISORS, Math.floor(2 * MAX_LISTED_DIGITS / (1 + logOf(n) / Math.LN10)));
}

export function hasTooManyDivisors(factors: Factors): boolean {
  return divisorCount(factors) > mostDivisors(factors.n);
}

/** Throws, with their count, if the number is known to have more divisors than are listed. */
export function checkDivisorCount(factors: Factors): void {
  if (!hasTooManyDivisors(factors)) return;
  const { n, cofactors } = factors;
  const count = `${cofactors.length > 0 ? "at least " : ""}${abridged(divisorCount(factors))}`;
  throw new InputError(`${abridged(n)} has ${count} divisors, too many to list: the most is ${mostDivisors(n)}`);
}

/** All the divisors, ascending. Each prime adds sorted runs, which the sort only has to merge. */
export function* listDivisors(powers: Power[]): Steps<bigint[]> {
  const divisors = [1n];
  for (const { prime, exponent } of powers) {
    const added = divisors.length * exponent;
    for (let i = 0; i < added; i++) divisors.push(divisors[i] * prime);
    yield 0;
    divisors.sort((a, b) => a < b ? -1 : 1);
  }
  return divisors;
}
