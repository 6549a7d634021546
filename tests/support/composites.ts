/** Numbers whose factors are known, because they are made from them. The benchmark draws its numbers here too. */

import { max } from "../../core/foundation/arithmetic/integers.ts";
import { nextPrime } from "../../core/surface/api/single.ts";
import { Random } from "./random.ts";

export function primeFrom(n: bigint): bigint {
  return nextPrime(max(1n, n) - 1n);
}

export function primeOfBits(random: Random, bits: number): bigint {
  return primeFrom(1n << BigInt(bits - 1) | random.bits(bits - 1));
}

/** From 4 · 10^(digits − 1) up, so that the lengths of two add up to their product's. */
export function primeOfDigits(random: Random, digits: number): bigint {
  const unit = 10n ** BigInt(digits - 1);
  return primeFrom(4n * unit + random.bits(4 * digits + 32) % (59n * unit / 10n));
}

export function primesOfDigits(random: Random, digits: number, count: number): bigint[] {
  return Array.from({ length: count }, () => primeOfDigits(random, digits));
}

export function semiprime(random: Random, digits: number): bigint[] {
  return [digits >> 1, digits + 1 >> 1].map((half) => primeOfDigits(random, half));
}

export function productOf(primes: bigint[]): bigint {
  return primes.reduce((product, prime) => product * prime, 1n);
}

export function ascending(primes: bigint[]): bigint[] {
  return primes.toSorted((a, b) => a < b ? -1 : 1);
}

/** As GNU factor prints it. */
export function lineFor(primes: bigint[]): string {
  return [`${productOf(primes)}:`, ...ascending(primes)].join(" ");
}

/** A product of two primes of this many digits each, which has no form. */
export function hardNumber(digits: number): bigint {
  return productOf(primesOfDigits(new Random(digits), digits, 2));
}
