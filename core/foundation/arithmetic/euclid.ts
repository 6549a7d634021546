/**
 * Euclid's algorithm, in Lehmer's form: floats find many quotients from the leading bits, and the long numbers then
 * take those steps all at once. See Knuth, "The Art of Computer Programming", 4.5.2.
 */

import { finishSteps, type Steps } from "../wasm/machine.ts";
import { bitLength, max, mod } from "./integers.ts";

/** The leading bits that floats work on. Their sums must stay exact. */
const LEADING_BITS = 50;

/** Below this, single steps are as quick. */
const SHORT = 1n << 100n;

/** Longer numbers take milliseconds, so the steps pause. */
const PAUSED_BITS = 2 ** 14;

/** Two remainders in a row, and the factors that give them as multiples of the second number, modulo the first. */
interface Remainders {
  rest: bigint;
  next: bigint;
  factor: bigint;
  nextFactor: bigint;
}

/** The matrix of all the steps that the leading bits x ≥ y settle. Its second entry is 0 if they settle none. */
function leadingSteps(x: number, y: number): number[] {
  let a = 1, b = 0, c = 0, d = 1;
  while (y + c > 0 && y + d > 0) {
    const quotient = Math.floor((x + a) / (y + c));
    if (quotient !== Math.floor((x + b) / (y + d))) break;
    const nextC = a - quotient * c, nextD = b - quotient * d, nextY = x - quotient * y;
    a = c, b = d, x = y;
    c = nextC, d = nextD, y = nextY;
  }
  return [a, b, c, d];
}

/** Steps from `rest` ≥ `next` until `next` is at most `bound`. With a `nextFactor` of 0, no factors are kept. */
function* descend(rest: bigint, next: bigint, bound: bigint, nextFactor: bigint): Steps<Remainders> {
  const keepsFactors = nextFactor !== 0n;
  // One matrix shortens the numbers by fewer bits than the floats hold, so it cannot pass the bound.
  const near = max(SHORT, bound << BigInt(LEADING_BITS + 2));
  let factor = 0n;
  let shift = next > near ? bitLength(rest) - LEADING_BITS : 0;
  const pauses = shift > PAUSED_BITS;
  while (next > bound) {
    if (pauses) yield 0;
    if (next > near) {
      const leading = Number(rest >> BigInt(shift));
      shift = leading > 0 ? shift + Math.floor(Math.log2(leading)) + 1 - LEADING_BITS : bitLength(rest) - LEADING_BITS;
      const dropped = BigInt(shift);
      const steps = leadingSteps(Number(rest >> dropped), Number(next >> dropped));
      if (steps[1] !== 0) {
        const a = BigInt(steps[0]), b = BigInt(steps[1]), c = BigInt(steps[2]), d = BigInt(steps[3]);
        [rest, next] = [a * rest + b * next, c * rest + d * next];
        if (keepsFactors) [factor, nextFactor] = [a * factor + b * nextFactor, c * factor + d * nextFactor];
        continue;
      }
    }
    if (keepsFactors) [factor, nextFactor] = [nextFactor, factor - rest / next * nextFactor];
    [rest, next] = [next, rest % next];
  }
  return { rest, next, factor, nextFactor };
}

/** The greatest common divisor of an `n` above 0 and any integer. */
export function* gcdInSteps(n: bigint, other: bigint): Steps<bigint> {
  return (yield* descend(n, mod(other, n), 0n, 0n)).rest;
}

export function gcdWith(n: bigint, other: bigint): bigint {
  return finishSteps(descend(n, mod(other, n), 0n, 0n)).rest;
}

/** 1 / a modulo m, or undefined if they are not coprime. */
export function* inverseInSteps(a: bigint, m: bigint): Steps<bigint | undefined> {
  const { rest, factor } = yield* descend(m, mod(a, m), 0n, 1n);
  return rest === 1n ? mod(factor, m) : undefined;
}

/** 1 / a modulo m. If they are not coprime, the result times a is gcd(a, m) modulo m. */
export function inverseModulo(a: bigint, m: bigint): bigint {
  return mod(finishSteps(descend(m, mod(a, m), 0n, 1n)).factor, m);
}

/** The first of `b` and the remainders after it that is at most `bound`, in Euclid's algorithm on a ≥ b. */
export function firstRemainderUpTo(a: bigint, b: bigint, bound: bigint): bigint {
  return finishSteps(descend(a, b, bound, 0n)).next;
}
