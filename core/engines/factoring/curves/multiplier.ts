/** The numbers by which the first stage multiplies: products of prime powers, and their signed windows. */

import { bitLength, longProduct } from "../../../foundation/arithmetic/integers.ts";
import { listPrimes } from "../../../foundation/sieve/prime_list.ts";
import type { Steps } from "../../../foundation/wasm/machine.ts";
import { DOUBLINGS_SHIFT } from "./layout.ts";

/** A multiplier as steps from the identity (see layout.ts), and the doublings that follow the last. */
interface Windows {
  width: number;
  steps: Int32Array;
  doublings: number;
}

/** The widest window whose index fits a step. */
const MAX_WIDTH = DOUBLINGS_SHIFT;

/** This many primes are multiplied with no pause. */
const PRIMES_AT_ONCE = 2048;

/** Cuts binary digits into odd, signed windows, from the lowest up. A negative window carries into the bits above. */
function cutWindows(bits: string, width: number): Windows {
  const places: number[] = [];
  const digits: number[] = [];
  for (let place = 0, carry = 0; place < bits.length || carry > 0;) {
    const end = Math.max(0, bits.length - place);
    if (Number(bits[end - 1] ?? 0) === carry) {
      place++;
      continue;
    }
    const digit = parseInt(`0${bits.slice(Math.max(0, end - width), end)}`, 2) + carry;
    carry = digit >> width - 1;
    places.push(place);
    digits.push(digit - (carry << width));
    place += width;
  }
  const steps = Int32Array.from(digits, (digit, i) => {
    const doublings = (places[i + 1] ?? places[i] + 1) - places[i];
    return doublings << DOUBLINGS_SHIFT | Math.abs(digit) - 1 | Number(digit < 0);
  });
  return { width, steps: steps.reverse(), doublings: places[0] };
}

export class Multiplier {
  readonly bits: number;
  #windows?: Windows;

  /** The `value` is above 0. */
  constructor(readonly value: bigint) {
    this.bits = bitLength(value);
  }

  /** About the memory that it takes, with its windows. */
  get bytes(): number {
    return this.bits / 2;
  }

  /** The windows that take the fewest additions, counting those for a table of at most `room` odd multiples. */
  windows(room: number): Windows {
    const additions = (width: number): number => 2 ** (width - 2) + this.bits / (width + 1);
    let width = 2;
    while (width < MAX_WIDTH && 2 ** (width - 1) <= room && additions(width + 1) < additions(width)) width++;
    if (this.#windows?.width !== width) this.#windows = cutWindows(this.value.toString(2), width);
    return this.#windows;
  }
}

/** How often the first stage with the bound `b1` multiplies by a prime. */
export function timesOf(prime: number, b1: number): number {
  return Math.floor(Math.log(b1 + 0.5) / Math.log(prime));
}

function* productInSteps(factors: Float64Array): Steps<bigint> {
  if (factors.length <= PRIMES_AT_ONCE) return longProduct(factors);
  const half = factors.length >> 1;
  const whole = (yield* productInSteps(factors.subarray(0, half))) * (yield* productInSteps(factors.subarray(half)));
  yield 0;
  return whole;
}

/** The product of the primes in (above, limit], each to its highest power up to `b1`. */
export function* primePowers(above: number, limit: number, b1: number): Steps<Multiplier> {
  const powers = yield* listPrimes(above, limit);
  for (let i = 0; powers[i] ** 2 <= b1; i++) powers[i] **= timesOf(powers[i], b1);
  return new Multiplier(yield* productInSteps(powers));
}
