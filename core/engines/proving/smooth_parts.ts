/** Finds the part of a number that is made of small primes, by remainders of their product, after Bernstein. */

import { gcdWith } from "../../foundation/arithmetic/euclid.ts";
import { bitLength, longProduct, max, mostBigIntBits } from "../../foundation/arithmetic/integers.ts";
import { listPrimes } from "../../foundation/sieve/prime_list.ts";
import type { Steps } from "../../foundation/wasm/machine.ts";

/** A product of primes, or of the numbers, has about this many bits at most, so that two of them fit a bigint. */
function blockBits(): number {
  return 0.4 * mostBigIntBits();
}

/** Entry k holds numbers whose product is that of the primes up to 2^k. Where bigints allow, that is one number. */
const primorials = [[1n]];

function* primorial(log: number): Steps<bigint[]> {
  while (primorials.length <= log) {
    const k = primorials.length;
    const blocks = [...primorials[k - 1]];
    // The product of the primes in an interval has about 1.44 bits for each number of the interval.
    const width = Math.min(2 ** (k - 1), 2 ** Math.floor(Math.log2(blockBits() / 1.5)));
    for (let above = 2 ** (k - 1); above < 2 ** k; above += width) {
      const block = longProduct(yield* listPrimes(above, above + width));
      blocks.push(1.5 * 2 ** k < blockBits() ? blocks.pop()! * block : block);
      yield 0;
    }
    primorials[k] = blocks;
  }
  return primorials[log];
}

/** The remainder of the product of the `blocks` by each of the `numbers`, down a tree of the numbers' products. */
function* remainders(blocks: bigint[], numbers: bigint[]): Steps<bigint[]> {
  if (numbers.length <= 1) return numbers.map((n) => blocks.map((block) => block % n).reduce((a, b) => a * b % n));
  const products = [];
  for (let at = 0; at < numbers.length; at += 2) products.push(numbers[at] * (numbers[at + 1] ?? 1n));
  const above = yield* remainders(blocks, products);
  yield 0;
  return numbers.map((n, at) => above[at >> 1] % n);
}

/** For each of the `numbers`, which are above 0, its largest divisor whose primes are all below 2^`boundLog`. */
export function* smoothParts(numbers: bigint[], boundLog: number): Steps<bigint[]> {
  const blocks = yield* primorial(boundLog);
  const perTree = Math.floor(blockBits() / bitLength(numbers.reduce(max, 1n)));
  const rests: bigint[] = [];
  for (let at = 0; at < numbers.length; at += perTree) {
    rests.push(...yield* remainders(blocks, numbers.slice(at, at + perTree)));
  }
  const parts = [];
  for (const [at, n] of numbers.entries()) {
    // Each round takes the common primes to twice the power, until n has no more of them.
    let part = gcdWith(n, rests[at]);
    for (let more = gcdWith(part, n / part); more > 1n; more = gcdWith(part, n / part)) part *= more;
    parts.push(part);
    yield 0;
  }
  return parts;
}
