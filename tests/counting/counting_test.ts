/** Combinatorial counting: each term against its definition in docs/counting.md, and the whole against the sieve. */

import { deepEqual, equal, ok } from "node:assert/strict";
import { rangeOfY } from "../../core/engines/counting/bounds.ts";
import { openCount } from "../../core/engines/counting/cost.ts";
import { extendSum, GRAINS, primesOf, TERMS, termsOf } from "../../core/engines/counting/partial_sums.ts";
import { isPlausible } from "../../core/engines/counting/schoenfeld_bound.ts";
import { countSmallCombinatorially, smallCountTerms } from "../../core/engines/counting/small_count.ts";
import { buildTables } from "../../core/engines/counting/tables.ts";
import { sumTermRange } from "../../core/engines/counting/work.ts";
import { SieveMachine } from "../../core/foundation/sieve/kernels.ts";
import { basePrimes } from "../../core/foundation/sieve/segments.ts";
import { countPrimes } from "../../core/mod.ts";
import { count, finish } from "../support/jobs.ts";
import { longTest, property } from "../support/random.ts";
import { primesBetween, primesUpTo } from "../support/reference.ts";

const PRIMES = primesUpTo(3e6), K = 6, machine = new SieveMachine();
const floor = Math.floor, sum = (values) => values.reduce((a, b) => a + b, 0);

function pi(t) {
  let low = 0, high = PRIMES.length;
  while (low < high) PRIMES[low + high >> 1] > t ? high = low + high >> 1 : low = (low + high >> 1) + 1;
  return low;
}

function phi(t, b) {
  if (b === 0 || t < 1) return t;
  return t < PRIMES[b - 1] ? 1 : phi(t, b - 1) - phi(floor(t / PRIMES[b - 1]), b - 1);
}

/** The squarefree m up to `limit` whose primes all come after the first `b`, as [m, μ(m), whether m is prime]. */
function rough(limit, b, m = 1, mu = 1) {
  return PRIMES.slice(b, pi(limit / m)).flatMap((
    p,
    i,
  ) => [[m * p, -mu, m === 1], ...rough(limit, b + i + 1, m * p, -mu)]);
}

function plainTerms(x, y) {
  const a = pi(y), upToRoot = pi(Math.sqrt(x)), between = (low, high) => PRIMES.slice(pi(low), pi(high));
  let d = 0, ac = 0, easyAndTrivial = 0;
  for (let b = K + 1; b <= a; b++) {
    const p = PRIMES[b - 1], n = floor(x / p);
    for (const [m, mu, isPrime] of rough(y, b).filter(([m]) => m * p > y)) {
      const u = floor(n / m);
      if (!isPrime || u >= p * p) d -= mu * phi(u, b - 1);
      else easyAndTrivial += u < p ? 1 : pi(u) - b + 2;
    }
    const q0 = Math.min(y, Math.max(p, floor(y / p), floor(n / p / p))), q1 = Math.max(q0, Math.min(y, floor(n / p)));
    const s = Math.max(q0, Math.min(q1, floor(Math.sqrt(n))));
    ac += sum([...between(q0, s), ...s < q1 ? between(n / q1, Math.min(s, n / s)) : []].map((q) => pi(n / q)));
  }
  return {
    sigma: easyAndTrivial - ac + a - 1 + sum(between(y, Math.sqrt(x)).map((p) => pi(p) - 1)),
    phi0: phi(x, K) + sum(rough(y, K).map(([n, mu]) => mu * phi(floor(x / n), K))),
    ac,
    d,
    b: sum(PRIMES.slice(a, upToRoot).map((p) => pi(x / p))),
  };
}

/** Runs `check` on the tables of the bounds. */
function withTables(bounds, check) {
  const mark = machine.mark(),
    result = check(finish(buildTables(machine, bounds, finish(basePrimes(machine, bounds.y)))));
  machine.release(mark);
  return result;
}

