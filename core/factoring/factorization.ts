/** What is known of a number's factors: its primes so far, and the parts that are composite. */

import { gcd, max, MAX_U64 } from "../arithmetic/integers.ts";
import { testPrime } from "../arithmetic/primality.ts";
import type { FactoringMachine } from "./kernels.ts";
import type { Harvest } from "./quadratic/harvest.ts";
import { asPower, smallDivisors } from "./quick.ts";

export interface Power {
  prime: bigint;
  exponent: number;
}

/** A composite that is no perfect power, and is above 2^64. */
export interface Part {
  n: bigint;
  exponent: number;
  /** The attempts that have failed on it, or on a multiple of it. */
  tried: number;
  /** Its quadratic sieve, once that has begun. */
  harvest?: Harvest;
}

/** Ascending primes, each as often as it divides, as powers. */
export function powersOf(primes: Iterable<bigint>): Power[] {
  const powers: Power[] = [];
  for (const prime of primes) {
    if (powers.at(-1)?.prime === prime) powers.at(-1)!.exponent++;
    else powers.push({ prime, exponent: 1 });
  }
  return powers;
}

export class Factorization {
  /** Ascending. */
  parts: Part[] = [];
  readonly #exponents = new Map<bigint, number>();

  /** Takes out the small primes at once. 0 has no factors. */
  constructor(private readonly machine: FactoringMachine, readonly n: bigint) {
    if (n > MAX_U64) { for (const p of smallDivisors(machine, n)) this.#exponents.set(p, 0); }
    if (n > 0n) this.#admit({ n, exponent: 1, tried: 0 });
  }

  /** Ascending. Throws unless they and the parts multiply to n. */
  get powers(): Power[] {
    const powers = [...this.#exponents].map(([prime, exponent]) => ({ prime, exponent })).sort((a, b) =>
      a.prime < b.prime ? -1 : 1
    );
    const whole = [...powers.map(({ prime, exponent }) => ({ n: prime, exponent })), ...this.parts];
    if (whole.reduce((product, { n, exponent }) => product * n ** BigInt(exponent), 1n) === max(1n, this.n)) {
      return powers;
    }
    throw new Error(`Internal fault: the factors of ${this.n} do not multiply to it`);
  }

  /** Splits every part that shares some, but not all, of its primes with `divisor`. */
  split(divisor: bigint): void {
    for (let part; (part = this.parts.find(({ n }) => ![1n, n].includes(gcd(n, divisor))));) {
      const shared = gcd(part.n, divisor);
      this.parts.splice(this.parts.indexOf(part), 1);
      // What one attempt found together may need weaker ones to come apart.
      this.#admit({ ...part, n: shared, tried: 0 });
      this.#admit({ ...part, n: part.n / shared });
    }
  }

  #admit({ n, exponent, tried }: Part): void {
    for (const p of this.#exponents.keys()) for (; n % p === 0n; n /= p) this.#count(p, exponent);
    const primes = n <= MAX_U64 ? this.machine.factorWord(n) : testPrime(n) ? [n] : undefined;
    if (primes) {
      for (const p of primes) this.#count(p, exponent);
      const sharing = this.parts.filter((part) => primes.some((p) => part.n % p === 0n));
      this.parts = this.parts.filter((part) => !sharing.includes(part));
      return sharing.forEach((part) => this.#admit(part));
    }
    const power = asPower(n);
    const twin = this.parts.find((part) => part.n === n);
    if (power) this.#admit({ n: power[0], exponent: exponent * power[1], tried });
    else if (twin) twin.exponent += exponent;
    else this.parts = [...this.parts, { n, exponent, tried }].sort((a, b) => a.n < b.n ? -1 : 1);
  }

  #count(p: bigint, exponent: number): void {
    this.#exponents.set(p, (this.#exponents.get(p) ?? 0) + exponent);
  }
}
