/** Finds the part of a number that is made of small primes, by remainders of their product, after Bernstein. */

import { gcdWith } from "../arithmetic/euclid.ts";
import { longProduct } from "../arithmetic/integers.ts";
import { listPrimes } from "../sieve/prime_list.ts";
import type { Steps } from "../wasm/machine.ts";

/** Entry k is the product of the primes up to 2^k. */
const primorials = [1n];

function* primorial(log: number): Steps<bigint> {
  while (primorials.length <= log) {
    const k = primorials.length;
    const primes = yield* listPrimes(2 ** (k - 1), 2 ** k);
    primorials[k] = primorials[k - 1] * longProduct(primes);
    yield 0;
  }
  return primorials[log];
}

/** The remainder of `dividend` by each of the `numbers`, down a tree of their products. */
function* remainders(dividend: bigint, numbers: bigint[]): Steps<bigint[]> {
  if (numbers.length <= 1) return numbers.map((n) => dividend % n);
  const products = [];
  for (let at = 0; at < numbers.length; at += 2) products.push(numbers[at] * (numbers[at + 1] ?? 1n));
  const above = yield* remainders(dividend, products);
  yield 0;
  return numbers.map((n, at) => above[at >> 1] % n);
}

/** For each of the `numbers`, which are above 0, its largest divisor whose primes are all below 2^`boundLog`. */
export function* smoothParts(numbers: bigint[], boundLog: number): Steps<bigint[]> {
  const rests = yield* remainders(yield* primorial(boundLog), numbers);
  const parts = [];
  for (const [at, n] of numbers.entries()) {
    // Each round takes the common primes to twice the power, until n has no more of them.
    let part = gcdWith(n, rests[at]);
    for (let more; (more = gcdWith(part, n / part)) > 1n;) part *= more;
    parts.push(part);
    yield 0;
  }
  return parts;
}