/** Each term is cut at these shares of its range. */
function counted(bounds, shares = []) {
  const whole = openCount(bounds), mark = machine.mark();
  // Nothing may count on fresh memory.
  machine.allocateFilled(2 ** 19, 0xa5);
  machine.release(mark);
  withTables(bounds, (tables) => {
    for (const term of TERMS) {
      for (const share of [...shares, 1]) {
        const { from: first, to: from, end } = whole[term],
          to = first + GRAINS[term] * floor(share * (end - first) / GRAINS[term]);
        if (from < to) {
          whole[term] = extendSum(whole[term], finish(sumTermRange(tables, { term, from, to }, 2 ** 21)), to);
        }
      }
    }
  });
  return whole;
}

function randomBounds(random, leastBits, mostBits) {
  const x = 169n + random.sized(leastBits, mostBits), [least, most] = rangeOfY(x);
  const shares = Array.from({ length: random.int(0, 4) }, () => (random.int(0, 1000) / 1000) ** 4).sort((a, b) =>
    a - b
  );
  return {
    bounds: { x, y: random.pick(least, most, random.int(least, most), random.int(least, Math.min(most, 4 * least))) },
    shares,
  };
}

property(
  "each term is what its definition says, for any y and however it is cut",
  60,
  (random) => randomBounds(random, 8, 25),
  ({ bounds, shares }) => {
    const expected = plainTerms(Number(bounds.x), bounds.y);
    for (const terms of [termsOf(counted(bounds, shares)), finish(smallCountTerms(bounds))]) {
      deepEqual(Object.fromEntries(Object.entries(terms).map(([term, value]) => [term, Number(value)])), expected);
    }
  },
);

property(
  "no bound and no cut changes the count",
  25,
  (random) => randomBounds(random, 26, 40),
  async ({ bounds, shares }) => {
    const { x } = bounds,
      expected = x < 2n ** 30n ? await count(0n, x) : primesOf(counted({ x, y: 2 * rangeOfY(x)[0] }));
    equal(primesOf(counted(bounds, shares)), expected);
  },
);

Deno.test("every x up to 3000 is right, and so is 8167", async () => {
  for (let x = 0; x < 200; x += x < 3 ? 1 : 41) {
    equal(await countPrimes(0, x, { method: "combinatorial" }), BigInt(pi(x)));
  }
  for (const x of [...Array(3001).keys(), 8167].slice(169)) {
    equal(primesOf(counted({ x: BigInt(x), y: rangeOfY(BigInt(x))[x % 2] })), BigInt(pi(x)), `${x}`);
    equal(finish(countSmallCombinatorially({ start: 0n, stop: BigInt(x) })), BigInt(pi(x)), `${x}`);
  }
});

property("a small count agrees with a planned one, up to its limit and past it", 25, (random) => {
  const edge = random.pick(2n ** 41n, 2n ** 41n, 2n ** 45n, 1500007n ** 2n, 1500008n ** 2n) + BigInt(random.int(-1, 1));
  const stop = random.pick(random.sized(24, 41), random.sized(24, 44), edge);
  return [random.pick(0n, BigInt(random.int(0, 400)), stop >> BigInt(random.int(1, 20))), stop];
}, async ([start, stop]) => {
  equal(await countPrimes(start, stop), await countPrimes(start, stop, { method: "combinatorial", threads: 1 }));
});

Deno.test("so are the neighbours of the squares, cubes and fourth powers of primes, and of 1.073e9", async () => {
  const powers = [17n, 19n, 23n, 101n].flatMap((p) => [p ** 2n, p ** 3n, p ** 4n]);
  for (const x of [...powers, 1009n ** 2n, 1009n ** 3n, 1073000000n]) {
    const below = await count(0n, x - 2n);
    for (const stop of [x - 1n, x, x + 1n]) {
      const expected = below + await count(x - 1n, stop);
      equal(await countPrimes(0, stop, { method: "combinatorial" }), expected, `${stop}`);
      equal(finish(countSmallCombinatorially({ start: 0n, stop })), expected, `${stop}`);
    }
  }
});

