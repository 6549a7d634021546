/**
 * The orders of the curves with complex multiplication modulo N. If 4N = t² + |D|·v², there is a curve of the order
 * N + 1 − t, for either sign of t.
 */

import { firstRemainderUpTo } from "../../../foundation/arithmetic/euclid.ts";
import { bitLength, exactSquareRoot, integerRoot, MAX_U128 } from "../../../foundation/arithmetic/integers.ts";
import { passesLucasTest, passStrongTests } from "../../../foundation/arithmetic/long/baillie_psw.ts";
import type { LongMachine } from "../../../foundation/arithmetic/long/kernels.ts";
import { testPrime } from "../../../foundation/arithmetic/primality.ts";
import type { Steps } from "../../../foundation/wasm/machine.ts";
import { smoothParts } from "../smooth_parts.ts";
import { smoothBoundLog } from "../tuning.ts";

/** A curve of the `discriminant` has the order n + 1 − t = s·q, where s is smooth. */
export interface Link {
  n: bigint;
  discriminant: number;
  t: bigint;
  s: bigint;
}

/** The q of a link: the number that must be proven next. */
export function nextOf({ n, t, s }: Link): bigint {
  return (n + 1n - t) / s;
}

/** Whether some curve has the link's order, if its N is prime, and the link leads to a smaller number. */
export function isLink({ n, discriminant, t, s }: Link): boolean {
  const [rest, size] = [4n * n - t * t, BigInt(-discriminant)];
  if (rest <= 0n || size < 3n || s < 2n || rest % size !== 0n) return false;
  return (n + 1n - t) % s === 0n && exactSquareRoot(rest / size) !== undefined;
}

/** Every t for a discriminant whose square `root` modulo n is given, by Cornacchia's algorithm. `bound` is ⌊2√n⌋. */
function tracesOf(n: bigint, discriminant: number, root: bigint, bound: bigint): bigint[] {
  const size = BigInt(-discriminant);
  const t = firstRemainderUpTo(2n * n, (root & 1n) === (size & 1n) ? root : n - root, bound);
  const rest = 4n * n - t * t;
  const v = rest % size === 0n ? exactSquareRoot(rest / size) : undefined;
  if (v === undefined) return [];
  // Two fields have further units, which give further curves.
  const traces = size === 3n ? [t, (t + 3n * v) / 2n, (t - 3n * v) / 2n] : size === 4n ? [t, 2n * v] : [t];
  return traces.flatMap((trace) => [trace, -trace]);
}

/** The links that the discriminants give. Each comes with square roots modulo n of its prime discriminants. */
export function* findOrders(n: bigint, discriminants: { value: number; roots: bigint[] }[]): Steps<Link[]> {
  const bound = integerRoot(4n * n, 2);
  const curves = [];
  for (const { value, roots } of discriminants) {
    const root = roots.reduce((a, b) => a * b % n);
    for (const t of tracesOf(n, value, root, bound)) curves.push({ discriminant: value, t });
    yield 0;
  }
  const parts = yield* smoothParts(curves.map(({ t }) => n + 1n - t), smoothBoundLog(bitLength(n)));
  return curves.map(({ discriminant, t }, at) => ({ n, discriminant, t, s: parts[at] }));
}

/** The index of the first probable prime among numbers that have no small factors, or −1. */
export function* firstPrimeAmong(machine: LongMachine, numbers: bigint[]): Steps<number> {
  for (let at = 0; at < numbers.length; at += 2) {
    const pair = numbers.slice(at, at + 2);
    const long = pair.filter((q) => q > MAX_U128);
    const passes = long.length > 0 ? yield* passStrongTests(machine, long[0], long.at(-1)!) : [];
    for (const [lane, q] of pair.entries()) {
      const isPrime = q <= MAX_U128 ? testPrime(q) : passes[long.indexOf(q)] && (yield* passesLucasTest(machine, q));
      if (isPrime) return at + lane;
    }
    yield 0;
  }
  return -1;
}
