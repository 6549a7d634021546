/** Lehmer's steps against single ones. */

import { deepEqual, equal } from "node:assert/strict";
import { firstRemainderUpTo, gcdWith, inverseModulo } from "../../core/foundation/arithmetic/euclid.ts";
import { integerRoot } from "../../core/foundation/arithmetic/integers.ts";
import { property } from "../support/random.ts";

function remainders(a, b) {
  const all = [a, b];
  while (all.at(-1) > 0n) all.push(all.at(-2) % all.at(-1));
  return all;
}

property("gcds, inverses and remainders agree with Euclid's single steps", 1500, (random) => {
  const shared = random.pick(1n, 1n + random.sized(1, 400));
  const n = shared * (2n + random.sized(1, 1500));
  // Neighbours give one huge quotient, and Fibonacci's ratio gives nothing but ones.
  const other = random.pick(shared * random.sized(1, 1500), n - 1n, n >> 1n, (integerRoot(5n * n * n, 2) - n) / 2n);
  return { n, other: other % n, bound: random.sized(0, 1000) };
}, ({ n, other, bound }) => {
  const all = remainders(n, other), divisor = all.at(-2);
  deepEqual([gcdWith(n, other), gcdWith(n, other - 3n * n)], [divisor, divisor]);
  equal(inverseModulo(other, n) * other % n, divisor % n);
  equal(firstRemainderUpTo(n, other, bound), all.slice(1).find((rest) => rest <= bound));
});
