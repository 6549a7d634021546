/** Looks for a neighbour N ∓ 1 that has a smooth divisor F above the cube root of N. */

import { bitLength, integerRoot, longProduct, splitTwos } from "../../../foundation/arithmetic/integers.ts";
import { listPrimes } from "../../../foundation/sieve/prime_list.ts";
import type { Steps } from "../../../foundation/wasm/machine.ts";
import { smoothParts } from "../smooth_parts.ts";
import { smoothBoundLog } from "../tuning.ts";

/** A neighbour M = N − `sign`, and the primes of its divisor F. */
export interface Neighbour {
  sign: 1n | -1n;
  primes: bigint[];
  f: bigint;
}

/** Trying each prime would slow a shorter proof by curves down, so one gcd first says whether that can succeed. */
const SCREENED_BITS = 2048;
/** Primes are listed over this many numbers at a time, and a neighbour is divided by the product of this many. */
const LISTED_SPAN = 2 ** 16;
const PRIMES_AT_ONCE = 128;

/** The largest power of a `divisor` of m that divides m. */
function* powerIn(m: bigint, divisor: bigint): Steps<bigint> {
  if (divisor === 2n) return 1n << BigInt(splitTwos(m).s);
  const rest = m / divisor;
  yield 0;
  if (rest % divisor !== 0n) return divisor;
  const even = yield* powerIn(m, divisor * divisor);
  return m / even % divisor === 0n ? even * divisor : even;
}

/** The powers of primes that have been found in a neighbour. */
class Factors {
  readonly #powers: { prime: bigint; power: bigint }[] = [];
  #rest: bigint;
  product = 1n;

  constructor(n: bigint, readonly sign: 1n | -1n) {
    this.#rest = n - sign;
  }

  *takeOut(primes: Float64Array): Steps {
    const remainder = this.#rest % longProduct(primes);
    for (const prime of Array.from(primes, BigInt).filter((prime) => remainder % prime === 0n)) {
      const power = yield* powerIn(this.#rest, prime);
      this.#powers.push({ prime, power });
      this.#rest /= power;
      this.product *= power;
    }
    yield 0;
  }

  /** The neighbour with the fewest primes whose powers make F the `least` that it may be. */
  *choose(least: bigint): Steps<Neighbour> {
    const neighbour: Neighbour = { sign: this.sign, primes: [], f: 1n };
    for (const { prime, power } of this.#powers.sort((a, b) => a.power > b.power ? -1 : 1)) {
      if (neighbour.f >= least) break;
      neighbour.primes.push(prime);
      neighbour.f *= power;
      yield 0;
    }
    return neighbour;
  }
}

/** A neighbour of an odd n that is smooth enough, if one with any of the `signs` is. */
export function* smoothNeighbour(n: bigint, signs: (1n | -1n)[] = [1n, -1n]): Steps<Neighbour | undefined> {
  const bits = bitLength(n);
  const boundLog = Math.max(16, smoothBoundLog(bits));
  const least = integerRoot(n, 3) + 2n;
  const parts = bits > SCREENED_BITS ? undefined : yield* smoothParts(signs.map((sign) => n - sign), boundLog);
  const open = signs.filter((_, i) => !parts || parts[i] >= least).map((sign) => new Factors(n, sign));
  for (let above = 0; open.length > 0 && above < 2 ** boundLog; above += LISTED_SPAN) {
    const primes = yield* listPrimes(above, above + LISTED_SPAN);
    for (let at = 0; at < primes.length; at += PRIMES_AT_ONCE) {
      for (const factors of open) {
        yield* factors.takeOut(primes.subarray(at, at + PRIMES_AT_ONCE));
        if (factors.product >= least) return yield* factors.choose(least);
      }
    }
  }
}