longTest("counts agree with published values, and across 2^53 with the sieve", async () => {
  // OEIS A006880 and A007053.
  equal(await countPrimes(0, 10n ** 14n, { threads: 3, memory: 2 ** 26 }), 3204941750802n);
  for (const d of [-5000n, 5000n]) {
    const [start, stop] = d < 0n ? [2n ** 53n + d + 1n, 2n ** 53n] : [2n ** 53n + 1n, 2n ** 53n + d];
    equal(await countPrimes(0, 2n ** 53n + d), 252252704148404n + d / 5000n * await count(start, stop));
  }
});

// The kernels have no narrow path: these reach quotients and sums past 64 bits with short stretches of a large x.
property("Φ0, and B's quotients, are exact up to 1e22", 4, (random) => 10n ** 22n - random.sized(0, 72), (x) => {
  // These tables are far too small for the other terms.
  withTables({ x, y: 2000 }, (tables) => {
    const wide = (t, b) => b === 0 ? t : wide(t, b - 1) - wide(t / BigInt(PRIMES[b - 1]), b - 1);
    const expected = rough(2000, K).reduce((total, [n, mu]) => total + BigInt(mu) * wide(x / BigInt(n), K), wide(x, K));
    equal(finish(sumTermRange(tables, { term: "phi0", from: 0, to: 2000 })).sum, expected);

    const from = 10n ** 12n, to = from + 200000n, quotients = primesBetween(from, to - 1n);
    const leaves = primesBetween(x / to + 1n, x / from).map((p) => quotients.filter((q) => q <= x / p).length);
    const { sum: found, weights } = finish(
      sumTermRange(tables, { term: "b", from: Number(from), to: Number(to) }, 2 ** 21),
    );
    deepEqual([Number(found), weights], [sum(leaves), [leaves.length]]);
  });
});

property("and so are the hard leaves whose N passes 2^53", 3, (random) => 10n ** 19n + random.bits(62), (x) => {
  // N / m lies beside an integer, where an f64 alone would go wrong.
  const y = 2500000, p = 19, m = PRIMES[pi(y / p) + 5];
  x -= x % BigInt(p * m) + x % 2n;
  const from = Number(x / BigInt(p * m)) - Number(x / BigInt(p * m)) % 1920, length = 1920;
  let alive = Array.from({ length }, (_, i) => from + i), expected = 0;
  for (let b = 1; PRIMES[b - 1] ** 2 * from < x; b++) {
    const q = PRIMES[b - 1], [low, high] = [from + length, from].map((u) => Number(x / BigInt(q) / BigInt(u)));
    for (let n = Math.max(low, floor(y / q)) + 1; b > K && n <= Math.min(high, y); n++) {
      const factors = PRIMES.slice(0, pi(n)).filter((r) => n % r === 0);
      if (factors[0] <= q || factors.reduce((a, r) => a * r, 1) !== n) continue;
      expected -= (-1) ** factors.length * alive.filter((t) => t <= x / BigInt(q * n)).length;
    }
    alive = alive.filter((t) => t % q !== 0);
  }
  ok(expected !== 0);
  withTables(
    { x, y },
    (tables) => equal(finish(sumTermRange(tables, { term: "d", from, to: from + length })).sum, BigInt(expected)),
  );
});

property("threads and budgets change nothing, for any interval", 6, (random) => ({
  stop: random.sized(30, 42),
  length: random.sized(10, 27),
  options: { method: "combinatorial", threads: random.int(1, 4), memory: random.pick(undefined, 2 ** 23, 2 ** 26) },
}), async ({ stop, length, options }) => {
  const start = stop > length ? stop - length : 0n;
  equal(await countPrimes(start, stop, options), await count(start, stop));
});

Deno.test("the bound on π(x) − li(x) passes published counts, and no gross error", () => {
  for (
    const [x, primes] of [[169n, 39n], [2657n, 384n], [10n ** 12n, 37607912018n], [10n ** 22n, 201467286689315906290n]]
  ) {
    const wrong = BigInt(Math.ceil(Math.sqrt(Number(x)) * 5));
    deepEqual([primes, primes + wrong, primes - wrong].map((found) => isPlausible(x, found)), [true, false, false]);
  }
});
