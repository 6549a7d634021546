/** What is known so far of a number's factors: its primes, and the composite cofactors that are still to be split. */

import { gcd, max, MAX_U64 } from "../arithmetic/integers.ts";
import { testAnyPrime } from "../arithmetic/long/baillie_psw.ts";
import { finishSteps } from "../wasm/machine.ts";
import { asPower } from "./forms/perfect_power.ts";
import type { FactoringMachine } from "./kernels.ts";
import type { QuadraticSieve } from "./quadratic/quadratic_sieve.ts";
import { smallDivisors } from "./words/trial_division.ts";

export interface Power {
  prime: bigint;
  exponent: number;
}

/** A composite factor above 2^64 that is no perfect power, and how often it divides the number. */
export interface Cofactor {
  n: bigint;
  exponent: number;
  /** How many attempts by ECM or p − 1 have failed on this cofactor, or on a multiple of it. */
  tried: number;
  /** The cofactor's quadratic sieve, once that has begun. */
  siqs?: QuadraticSieve;
}

/** Groups ascending primes, each repeated as often as it divides, into powers. */
export function powersOf(primes: Iterable<bigint>): Power[] {
  const powers: Power[] = [];
  for (const prime of primes) {
    if (powers.at(-1)?.prime === prime) powers.at(-1)!.exponent++;
    else powers.push({ prime, exponent: 1 });
  }
  return powers;
}

export class Factorization {
  /** The cofactors, ascending. The factorization is complete when there are none. */
  cofactors: Cofactor[] = [];
  readonly #exponents = new Map<bigint, number>();

  /** How many of those primes `onPower` has heard. */
  #reported = 0;

  /**
   * Takes out the small primes at once, and factors an n below 2^64 completely. 0 has no factors. `onPower` hears each
   * prime once, as soon as it is found, with its whole exponent.
   */
  constructor(
    private readonly machine: FactoringMachine,
    readonly n: bigint,
    private readonly onPower?: (power: Power) => void,
  ) {
    for (const p of n > MAX_U64 ? smallDivisors(machine, n) : []) this.#exponents.set(p, 0);
    if (n > 0n) this.#admit({ n, exponent: 1, tried: 0 });
    this.#report();
  }

  /** The prime powers so far, ascending. Throws unless they and the cofactors multiply to n. */
  get powers(): Power[] {
    const powers = [...this.#exponents].map(([prime, exponent]) => ({ prime, exponent }));
    let product = 1n;
    for (const { prime, exponent } of powers) product *= prime ** BigInt(exponent);
    for (const { n, exponent } of this.cofactors) product *= n ** BigInt(exponent);
    if (product !== max(1n, this.n)) throw new Error(`Internal fault: the factors of ${this.n} do not multiply to it`);
    return powers.sort((a, b) => a.prime < b.prime ? -1 : 1);
  }

  /** Splits every cofactor that has a proper divisor in common with `divisor`. */
  split(divisor: bigint): void {
    while (true) {
      const cofactor = this.cofactors.find(({ n }) => ![1n, n].includes(gcd(n, divisor)));
      if (!cofactor) return this.#report();
      const shared = gcd(cofactor.n, divisor);
      this.cofactors.splice(this.cofactors.indexOf(cofactor), 1);
      // Primes that one attempt found together may need weaker attempts to come apart, so their count starts again.
      this.#admit({ ...cofactor, n: shared, tried: 0 });
      this.#admit({ ...cofactor, n: cofactor.n / shared });
    }
  }

  /**
   * Takes in any factor: divides out the known primes, and then files the rest as primes, as a power, or as a cofactor.
   */
  #admit({ n, exponent, tried }: Cofactor): void {
    for (const p of this.#exponents.keys()) {
      for (; n % p === 0n; n /= p) this.#count(p, exponent);
    }
    const primes = n <= MAX_U64 ? this.machine.factorWord(n) : finishSteps(testAnyPrime(n)) ? [n] : undefined;
    if (primes) {
      for (const p of primes) this.#count(p, exponent);
      // A new prime may divide other cofactors too.
      const sharing = this.cofactors.filter((cofactor) => primes.some((p) => cofactor.n % p === 0n));
      this.cofactors = this.cofactors.filter((cofactor) => !sharing.includes(cofactor));
      return sharing.forEach((cofactor) => this.#admit(cofactor));
    }
    const power = asPower(n);
    const twin = this.cofactors.find((cofactor) => cofactor.n === n);
    if (power) this.#admit({ n: power[0], exponent: exponent * power[1], tried });
    else if (twin) twin.exponent += exponent;
    else this.cofactors = [...this.cofactors, { n, exponent, tried }].sort((a, b) => a.n < b.n ? -1 : 1);
  }

  /** A known prime has been divided out of every cofactor, so its exponent is final. */
  #report(): void {
    if (!this.onPower) return;
    for (const [prime, exponent] of [...this.#exponents].slice(this.#reported)) {
      this.#reported++;
      this.onPower({ prime, exponent });
    }
  }

  #count(p: bigint, exponent: number): void {
    this.#exponents.set(p, (this.#exponents.get(p) ?? 0) + exponent);
  }
}
