/** The paper's invariant, for what "Watch the circles" shows of one segment. */

import { deepEqual, equal, ok } from "node:assert/strict";
import { isPrime, primesUpTo } from "./reference.ts";

/** Of the segment's `numbers`, those in `hit` are said to be hit from a circle, and the `primes` to be prime. */
export function checkWatched({ numbers, hit, primes, circles }) {
  const size = numbers.length;
  const held = circles.flatMap(({ buckets }) => buckets.flat().map(({ p }) => p)).sort((a, b) => a - b);
  const base = primesUpTo(Math.max(held.at(-1), Math.floor(Math.sqrt(numbers.at(-1)))));
  deepEqual(held, base.filter((p) => p > size), "each large prime is in exactly one bucket");
  for (const { order, buckets, current } of circles) {
    equal(buckets.length, order + 1);
    buckets.forEach((bucket, d) => {
      const ahead = (d - current + order + 1) % (order + 1);
      for (const { p, q } of bucket) {
        ok(Math.floor(p / size) === order && q < size && ahead * size + q < p);
        equal((numbers[0] + 2 * (ahead * size + q)) % p, 0);
      }
    });
  }
  deepEqual(hit, numbers.filter((n) => held.some((p) => n % p === 0)));
  deepEqual(primes, numbers.filter((n) => isPrime(BigInt(n))));
}
