/** What is known so far of a number's factors: its primes, and the composite cofactors that are still to be split. */

import { gcdWith } from "../../foundation/arithmetic/euclid.ts";
import { max, MAX_U64 } from "../../foundation/arithmetic/integers.ts";
import { testAnyPrime } from "../../foundation/arithmetic/long/baillie_psw.ts";
import type { Bookmark } from "../../foundation/arithmetic/long/chains.ts";
import { asShare, finishSteps, type Steps } from "../../foundation/wasm/machine.ts";
import { asPower } from "./forms/perfect_power.ts";
import { FactoringMachine } from "./kernels.ts";
import type { QuadraticSieve } from "./quadratic/quadratic_sieve.ts";
import { PROMPT_TEST_BITS } from "./tuning.ts";
import { smallDivisors } from "./words/trial_division.ts";

export interface Power {
  prime: bigint;
  exponent: number;
}

/** A factor above 2^64 that is still to be split, and how often it divides the number. */
export interface Unsplit {
  n: bigint;
  exponent: number;
  /** How many places of the series of curves have failed on this cofactor, or on a multiple of it. */
  tried: number;
  /** It is too long to be tested at once, so it may yet be a prime. No cofactor is a perfect power. */
  isUntested?: boolean;
}

/** A cofactor, with the work that has been done on it. */
export interface Cofactor extends Unsplit {
  /** How many of the slow searches for a form have failed on it. */
  searched?: number;
  /** How far its primality test has come, if that is long enough to be saved. */
  bookmarks?: Bookmark[];
  /** Its quadratic sieve, once that has begun. */
  siqs?: QuadraticSieve;
}

/** A number's factors as a plain value. They are complete when there are no cofactors. Both lists ascend. */
export interface Factors {
  n: bigint;
  powers: Power[];
  cofactors: Unsplit[];
}

/** Trial division leaves no prime below this. */
const LEAST_ROOT = 2 ** 11;

/** Groups ascending primes, each repeated as often as it divides, into powers. */
export function powersOf(primes: Iterable<bigint>): Power[] {
  const powers: Power[] = [];
  for (const prime of primes) {
    if (powers.at(-1)?.prime === prime) powers.at(-1)!.exponent++;
    else powers.push({ prime, exponent: 1 });
  }
  return powers;
}

/** The machine that divides by small primes and factors words. It does so with no pause, so all numbers share it. */
let sharedMachine: FactoringMachine | undefined;

function wordMachine(): FactoringMachine {
  sharedMachine ??= new FactoringMachine();
  return sharedMachine;
}

export class Factorization implements Factors {
  /** The cofactors, ascending and coprime. */
  cofactors: Cofactor[] = [];
  /** Whether it is that of a shard which has come to curves that no other shard runs. */
  hasOwnCurves = false;
  /** Is called after each split, and after each test. */
  onChange?: () => void;
  readonly #exponents = new Map<bigint, number>();
  readonly #machine = wordMachine();

  /**
   * Takes out the small primes at once, and factors an n below 2^64 completely. 0 has no factors. `hints` are numbers
   * that may share factors with n.
   */
  constructor(readonly n: bigint, hints: bigint[] = []) {
    for (const p of n > MAX_U64 ? smallDivisors(this.#machine, n) : []) this.#exponents.set(p, 0);
    if (n > 0n) this.#admit({ n, exponent: 1, tried: 0 });
    for (const hint of hints) this.split(hint);
  }

  /** A copy of what is known now. */
  get factors(): Factors {
    const cofactors = this.cofactors.map(({ n, exponent, tried, isUntested }) => ({ n, exponent, tried, isUntested }));
    return { n: this.n, powers: this.powers, cofactors };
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

  /** Splits every cofactor that has a proper divisor in common with `divisor`, which is above 0. */
  split(divisor: bigint): void {
    const before = this.cofactors;
    for (const divisors = [divisor]; divisors.length > 0;) {
      const cofactor = this.cofactors.find(({ n }) => ![1n, n].includes(gcdWith(n, divisors[0])));
      if (!cofactor) {
        divisors.shift();
        continue;
      }
      const shared = gcdWith(cofactor.n, divisors[0]);
      this.#remove(cofactor);
      // Primes that one attempt found together may need weaker attempts to come apart, so their count starts again.
      this.#admit({ ...cofactor, n: shared, tried: 0 });
      this.#admit({ ...cofactor, n: cofactor.n / shared });
      // Coprime cofactors do not depend on which of them have been tested, so a resumed run finds the same ones.
      const common = gcdWith(shared, cofactor.n / shared);
      if (common > 1n) divisors.push(common);
    }
    if (this.cofactors !== before) this.onChange?.();
  }

  /** Tests a cofactor that is untested. */
  *test(cofactor: Cofactor): Steps {
    const isPrime = yield* asShare(0.5, testAnyPrime(cofactor.n, cofactor.bookmarks));
    this.#remove(cofactor);
    this.#file({ ...cofactor, isUntested: false, bookmarks: undefined }, isPrime);
    this.onChange?.();
  }

  #remove(cofactor: Cofactor): void {
    this.cofactors = this.cofactors.filter((other) => other !== cofactor);
  }

  /** Takes in any factor: divides out the known primes, and tests the rest unless that would take long. */
  #admit({ n, exponent, tried }: Cofactor): void {
    for (const p of this.#exponents.keys()) {
      // A high power goes in a few divisions, each by the square of the divisor before.
      while (n % p === 0n) {
        for (let times = 1, power = p; n % power === 0n; times *= 2, power *= power) {
          n /= power;
          this.#count(p, times * exponent);
        }
      }
    }
    if (n <= MAX_U64) return this.#takePrimes(this.#machine.factorWord(n), exponent);
    const [root, power] = asPower(n, LEAST_ROOT) ?? [];
    if (root) return this.#admit({ n: root, exponent: exponent * power!, tried });
    const isUntested = n >> BigInt(PROMPT_TEST_BITS) > 0n;
    this.#file({ n, exponent, tried, isUntested }, !isUntested && finishSteps(testAnyPrime(n)));
  }

  /** Files a factor as a prime, or as a cofactor. */
  #file(factor: Cofactor, isPrime: boolean): void {
    const { n, exponent } = factor;
    const twin = this.cofactors.find((cofactor) => cofactor.n === n);
    if (isPrime) this.#takePrimes([n], exponent);
    else if (twin) twin.exponent += exponent;
    else this.cofactors = [...this.cofactors, factor].sort((a, b) => a.n < b.n ? -1 : 1);
  }

  #takePrimes(primes: bigint[], exponent: number): void {
    for (const p of primes) this.#count(p, exponent);
    // A new prime may divide other cofactors too.
    const sharing = this.cofactors.filter((cofactor) => primes.some((p) => cofactor.n % p === 0n));
    sharing.forEach((cofactor) => this.#remove(cofactor));
    sharing.forEach((cofactor) => this.#admit(cofactor));
  }

  #count(p: bigint, exponent: number): void {
    this.#exponents.set(p, (this.#exponents.get(p) ?? 0) + exponent);
  }
}
