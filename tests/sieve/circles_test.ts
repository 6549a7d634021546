/** The paper's definition of circles and buckets, its theorem and its corollaries, in every state. */

import { deepEqual, equal, ok } from "node:assert/strict";
import { circlesOf } from "../../core/foundation/sieve/circles.ts";
import { SieveMachine } from "../../core/foundation/sieve/kernels.ts";
import { allocatePairs } from "../../core/foundation/sieve/pairs.ts";
import { readCircles, watchCircles } from "../../page/engine/watch.ts";
import { checkWatched } from "../support/circles.ts";
import { property } from "../support/random.ts";
import { primesUpTo } from "../support/reference.ts";
import * as layout from "../../core/foundation/sieve/layout.ts";

/** Sieves `n` segments from `f` with `primes`, checking each state. Returns the special cases that it met. */
function sieveAndCheck({ l, f, n, primes }) {
  const size = 2 ** l, machine = new SieveMachine(), mark = machine.mark(), met = new Set();
  const pairs = allocatePairs(machine, primes.length);
  primes.forEach((p, index) => {
    const r = f * 2 * size % p;
    machine.u32[pairs.begin / 4 + index] = p;
    machine.u32[(pairs.begin + pairs.apart) / 4 + index] = ((r % 2 ? 2 * p : p) - r - 1) / 2;
  });
  const circles = circlesOf(machine, 0, pairs, l, Infinity);

  for (let t = 0, before; t < n; t++) {
    const state = readCircles(machine, circles.records, l);
    const held = state.flatMap(({ buckets }) => buckets.flat().map(({ p }) => p));
    deepEqual(held.sort((a, b) => a - b), primes, "the theorem: each prime is in exactly one bucket");
    state.forEach(({ order: k, buckets, current: b, broken, beforeEnd }, index) => {
      equal(b, t % (k + 1));
      buckets.forEach((bucket, d) => {
        for (const { p, q } of bucket) {
          ok(k * size < p && p < (k + 1) * size && q < size);
          equal((2 * ((f + t + d - b + (d < b ? k + 1 : 0)) * size + q) + 1) % p, 0);
        }
        const sieved = (b + k) % (k + 1), received = (b + k + k) % (k + 1);
        if (before && d !== sieved && d !== received) deepEqual(bucket, before[index].buckets[d]);
        if (bucket.length === 0) met.add("an empty bucket");
        if (bucket.length > 1 && bucket.length === buckets.flat().length) met.add("all primes in one bucket");
      });
      if (beforeEnd > 0 && beforeEnd < buckets[broken].length) met.add("a bucket in two pieces");
      if (before && broken !== before[index].broken) met.add("a broken bucket that moves");
    });
    before = state;

    machine.u8.fill(0, layout.SEGMENT, layout.SEGMENT + size / 8);
    circles.turn();
    const expected = new Uint8Array(size / 8);
    for (let j = 0; j < size; j++) {
      if (primes.some((p) => (2 * ((f + t) * size + j) + 1) % p === 0)) expected[j >> 3] |= 1 << j % 8;
    }
    deepEqual(machine.u8.slice(layout.SEGMENT, layout.SEGMENT + size / 8), expected);
  }
  machine.release(mark);
  return met;
}

Deno.test("the invariants hold through empty buckets, a circle in one bucket, and a broken bucket that moves", () => {
  const met = sieveAndCheck({ l: 4, f: 1000, n: 300, primes: primesUpTo(200).filter((p) => p > 16) });
  deepEqual(
    [...met].sort(),
    ["a broken bucket that moves", "a bucket in two pieces", "all primes in one bucket", "an empty bucket"],
  );
});

property("the invariants hold after every segment, with buckets long enough to be unrolled", 12, (random) => {
  const l = random.int(4, 10), keep = random.pick(1, 1, 3, 20);
  const primes = primesUpTo(2 ** l * random.int(2, 6)).filter((p, index) => p > 2 ** l && index % keep === 0);
  return { l, f: random.int(0, 1e9), n: 40, primes };
}, sieveAndCheck);

property("the calculator's small sieve keeps the invariants, and leaves the primes", 40, (random) => {
  const l = random.int(4, 6);
  return { l, start: random.pick(256, 256 * 4 ** l, random.int(256, 256 * 4 ** l)) };
}, ({ l, start }) => {
  const states = watchCircles(`${l}`, `${start}`);
  ok(states[0].first - 1 <= start && start < states[1].first - 1);
  for (const { first, circles, byCircles, bySmallPrimes } of states) {
    const numbers = byCircles.map((_, j) => first + 2 * j);
    const hit = numbers.filter((_, j) => byCircles[j]);
    checkWatched({ numbers, hit, primes: numbers.filter((_, j) => !byCircles[j] && !bySmallPrimes[j]), circles });
  }
});
